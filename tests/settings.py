import atexit
import os
import shutil
import tempfile
from pathlib import Path

# Each test process has a data folder of its own, and none of the developer's deployment settings.
for name in [name for name in os.environ if name.startswith(("TIMETABLING_", "EMAIL_", "CELERY_"))]:
    del os.environ[name]
os.environ["TIMETABLING_DATA_DIR"] = tempfile.mkdtemp(prefix="timetabling-tests-")
atexit.register(shutil.rmtree, os.environ["TIMETABLING_DATA_DIR"], ignore_errors=True)
# Compiling the search is slow, so every test run and its subprocesses share one cache.
os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(__file__).resolve().parents[1] / ".pytest_cache" / "numba"))
# Playwright's synchronous API runs an event loop in the tests' own thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"

from timetabling.settings import *  # noqa: E402, F403
from timetabling.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
EMAIL_IS_CONFIGURED = True  # Django's test set-up collects messages in `mail.outbox`
WHITENOISE_AUTOREFRESH = True  # or each test client would list every static file

DATABASES["default"]["CONN_MAX_AGE"] = 0
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, since servers and workers in other threads need connections of their own.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
else:
    DATABASES["default"]["TEST"] = {"NAME": f"test_timetabling_{os.getpid()}"}
