from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from audit.context import Channel, through

View = Callable[[HttpRequest], HttpResponse]


def record_channel(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        with through(Channel.API if request.path_info.startswith("/api/") else Channel.ADMIN):
            return get_response(request)

    return middleware
