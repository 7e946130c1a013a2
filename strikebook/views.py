from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.csrf import csrf_exempt

from rules.models import Exchange


def healthz(request: HttpRequest) -> HttpResponse:
    try:
        Exchange.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "The database is not ready."}, status=503)
    return JsonResponse({"status": "ok"})


@csrf_exempt
def no_such_route(request: HttpRequest) -> HttpResponse:
    detail = "There is no such route. /api/v1/ lists them."
    return JsonResponse({"code": "not_found", "detail": detail}, status=404)
