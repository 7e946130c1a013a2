"""The address of Celery's broker, and of the cache that goes with it."""

import re
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from django.core.exceptions import ImproperlyConfigured

from strikebook.settings.variables import require_address

# The host is not used, but kombu warns at each connection that has none.
EMBEDDED = "filesystem://localhost"
_UNCHECKED = ("none", "CERT_NONE")
_CHECKED = ("required", "CERT_REQUIRED", "optional", "CERT_OPTIONAL")


def broker_url(redis_url: str) -> str:
    """Return REDIS_URL with its TLS checks turned on, or the embedded queue if it is unset."""
    # Kombu takes several URLs separated by semicolons. The later ones are fallbacks.
    return ";".join(map(_verified, filter(None, redis_url.split(";")))) if redis_url else EMBEDDED


def shared_cache(broker: str, folder: Path) -> dict[str, Any]:
    """Return the settings of a cache that reaches every process that the broker reaches."""
    parts = urlsplit(broker.split(";")[0])
    if parts.scheme not in {"redis", "rediss"}:
        return {
            "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
            "LOCATION": folder,
        }
    # Kombu also takes Python's names for these, and redis-py does not.
    query = re.sub(r"(?<=ssl_cert_reqs=)CERT_(\w+)", lambda name: name[1].lower(), parts.query)
    return {
        "BACKEND": "django.core.cache.backends.redis.RedisCache",
        "LOCATION": [parts._replace(query=query).geturl()],
        "KEY_PREFIX": "strikebook",
        "OPTIONS": {"socket_connect_timeout": 2, "socket_timeout": 5},
    }


def _verified(url: str) -> str:
    """Add options that check a TLS URL's certificate and host name, unless it turns them off.

    Kombu checks neither by default. The options go in the URL because one `ssl_` option there makes
    it drop the whole of Celery's `broker_use_ssl`.
    """
    parts = urlsplit(require_address("REDIS_URL", url, "redis://queue.example.com:6379/0"))
    options = dict(parse_qsl(parts.query))
    if parts.scheme != "rediss" and not any(name.startswith("ssl_") for name in options):
        return url
    demand = options.setdefault("ssl_cert_reqs", "required")
    if demand not in _CHECKED + _UNCHECKED:
        raise ImproperlyConfigured(
            f"In REDIS_URL, ssl_cert_reqs must be 'required' or 'none', not {demand}."
        )
    if demand in _CHECKED:
        options.setdefault("ssl_check_hostname", "true")
    for name in ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile"):
        if name in options:
            # Absolute, since the workers of `serve` start in another folder.
            file = Path(options[name])
            if not (file.is_absolute() and file.is_file()):
                raise ImproperlyConfigured(
                    f"In REDIS_URL, {name} must be the full path of a file, and {file} is not."
                )
    return parts._replace(query=urlencode(options, safe="/")).geturl()
