import os
import tempfile

os.environ.setdefault("TIMETABLING_DATA_DIR", tempfile.mkdtemp(prefix="timetabling-tests-"))
# Playwright's synchronous API runs an event loop in the tests' own thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"

from timetabling.settings import *  # noqa: F403
from timetabling.settings import DATA_DIR, DATABASES

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, since servers and workers in other threads need connections of their own.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / f"test-{os.getpid()}.sqlite3")}
else:
    DATABASES["default"]["TEST"] = {"NAME": f"test_timetabling_{os.getpid()}"}
    DATABASES["default"]["CONN_MAX_AGE"] = 0
