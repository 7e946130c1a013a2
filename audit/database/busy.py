"""Telling a busy database from a failed one, and answering 503 when it is busy."""

import sqlite3
from collections.abc import Callable
from typing import Any

from django.db import OperationalError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from engine.errors import Refusal

# How long a request waits for a lock. Nobody is watching a command or a task, so they wait longer.
WAIT_SECONDS = 10
RETRY_AFTER = {"Retry-After": "5"}
# PostgreSQL's lock_not_available, deadlock_detected and serialization_failure.
_POSTGRESQL_BUSY = {"55P03", "40P01", "40001"}


class Busy(Refusal):
    code = "busy"

    def __init__(self) -> None:
        super().__init__(
            "The database is busy with another change, such as a large import. "
            "Try again in a moment."
        )


def is_busy(error: BaseException) -> bool:
    """Tell whether an error came from contention with another writer, so that a retry may work."""
    if not isinstance(error, OperationalError):
        return isinstance(error, Busy)
    cause = error.__cause__
    if isinstance(cause, sqlite3.Error):
        # The low byte is the kind of error, and the rest its detail.
        return getattr(cause, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY
    return getattr(cause, "sqlstate", None) in _POSTGRESQL_BUSY


def describe_failure(error: OperationalError) -> str:
    """Return a message for the user that says whether the database is busy or unavailable."""
    return str(Busy()) if is_busy(error) else f"The database is not available: {error}"


class BusyMiddleware:
    """Middleware that limits a request's wait for a lock, and answers 503 if the wait runs out."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with connection.execute_wrapper(watch := _Watch()):
            response = self.get_response(request)
        # For a failure outside a view, Django has already made the response: 500, or 400 for a
        # session that it could not save.
        failed = response.status_code in {400, 500}
        return _busy(request) if failed and watch.gave_up else response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return _busy(request) if is_busy(error) else None


class _Watch:
    """A query wrapper that sets the lock timeout, and notes whether a query found the lock busy.

    The timeout is set at the first query, since a request may never need to connect.
    """

    limited = gave_up = False

    def __call__(self, execute: Callable[..., Any], *query: Any) -> Any:
        if not self.limited:
            self.limited = True
            setting = (
                "SET lock_timeout" if connection.vendor == "postgresql" else "PRAGMA busy_timeout"
            )
            with connection.wrap_database_errors:
                connection.connection.execute(f"{setting} = {WAIT_SECONDS * 1000:.0f}")
        try:
            return execute(*query)
        except OperationalError as error:
            self.gave_up |= is_busy(error)
            raise


def _busy(request: HttpRequest) -> HttpResponse:
    return try_again(request, "Strikebook is busy", Busy.code, str(Busy()))


def try_again(request: HttpRequest, title: str, code: str, detail: str) -> HttpResponse:
    """Return a 503 that asks for the same request again: JSON under /api/, and else a page."""
    if request.path_info.startswith("/api/"):
        return JsonResponse({"code": code, "detail": detail}, status=503, headers=RETRY_AFTER)
    # Rendered without the request, so that the page makes no database query.
    page = render_to_string("audit/busy.html", {"title": title, "detail": detail})
    return HttpResponse(page, status=503, headers=RETRY_AFTER)
