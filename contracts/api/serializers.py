"""The records: futures, products, prices and the state of each listing."""

from typing import Any, get_args

from django.utils import timezone
from rest_framework import serializers

from audit.api.serializers import ReasonSerializer, RecordSerializer
from contracts.models import Future, Listing, Price, Product
from contracts.prices.loading import ImportReport, not_yet_settled
from contracts.prices.spellings import DateOrder, DecimalMark
from rules.api.fields import ExactDecimal, by_key
from rules.models import Chapter, Exchange


class FutureSerializer(RecordSerializer):
    exchange = by_key(Exchange, "code")

    class Meta:
        model = Future
        fields = ["key", "exchange", "code", "name", "negative_prices"]


class ProductSerializer(RecordSerializer):
    exchange = serializers.CharField(source="exchange.code", read_only=True)
    chapter = by_key(Chapter)
    future = by_key(Future)

    class Meta:
        model = Product
        fields = ["key", "exchange", "code", "name", "chapter", "future"]


class PriceSerializer(RecordSerializer):
    future = by_key(Future)
    settlement = ExactDecimal()

    class Meta:
        model = Price
        fields = ["id", "future", "month", "date", "settlement", "source"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not self.instance and (
            problem := not_yet_settled(attrs["future"], attrs["date"], timezone.now())
        ):
            raise serializers.ValidationError({"date": problem})
        return {**super().validate(attrs), "source": Price.Source.ENTERED}


class ListingStateSerializer(serializers.ModelSerializer[Listing]):
    product = serializers.CharField(source="product.key")

    class Meta:
        model = Listing
        fields = ["product", "began_on", "listed_through", "due_from", "flagged", "problem"]


class PriceUploadSerializer(ReasonSerializer):
    file = serializers.FileField()
    exchange = serializers.CharField(required=False)
    date_order = serializers.ChoiceField(get_args(DateOrder), required=False)
    decimal = serializers.ChoiceField(get_args(DecimalMark), required=False)
    dry_run = serializers.BooleanField(default=False)


class CorrectionSerializer(serializers.Serializer[Any]):
    price = PriceSerializer()
    old = ExactDecimal()


class ImportReportSerializer(serializers.Serializer[ImportReport]):
    summary = serializers.CharField()
    dry_run = serializers.BooleanField()
    added = serializers.SerializerMethodField()
    corrected = CorrectionSerializer(many=True)
    unchanged = serializers.IntegerField()
    notes = serializers.ListField(child=serializers.CharField())

    def get_added(self, report: ImportReport) -> int:
        return len(report.added)
