from typing import Any

from django.utils import timezone
from rest_framework import serializers

from audit.api.serializers import ReasonSerializer, RecordSerializer
from contracts.models import Product
from filings.amending import amend
from filings.models import Amendment, Filing, Notice, Original
from rules.api.fields import by_key
from rules.models import Exchange, Rule


class AmendmentSerializer(RecordSerializer):
    rule = by_key(Rule)
    text = serializers.CharField(
        source="after.text", required=False, help_text="The whole new text. Absent: as it was."
    )
    terms = serializers.JSONField(
        source="after.terms", required=False, help_text="The whole new terms. Absent: as they were."
    )

    class Meta:
        model = Amendment
        fields = ["id", "filing", "rule", "before", "after", "text", "terms"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        after = attrs.pop("after", {})
        return {**super().validate(attrs), **after}

    def save(self, **kwargs: Any) -> Amendment:
        data, stored = self.validated_data, self.instance
        filing, rule = (stored.filing, stored.rule) if stored else (data["filing"], data["rule"])
        self.instance = amendment = amend(filing, rule, data.get("text"), data.get("terms"))
        return amendment


class FilingSerializer(RecordSerializer):
    exchange = by_key(Exchange, "code")
    products = by_key(Product, many=True, required=False)
    in_effect = serializers.SerializerMethodField(help_text="Filed, and its date has come.")
    amendments = AmendmentSerializer(many=True, read_only=True)

    class Meta:
        model = Filing
        fields = [
            "id",
            "exchange",
            "number",
            "subject",
            "regulation",
            "status",
            "in_effect",
            "filed_on",
            "effective_on",
            "trade_date",
            "explanation",
            "products",
            "recertifies",
            "amendments",
        ]
        validators: list[Any] = []  # the model checks the number, which a draft may lack
        extra_kwargs = {"number": {"required": False}}

    def get_in_effect(self, filing: Filing) -> bool:
        return filing.in_effect_on(filing.exchange.date_at(timezone.now()))


class WithdrawalSerializer(ReasonSerializer):
    change_reason = serializers.CharField(help_text="Why it is withdrawn.")


class NoticeSerializer(RecordSerializer):
    exchange = by_key(Exchange, "code")

    class Meta:
        model = Notice
        fields = ["id", "exchange", "number", "issued_on", "subject", "text", "filings"]


class OriginalSerializer(serializers.ModelSerializer[Original]):
    class Meta:
        model = Original
        fields = ["id", "filing", "notice", "name", "sha256", "warnings"]
