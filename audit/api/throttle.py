import time
from typing import Any

from django.conf import settings
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from audit.shared_cache import count


class PerMinute(BaseThrottle):
    """A limit on each user's requests in one clock minute, shared through Redis if there is one.

    It keeps only a counter. REST framework's own throttle keeps and copies a list of every request.
    """

    def allow_request(self, request: Request, view: Any) -> bool:
        key = f"requests:{request.user.pk}:{int(time.time() // 60)}"
        return bool(count(key, 120) <= settings.API_REQUESTS_A_MINUTE)

    def wait(self) -> float:
        return 60 - time.time() % 60
