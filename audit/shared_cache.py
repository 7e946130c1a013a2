"""The cache that web servers and workers share: Redis, or a folder beside the embedded queue.

Everything in it can be made again, so a cache that is out of reach counts as empty.
"""

from contextlib import suppress
from typing import Any

from django.core.cache import BaseCache, caches
from django.core.cache.backends.redis import RedisCache
from redis import RedisError

# After a failure, counting leaves Redis alone for this long, or each request would wait for it.
_REST_SECONDS = 10
_RESTING = "redis-is-down"


def recall(key: str) -> Any:
    """Return what was remembered under `key`, or None."""
    with suppress(RedisError, OSError):
        return caches["shared"].get(key)
    return None


def remember(key: str, value: object, seconds: int) -> None:
    with suppress(RedisError, OSError):
        caches["shared"].set(key, value, seconds)


def count(key: str, seconds: int) -> int:
    """Add one to a counter that lasts for `seconds`, and return its value.

    With Redis it counts for every process. Without, or while Redis is down, it counts for this one,
    since a folder cannot add in one step.
    """
    own, shared = caches["default"], caches["shared"]
    # Always kept, so that an outage gives nobody a fresh allowance in this process.
    counted_here = _add_one(own, key, seconds)
    if isinstance(shared, RedisCache) and not own.get(_RESTING):
        try:
            return _add_one(shared, key, seconds)
        except (RedisError, OSError):
            own.set(_RESTING, True, _REST_SECONDS)
    return counted_here


def _add_one(cache: BaseCache, key: str, seconds: int) -> int:
    while True:
        with suppress(ValueError):  # there is no such counter
            return cache.incr(key)
        if cache.add(key, 1, seconds):
            return 1
