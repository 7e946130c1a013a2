from django.db.models import Q
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from audit.api.filters import filters
from audit.api.serializers import ReasonSerializer
from audit.api.views import RecordViewSet
from filings import lifecycle
from filings.api import serializers
from filings.models import Amendment, Filing, Notice, Status
from rules.api.serializers import BlacklineSerializer
from rules.api.views import blackline_response


class FilingViewSet(RecordViewSet):
    queryset = Filing.objects.select_related("exchange").prefetch_related(
        "products", "amendments__rule", "amendments__after"
    )
    serializer_class = serializers.FilingSerializer
    filterset_class = filters(
        Filing,
        {"number": ["exact"], "status": ["exact"], "trade_date": ["exact", "gte", "lte"]},
        exchange="exchange__code",
        product="products__key",
        rule="amendments__rule__key",
    )
    public = ~Q(status=Status.DRAFT)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, permission="filings.file_filing")
    def file(self, request: Request, pk: str) -> Response:
        """Record a draft as filed. It is frozen, and governs from its trade date."""
        with self.changing():
            filing = lifecycle.file(self.get_object())
        return Response(self.get_serializer(filing).data)

    @extend_schema(request=serializers.WithdrawalSerializer)
    @action(["post"], detail=True, permission="filings.file_filing")
    def withdraw(self, request: Request, pk: str) -> Response:
        """Withdraw a filing, so that it governs on no date."""
        reason = self.validated(serializers.WithdrawalSerializer, request.data)["change_reason"]
        return Response(self.get_serializer(lifecycle.withdraw(self.get_object(), reason)).data)


class AmendmentViewSet(RecordViewSet):
    queryset = Amendment.objects.select_related("filing", "rule", "after")
    serializer_class = serializers.AmendmentSerializer
    filterset_class = filters(Amendment, ["filing"], rule="rule__key")
    public = ~Q(filing__status=Status.DRAFT)

    @extend_schema(responses=BlacklineSerializer)
    @action(detail=True)
    def blackline(self, request: Request, pk: str) -> Response:
        """The amendment's additions and deletions."""
        amendment = self.get_object()
        return blackline_response(amendment.before, amendment.after)


class NoticeViewSet(RecordViewSet):
    queryset = Notice.objects.select_related("exchange").prefetch_related("filings")
    serializer_class = serializers.NoticeSerializer
    filterset_class = filters(Notice, ["number"], exchange="exchange__code")
