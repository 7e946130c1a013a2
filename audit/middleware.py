import logging
from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from audit.access.exchange_limits import narrow, unlimited
from audit.context import Channel, acting, through
from audit.database.busy import try_again
from audit.files.storage import StoreUnavailable
from audit.models import Access

logger = logging.getLogger(__name__)


class OriginMiddleware:
    """Middleware that notes a request's user and channel, and applies the user's exchange limit."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        channel = Channel.API if request.path_info.startswith("/api/") else Channel.ADMIN
        with through(channel), acting(lambda: request.user), unlimited():
            return self.get_response(request)

    def process_view(self, request: HttpRequest, *_: Any) -> None:
        # The limit is set here and not in `__call__`, because the first request imports the views,
        # and the querysets that they declare must have no limit.
        narrow(Access.limit_of(request.user))


class StoreMiddleware(MiddlewareMixin):
    """Middleware that answers 503 when the document store cannot be used."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, StoreUnavailable):
            return None
        # The cause names servers and buckets, which are the operator's business.
        logger.error("%s", error)
        detail = (
            "The store that holds the documents cannot be used at present, and the server has "
            "logged why. Try again in a moment."
        )
        return try_again(request, "Documents are out of reach", error.code, detail)
