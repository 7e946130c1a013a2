from typing import Any

from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.views import defaults
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.authentication import SessionAuthentication
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from audit.access.tokens import HashedTokenAuthentication
from audit.api.permissions import RolePermission
from audit.api.views import AnyAccept, QuestionViewSet
from publishing.api.postings import SiteHealthSerializer
from rules.models import Exchange
from strikebook import metrics
from strikebook.status import status_at


def healthz(request: HttpRequest) -> HttpResponse:
    """Answer a health check, with 503 if the database cannot be read."""
    try:
        Exchange.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "The database is not ready."}, status=503)
    return JsonResponse({"status": "ok"})


class StatusSerializer(serializers.Serializer[Any]):
    ok = serializers.BooleanField()
    worker_alive = serializers.BooleanField()
    last_heartbeat = serializers.DateTimeField(allow_null=True)
    listings_behind = serializers.IntegerField()
    behind_since = serializers.DateField(allow_null=True)
    lag_days = serializers.IntegerField()
    webhooks_waiting = serializers.IntegerField()
    webhooks_failed = serializers.IntegerField()
    emergencies_unratified = serializers.IntegerField()
    public_sites = SiteHealthSerializer(many=True)


class StatusViewSet(QuestionViewSet):
    permission = "contracts.view_listing"

    @extend_schema(responses=StatusSerializer)
    def list(self, request: Request) -> Response:
        """Show whether the background worker is running, and how far listings are behind.

        Also counts webhook deliveries that are waiting or have failed, and emergency changes that
        are not yet ratified or declined, and says whether each public site is current.
        """
        return Response(StatusSerializer(status_at(timezone.now())).data)


class BearerAuthentication(HashedTokenAuthentication):
    keyword = "Bearer"  # what Prometheus sends unless it is told otherwise


class Metrics(APIView):
    """The figures that an operator alerts on, in Prometheus's text format."""

    authentication_classes = [
        BearerAuthentication,
        HashedTokenAuthentication,
        SessionAuthentication,
    ]
    permission_classes = [RolePermission]
    content_negotiation_class = AnyAccept
    queryset = schema = None
    permission = StatusViewSet.permission

    def get(self, request: Request) -> HttpResponse:
        text = metrics.exposition(metrics.gauges_at(timezone.now()))
        return HttpResponse(text, metrics.CONTENT_TYPE, headers={"Cache-Control": "no-store"})


def server_error(request: HttpRequest) -> HttpResponse:
    """Answer an unhandled error: with JSON under /api/, and with the error page elsewhere."""
    if not request.path_info.startswith("/api/"):
        return defaults.server_error(request)
    detail = "The server failed, and has logged why."
    return JsonResponse({"code": "server_error", "detail": detail}, status=500)


@csrf_exempt
def no_such_route(request: HttpRequest) -> HttpResponse:
    detail = "There is no such route. /api/v1/ lists them."
    return JsonResponse({"code": "not_found", "detail": detail}, status=404)
