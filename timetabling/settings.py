"""Settings, all taken from the environment. docs/deployment.md lists the variables."""

import os
from datetime import timedelta
from pathlib import Path

from csp.constants import NONE, SELF

from timetabling import data_folder, environment
from timetabling.accounts import configuration as signing_in

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout keeps them, and its data, beside it.
_installed = (PACKAGE_DIR / "templates").is_dir()
ASSETS_DIR = PACKAGE_DIR if _installed else PACKAGE_DIR.parent
_default_data_dir = data_folder.user_data_folder() if _installed else PACKAGE_DIR.parent / "data"
DATA_DIR = Path(environment.text("TIMETABLING_DATA_DIR", str(_default_data_dir))).expanduser().absolute()
if not environment.text("NUMBA_CACHE_DIR"):
    os.environ["NUMBA_CACHE_DIR"] = str(data_folder.compiler_cache(DATA_DIR))

# Security. Setting the site's address turns on production mode.

_site = environment.site_address("TIMETABLING_URL")
SITE_URL = _site.geturl() if _site else ""
DEBUG = not _site and environment.choice("TIMETABLING_DEBUG", "0", "1") == "1"
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if _site:
    SECRET_KEY = environment.production_secret_key("TIMETABLING_SECRET_KEY")
    ALLOWED_HOSTS.append(str(_site.hostname))
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
else:
    SECRET_KEY = environment.text("TIMETABLING_SECRET_KEY") or data_folder.stored_secret_key(DATA_DIR)

TRUSTED_PROXY = signing_in.trusted_proxy("TIMETABLING_PROXY", SITE_URL)
if _site and _site.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = _site.netloc
    SECURE_REDIRECT_EXEMPT = [r"^health/?$"]  # a container checks itself without the proxy
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        **{name: [SELF] for name in ("default-src", "script-src", "style-src", "form-action")},
        **{name: [NONE] for name in ("object-src", "base-uri", "frame-ancestors")},
        "img-src": [SELF, "data:"],  # Bootstrap draws its ticks and arrows from data: URLs
    }
}

# Pasted cells arrive as a form field, up to three times their 10 MB once percent-encoded.
DATA_UPLOAD_MAX_MEMORY_SIZE = 32 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
DATA_UPLOAD_MAX_NUMBER_FILES = 5

# The application

INSTALLED_APPS = [
    "scheduler.users",
    "timetabling.api",
    "scheduler.catalog",
    "timetabling.mail",
    "timetabling.operations",
    "timetabling.invitations",
    "timetabling.intake.sheets",
    "timetabling.sso",
    "timetabling.staffing",
    "timetabling.web",
    "scheduler",
    "django.contrib.admin.apps.SimpleAdminConfig",  # urls.py loads its pages, so commands start sooner
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "bootstrap",
    "crispy_bootstrap5",
    "crispy_forms",
    "django_htmx",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "timetabling.operations.middleware.reserve_stack",
    "csp.middleware.CSPMiddleware",
    "timetabling.operations.privacy.private_links",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "timetabling.accounts.middleware.PasswordPagesMiddleware",
    "timetabling.accounts.known_browsers.remember_browsers",
    "timetabling.sso.sessions.ProfessorHomeMiddleware",
    "timetabling.accounts.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "timetabling.operations.middleware.explain_wrong_method",
    "timetabling.operations.middleware.UnstorableValuesMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "timetabling.urls"
WSGI_APPLICATION = "timetabling.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [  # so that no template needs {% load %}
                "django.templatetags.i18n",
                "django.templatetags.l10n",
                "django.templatetags.static",
                "crispy_forms.templatetags.crispy_forms_filters",
                "timetabling.display.dates",
                "timetabling.web.templatetags.content",
                "timetabling.web.templatetags.navigation",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "timetabling.accounts.middleware.ways_to_sign_in",
                "timetabling.sso.sessions.professor_context",
            ],
        },
    },
]

DATABASES = {"default": environment.database("DATABASE_URL", DATA_DIR / "timetabling.sqlite3")}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

STATIC_URL = "/static/"
STORAGES = {"staticfiles": {"BACKEND": "timetabling.operations.static_files.RememberingStorage"}}
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True  # so that no install needs `collectstatic`

CRISPY_ALLOWED_TEMPLATE_PACKS = ["bootstrap5"]
CRISPY_TEMPLATE_PACK = "bootstrap5"

CELERY_BROKER_URL = environment.text("CELERY_BROKER_URL")
RUN_HEARTBEAT_SECONDS = environment.number("TIMETABLING_RUN_HEARTBEAT_SECONDS", 3.0)
RUN_SILENCE_SECONDS = environment.number("TIMETABLING_RUN_SILENCE_SECONDS", 25.0)
RUN_WAIT_SECONDS = environment.number("TIMETABLING_RUN_WAIT_SECONDS", 300.0)
RUNS_PER_USER = environment.number("TIMETABLING_RUNS_PER_USER", 3)

# Signing in

AUTH_USER_MODEL = "accounts.User"
OIDC = signing_in.provider("TIMETABLING_OIDC_")
PASSWORDS_ARE_ON = signing_in.passwords_are_on("TIMETABLING_PASSWORDS", OIDC)
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    *(["django.contrib.auth.backends.ModelBackend"] if PASSWORDS_ARE_ON else []),
    "timetabling.accounts.backends.WithoutPasswordBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "login"

# Counting by address alone would lock out a whole campus, and by name alone would let anyone lock an account.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_USERNAME_CALLABLE = "timetabling.accounts.known_browsers.attempted_username"
AXES_CLIENT_IP_CALLABLE = "timetabling.accounts.known_browsers.client_address"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
AXES_DISABLE_ACCESS_LOG = True
AXES_VERBOSE = False

# Language and time

LANGUAGE_CODE = environment.choice("TIMETABLING_LANGUAGE", "en", "pt-br")
LANGUAGES = [("en", "English"), ("pt-br", "Português")]
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
TIME_ZONE = environment.time_zone("TIMETABLING_TIME_ZONE", "America/Sao_Paulo")
HOLIDAYS_OF = environment.holiday_place("TIMETABLING_HOLIDAYS", "BR")

# E-mail. With no server, messages go to files, because their private links must stay out of the log.

EMAIL_HOST = environment.text("EMAIL_HOST")
EMAIL_IS_CONFIGURED = bool(EMAIL_HOST)
EMAIL_BACKEND = (
    "timetabling.mail.backend.EmailBackend"
    if EMAIL_HOST
    else "django.core.mail.backends.filebased.EmailBackend"
)
EMAIL_FILE_PATH = DATA_DIR / "outbox"
_security = environment.choice("EMAIL_SECURITY", "starttls", "tls", "none")
EMAIL_USE_TLS, EMAIL_USE_SSL = _security == "starttls", _security == "tls"
EMAIL_PORT = environment.number("EMAIL_PORT", {"starttls": 587, "tls": 465, "none": 25}[_security])
EMAIL_HOST_USER = environment.text("EMAIL_HOST_USER")
EMAIL_HOST_PASSWORD = environment.text("EMAIL_HOST_PASSWORD")
EMAIL_CA_FILE = environment.certificate_file("EMAIL_CA_FILE")
EMAIL_TIMEOUT = 10
EMAIL_PER_MINUTE = environment.number("EMAIL_PER_MINUTE", 30)  # Microsoft 365's limit
DEFAULT_FROM_EMAIL = environment.mailbox(
    "EMAIL_FROM", f"timetabling@{_site.hostname if _site else 'localhost'}"
)

# Logs go to standard error.

_level = environment.choice("TIMETABLING_LOG_LEVEL", "info", "debug", "warning", "error").upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "redacting": {
            "class": "timetabling.operations.privacy.RedactingFormatter",
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
        }
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "redacting"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        **{name: {"level": _level} for name in ("timetabling", "scheduler", "celery")},
        # Django's own handlers would not redact.
        **{
            name: {"handlers": [], "level": "INFO", "propagate": True} for name in ("django", "django.server")
        },
        "waitress.queue": {"level": "ERROR"},  # it warns whenever a request waits for a thread
    },
}
