from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from audit.context import Channel, acting, through

View = Callable[[HttpRequest], HttpResponse]


def record_origin(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        channel = Channel.API if request.path_info.startswith("/api/") else Channel.ADMIN
        with through(channel), acting(lambda: request.user):
            return get_response(request)

    return middleware
