"""Settings. docs/operation.md lists the environment variables."""

import re
from datetime import timedelta
from importlib.metadata import version
from ipaddress import ip_network
from pathlib import Path
from urllib.parse import urlsplit

import environ
from django.conf import global_settings
from django.core.exceptions import ImproperlyConfigured

from strikebook.logs import shorten_outage
from strikebook.settings.broker import EMBEDDED, broker_url, shared_cache
from strikebook.settings.home import prepare_home, secret_key
from strikebook.settings.stores import private_stores, public_folder
from strikebook.settings.theme import UNFOLD as UNFOLD
from strikebook.settings.variables import drop_empty, require_address, whole_number

drop_empty()
env = environ.Env()
HOME = prepare_home()
_PACKAGE = Path(__file__).resolve().parent.parent

STORAGES = global_settings.STORAGES | private_stores()
# With neither its database nor its documents in the home folder, each process may have its own.
SHARES_NO_DISK = all(env.str(name, "") for name in ("DATABASE_URL", "STRIKEBOOK_S3_BUCKET"))
SECRET_KEY = env.str("STRIKEBOOK_SECRET_KEY", "")
if SHARES_NO_DISK and not SECRET_KEY:
    raise ImproperlyConfigured(
        "With PostgreSQL and a bucket, set STRIKEBOOK_SECRET_KEY to the same long random text on "
        "every machine, or each would refuse the others' logins. To keep users logged in, take it "
        "from the file secret_key in the home folder that was used so far."
    )
SECRET_KEY = SECRET_KEY or secret_key(HOME)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("STRIKEBOOK_HOSTS", default=[])]
SITE_URL = env.str("STRIKEBOOK_URL", "http://127.0.0.1:8000").rstrip("/")
require_address("STRIKEBOOK_URL", SITE_URL, "https://strikebook.example.com", "https?")
ALLOWED_HOSTS.append(urlsplit(SITE_URL).hostname or "localhost")
# An https address means production, behind a proxy that ends TLS.
if BEHIND_TLS := SITE_URL.startswith("https://"):
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
    CSRF_COOKIE_SECURE = SESSION_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
OPEN_CHANGE_REQUEST = "filings.live.opening.open_request"
try:
    PROXIES = [
        ip_network(proxy.strip())
        for proxy in env.list("STRIKEBOOK_PROXIES", default=[])
        if proxy.strip()
    ]
except ValueError as error:
    raise ImproperlyConfigured(
        f"STRIKEBOOK_PROXIES takes addresses or networks, such as 127.0.0.1,10.0.1.0/24: {error}."
    ) from None
ROOT_URLCONF = "strikebook.urls"
WSGI_APPLICATION = "strikebook.wsgi.application"

INSTALLED_APPS = [
    "strikebook",
    "unfold.apps.BasicAppConfig",
    "strikebook.apps.SiteConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "rest_framework",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "simple_history",
    "axes",
    "audit",
    "feeds",
    "rules",
    "contracts",
    "filings",
    "search",
    "publishing",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.http.ConditionalGetMiddleware",
    "audit.database.busy.BusyMiddleware",
    "audit.middleware.StoreMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "audit.middleware.OriginMiddleware",
    "axes.middleware.AxesMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # A checkout keeps its templates at the top; a wheel carries them inside this package.
        "DIRS": [] if (_PACKAGE / "templates").is_dir() else [_PACKAGE.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # so that there is no collectstatic step

if _database_url := env.str("DATABASE_URL", ""):
    if not _database_url.startswith(("postgres://", "postgresql://")):
        raise ImproperlyConfigured("DATABASE_URL must start with postgres://. Unset it for SQLite.")
    require_address("DATABASE_URL", _database_url, "postgres://user@db.example.com:5432/name")
    DATABASES = {"default": env.db_url_config(_database_url)}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": HOME / "strikebook.sqlite3",
            # The server and the worker both write. Taking the lock at BEGIN makes one wait for
            # the other, where taking it midway would fail.
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
                # With the default cache of 2 MB, a batch of listings spills to disk midway.
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA cache_size=-8000",
            },
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TIME_ZONE = "UTC"
USE_I18N = False
FORMAT_MODULE_PATH = "strikebook.settings.formats"

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "audit.roles.RoleBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "strikebook.proxies.client_address"
AXES_RESET_ON_SUCCESS = True
AXES_ENABLE_ADMIN = False

OIDC = {
    name: env.str(f"STRIKEBOOK_OIDC_{name.upper()}", "")
    for name in ("issuer", "client_id", "client_secret", "roles_claim")
}
if OIDC["issuer"] and not (OIDC["client_id"] and OIDC["client_secret"]):
    raise ImproperlyConfigured("Single sign-on needs STRIKEBOOK_OIDC_CLIENT_ID and _CLIENT_SECRET.")
EXCHANGE_MODEL = "rules.Exchange"
API_REQUESTS_A_MINUTE = whole_number("STRIKEBOOK_API_REQUESTS_A_MINUTE", 6000, least=0)
WEBHOOK_HOSTS = [
    host.strip().lower()
    for host in env.list("STRIKEBOOK_WEBHOOK_HOSTS", default=[])
    if host.strip()
]

SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "audit.access.tokens.HashedTokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "audit.api.paging.Pages",
    "DEFAULT_SCHEMA_CLASS": "audit.api.schema.SchemaWithErrors",
    "DEFAULT_THROTTLE_CLASSES": ["audit.api.throttle.PerMinute"],
    "EXCEPTION_HANDLER": "filings.api.change_requests.open_request_or_refuse",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Strikebook",
    "DESCRIPTION": "Dates are `2011-06-20`, contract months `2011-12`, and prices decimal strings. "
    "Keys join exchange and code: `COMEX-SO`, `COMEX-116.03`.",
    "VERSION": version("strikebook"),
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {
        "FilingStatusEnum": "filings.models.Status",
        "EventTypeEnum": "feeds.models.EVENT_TYPES",
        "RequestStatusEnum": "filings.models.RequestStatus",
        "RoleEnum": "audit.access.roles.Role",
        "PaperTypeEnum": ["docx", "pdf"],
        "SearchTypeEnum": "search.kinds.TYPES",
    },
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    # A deep link is a link inside a button, which a screen reader cannot reach.
    "SWAGGER_UI_SETTINGS": {"deepLinking": False, "filter": True},
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

DEFAULT_FROM_EMAIL = env.str("STRIKEBOOK_FROM_EMAIL", "strikebook@localhost")
EMAIL_TIMEOUT = 20
if SENDS_EMAIL := bool(env.str("EMAIL_URL", "")):
    _schemes = "|".join(map(re.escape, env.EMAIL_SCHEMES))
    require_address("EMAIL_URL", env.str("EMAIL_URL"), "smtp+tls://mail.example.com:587", _schemes)
    _email = env.email_url("EMAIL_URL")
    if _email["EMAIL_BACKEND"] == "django.core.mail.backends.smtp.EmailBackend":
        _email["EMAIL_BACKEND"] = "feeds.mail.TimeLimitedBackend"
    globals().update(_email)

# Only the environment sets this, so that no user of the site can choose where the worker writes.
PUBLIC_FOLDER = public_folder(env.str("STRIKEBOOK_PUBLIC_FOLDER", ""))
SITE_STORAGE = "strikebook.settings.stores.site_storage"

RECONCILE_SECONDS = whole_number("STRIKEBOOK_RECONCILE_SECONDS", 15, least=1)
CELERY_BROKER_URL = broker_url(env.str("REDIS_URL", ""))
CELERY_BROKER_TRANSPORT_OPTIONS = (
    {
        "data_folder_in": str(HOME / "queue" / "messages"),
        "data_folder_out": str(HOME / "queue" / "messages"),
        "control_folder": str(HOME / "queue" / "control"),
    }
    if CELERY_BROKER_URL == EMBEDDED
    else {"socket_connect_timeout": 2}
)
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
# Webhooks and email wait on outside servers, so they have their own queue and delay no listing.
# So do long imports. All are declared, so that a worker that names no queue takes from all.
CELERY_TASK_QUEUES = {
    name: {"exchange": name, "routing_key": name} for name in ("celery", "deliveries", "imports")
}
CELERY_TASK_ROUTES = {
    "feeds.tasks.deliver": {"queue": "deliveries"},
    "filings.tasks.remind": {"queue": "deliveries"},
    "publishing.tasks.publish_sites": {"queue": "deliveries"},  # it must not wait behind an import
    "audit.tasks.run_jobs": {"queue": "imports"},
    "search.tasks.index": {"queue": "imports"},
}
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# A fixed interval needs no memory of its last run, so beat keeps no file that could be damaged.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
CELERY_BEAT_SCHEDULE = {
    task: {"task": task, "schedule": seconds, "options": {"expires": 10 * seconds}}
    for task, seconds in {
        "contracts.tasks.reconcile": RECONCILE_SECONDS,
        "feeds.tasks.deliver": max(1, RECONCILE_SECONDS // 3),
        "filings.tasks.remind": 4 * RECONCILE_SECONDS,
        "audit.tasks.run_jobs": RECONCILE_SECONDS,
        "publishing.tasks.publish_sites": RECONCILE_SECONDS,
        "search.tasks.index": RECONCILE_SECONDS,
    }.items()
}
CACHES = {
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
    "shared": shared_cache(CELERY_BROKER_URL, HOME / "cache"),
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {
        "console": {
            "class": "logging.StreamHandler",
            "formatter": "plain",
            "filters": [shorten_outage],
        }
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "contracts.tasks": {"level": "INFO"},
        "django": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
