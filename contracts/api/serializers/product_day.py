"""Serializers for queries about a product on a day, and for their answers."""

from typing import Any

from rest_framework import serializers

from contracts.listings.queries import ListedMonth, ListedStrike
from contracts.product_day import PricedLadder
from rules.api.fields import ExactDecimal, KnownSerializer, Month, OnSerializer, strike_list

Answer = serializers.Serializer[Any]
MAX_LEGS = 100


class OptionMonthSerializer(Answer):
    month = Month(source="option.month")
    code = serializers.CharField(help_text="The exchange's, such as SON11 or OG1K26.")
    underlying = Month(source="option.underlying")
    last_trade_date = serializers.DateField(source="option.last_trade_date")
    underlying_fault = serializers.CharField(
        allow_null=True, help_text="Why its future will not be trading on that day, if it will not."
    )
    explanation = serializers.CharField()


class MonthsSerializer(Answer):
    on = serializers.DateField()
    months = OptionMonthSerializer(many=True)
    explanation = serializers.CharField()


class LadderQuerySerializer(KnownSerializer):
    month = Month()
    price = ExactDecimal(
        required=False, help_text="Defaults to the previous business day's settlement."
    )


class BandSerializer(Answer):
    part = serializers.ChoiceField(["band", "lower wing", "upper wing"])
    first = ExactDecimal()
    last = ExactDecimal()
    step = ExactDecimal()
    count = serializers.IntegerField()
    rule = serializers.CharField()
    paragraph = serializers.CharField()
    filing = serializers.CharField(allow_null=True)


class LadderSerializer(Answer):
    on = serializers.DateField()
    month = Month()
    underlying = Month()
    price = ExactDecimal()
    at_the_money = ExactDecimal()
    strikes = strike_list()
    bands = BandSerializer(many=True)
    reading = serializers.IntegerField(
        allow_null=True,
        help_text="The id of the reading that chose the strike schedule, if the rule left it open.",
    )
    action = serializers.IntegerField(
        allow_null=True, help_text="The id of the resolution that set the strike terms, if any."
    )
    explanation = serializers.CharField()

    def to_representation(self, instance: PricedLadder) -> Any:
        ladder, version = instance.ladder, instance.ladder.rule.version
        bands = [
            {
                "part": rung.part,
                "first": rung.run.first,
                "last": rung.run.last,
                "step": rung.run.step,
                "count": rung.run.count,
                "rule": version.rule,
                "paragraph": rung.paragraph or ladder.rule.terms.paragraph,
                "filing": version.filing or None,
            }
            for rung in sorted(ladder.rungs, key=lambda rung: rung.run.first)
        ]
        return super().to_representation(
            {
                "on": ladder.position.on,
                "month": instance.option.month,
                "underlying": instance.option.underlying,
                "price": ladder.price,
                "at_the_money": ladder.at_the_money,
                "strikes": ladder.strikes,
                "bands": bands,
                "reading": ladder.choice.reading and ladder.choice.reading.id,
                "action": ladder.rule.action and ladder.rule.action.id,
                "explanation": instance.explanation,
            }
        )


class ListingQuerySerializer(OnSerializer):
    month = Month(required=False)


class ListedStrikeSerializer(Answer):
    strike = ExactDecimal()
    listed_on = serializers.DateField(source="run.listed_on")
    price = ExactDecimal(
        source="run.price", allow_null=True, help_text="The settlement that called for this strike."
    )
    action = serializers.IntegerField(source="run.action_id", allow_null=True)
    version = serializers.IntegerField(source="run.version_id")
    rule = serializers.CharField(source="run.version.rule.key")
    paragraph = serializers.CharField(source="run.paragraph")
    filing = serializers.SerializerMethodField()

    _run: object = None
    _shown: dict[str, Any]

    def to_representation(self, instance: ListedStrike) -> dict[str, Any]:
        # A day has thousands of strikes, and those of one run differ in nothing else.
        if instance.run is not self._run:
            self._run, self._shown = instance.run, super().to_representation(instance)
        return self._shown | {"strike": self.fields["strike"].to_representation(instance.strike)}

    def get_filing(self, listed: ListedStrike) -> str | None:
        return listed.run.version.filing_number or None


class ActionNoteSerializer(Answer):
    id = serializers.IntegerField()
    kind = serializers.CharField()
    month = Month(allow_null=True)
    explanation = serializers.CharField(source="__str__")


class ListedMonthSerializer(Answer):
    month = Month(source="entry.month")
    code = serializers.SerializerMethodField(help_text="The exchange's, such as SON11 or OG1K26.")
    underlying = Month(source="entry.underlying")
    last_trade_date = serializers.DateField(source="entry.last_trade_date")
    listed_on = serializers.DateField()
    flag = serializers.SerializerMethodField(
        help_text="missing_price, stale_price or no_answer, if no strikes could be added that day. "
        "Otherwise expired_future, if its future will not be trading on its last day."
    )
    flag_detail = serializers.CharField(source="entry.detail")
    strikes = ListedStrikeSerializer(many=True)
    actions = ActionNoteSerializer(many=True)

    def get_code(self, listed: ListedMonth) -> str:
        return str(self.context["codes"][listed.month])

    def get_flag(self, listed: ListedMonth) -> str | None:
        return listed.entry.flag or None


class ListingSerializer(Answer):
    on = serializers.DateField()
    complete = serializers.BooleanField(help_text="False while this day has yet to be listed.")
    closed = serializers.BooleanField(
        help_text="True if the day is closed, so its listing will never change."
    )
    explanation = serializers.CharField()
    months = ListedMonthSerializer(many=True)
    withheld = ActionNoteSerializer(
        many=True, help_text="The actions that keep months from being listed."
    )


class LegSerializer(Answer):
    side = serializers.ChoiceField(["buy", "sell"])
    type = serializers.ChoiceField(["call", "put"])
    month = Month()
    strike = ExactDecimal()
    price = ExactDecimal(help_text="The premium as quoted: $1 on 100 ounces is 0.01.")
    quantity = serializers.IntegerField(min_value=1, max_value=1_000_000, default=1)


class TradeSerializer(OnSerializer):
    legs = serializers.ListField(child=LegSerializer(), min_length=1, max_length=MAX_LEGS)
    cleared_only = serializers.BooleanField(
        default=False, help_text="Whether the trade is submitted for clearing only."
    )


class TickCheckSerializer(Answer):
    valid = serializers.BooleanField()
    kind = serializers.ChoiceField(["outright", "combination", "box"])
    explanation = serializers.CharField()
