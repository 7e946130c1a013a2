from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from audit.api.filters import filters
from audit.api.views import ReadOnlyViewSet, RecordViewSet
from audit.context import because
from audit.files import read_upload
from contracts.api import serializers
from contracts.models import Future, Listing, Price
from contracts.prices.loading import import_prices
from contracts.prices.matching import ReadOptions
from rules.api.views import KeyedViewSet


class FutureViewSet(KeyedViewSet):
    queryset = Future.objects.select_related("exchange")
    serializer_class = serializers.FutureSerializer
    filterset_class = filters(Future, ["code"], exchange="exchange__code")


class PriceViewSet(RecordViewSet):
    queryset = Price.objects.select_related("future")
    serializer_class = serializers.PriceSerializer
    filterset_class = filters(
        Price,
        {"date": ["exact", "gte", "lte"], "month": ["exact"], "source": ["exact"]},
        future="future__key",
    )

    @extend_schema(
        request=serializers.PriceUploadSerializer, responses=serializers.ImportReportSerializer
    )
    @action(["post"], detail=False, url_path="import", parser_classes=[MultiPartParser])
    def upload(self, request: Request) -> Response:
        """Load a price table or a CME settlement file, whole or not at all."""
        asked = self.validated(serializers.PriceUploadSerializer, request.data)
        file, dry_run = asked.pop("file"), asked.pop("dry_run")
        with because(asked.pop("change_reason", "")):
            report = import_prices(
                read_upload(file), file.name, timezone.now(), ReadOptions(**asked), dry_run
            )
        return Response(serializers.ImportReportSerializer(report).data)


class ListingViewSet(ReadOnlyViewSet):
    """How far each product has been listed, and how many of its months are flagged."""

    queryset = Listing.objects.select_related("product")
    serializer_class = serializers.ListingStateSerializer
    filterset_class = filters(
        Listing, {"flagged": ["gt"]}, exchange="product__chapter__exchange__code"
    )
    lookup_field = "product__key"
    lookup_url_kwarg = "key"
