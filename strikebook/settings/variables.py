"""Reading environment variables, so that an empty one is unset and a bad one is named."""

import os
import re
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

_UNPREFIXED = ("DATABASE_URL", "REDIS_URL", "EMAIL_URL")


def drop_empty() -> None:
    """Unset each of Strikebook's variables that is blank, so that it takes its default."""
    for name, value in list(os.environ.items()):
        if (name.startswith("STRIKEBOOK_") or name in _UNPREFIXED) and not value.strip():
            del os.environ[name]


def whole_number(name: str, default: int, least: int) -> int:
    given = os.environ.get(name, str(default)).strip()
    if not re.fullmatch("[0-9]{1,18}", given) or int(given) < least:
        raise ImproperlyConfigured(
            f"{name} takes a whole number from {least} up, such as {default}, and not {given!r}."
        )
    return int(given)


def require_address(name: str, given: str, example: str, schemes: str = r"[\w+]+") -> str:
    """Return a variable's URL, unless it is malformed or its scheme does not match `schemes`."""
    try:
        parts = urlsplit(given)
        # PostgreSQL takes several hosts, each with its port.
        ports = [urlsplit(f"//{host}").port for host in parts.netloc.rpartition("@")[2].split(",")]
        is_sound = 0 not in ports and re.match(f"({schemes})://", given, re.IGNORECASE) is not None
    except ValueError:
        is_sound = False
    if not is_sound:  # the value is not repeated, since it may hold a password
        raise ImproperlyConfigured(f"{name} takes an address such as {example}.")
    return given
