from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from audit.api.serializers import RecordSerializer
from audit.api.users import SecretSerializer
from audit.api.views import QuestionViewSet, ReadOnlyViewSet, RecordViewSet
from audit.scope import known_codes
from engine.errors import Refusal
from feeds.events import number_events
from feeds.models import EVENT_TYPES, Delivery, Event, Webhook
from feeds.webhooks import issue_secret, send_again


class FeedQuerySerializer(serializers.Serializer[Any]):
    after = serializers.IntegerField(default=0, min_value=0, help_text="The last cursor received.")
    type = serializers.ChoiceField(EVENT_TYPES, required=False)
    exchange = serializers.CharField(required=False)
    page_size = serializers.IntegerField(default=100, min_value=1, max_value=1000)

    def validate_exchange(self, code: str) -> str:
        """A misspelt code would move the cursor past every event."""
        try:
            return known_codes([code])[0]
        except Refusal as refusal:
            raise serializers.ValidationError(str(refusal)) from None


class FeedEventSerializer(serializers.Serializer[Any]):
    id = serializers.CharField(help_text="The same as a webhook's webhook-id.")
    cursor = serializers.IntegerField()
    type = serializers.ChoiceField(EVENT_TYPES)
    timestamp = serializers.DateTimeField()
    exchange = serializers.CharField()
    data = serializers.DictField()  # type: ignore[assignment]


class FeedSerializer(serializers.Serializer[Any]):
    results = FeedEventSerializer(many=True)
    cursor = serializers.IntegerField(help_text="Keep this, and send it as `after` next time.")
    next = serializers.URLField(allow_null=True, help_text="Null once you have caught up.")


class EventViewSet(QuestionViewSet):
    permission = "feeds.view_event"

    @extend_schema(parameters=[FeedQuerySerializer], responses=FeedSerializer)
    def list(self, request: Request) -> Response:
        """What has happened since a cursor, in order, with none missed or repeated."""
        query = self.query(FeedQuerySerializer)
        after, size, last = query.pop("after"), query.pop("page_size"), number_events()
        if after > last:
            raise serializers.ValidationError(
                {"after": f"The feed ends at {last}. After a restore, read it anew."}
            )
        events = Event.objects.filter(position__gt=after, position__lte=last, **query)
        found = list(events.order_by("position")[: size + 1])
        more = len(found) > size
        cursor = found[size - 1].position if more else last
        following = replace_query_param(request.build_absolute_uri(), "after", str(cursor))
        results = [event.message for event in found[:size]]
        return Response({"results": results, "cursor": cursor, "next": following if more else None})


class WebhookSerializer(RecordSerializer):
    types = serializers.ListField(child=serializers.ChoiceField(EVENT_TYPES), required=False)
    exchanges = serializers.ListField(child=serializers.CharField(), required=False)
    secret = serializers.CharField(
        read_only=True, allow_null=True, help_text="Only when it is made."
    )

    class Meta:
        model = Webhook
        fields = ["id", "name", "target", "types", "exchanges", "active", "secret"]

    def validate_exchanges(self, codes: list[str]) -> list[str]:
        return known_codes(codes)

    def create(self, validated_data: dict[str, Any]) -> Webhook:
        webhook = Webhook.objects.create(**validated_data)
        webhook.secret = issue_secret(webhook)  # type: ignore[attr-defined]
        return webhook


class WebhookViewSet(RecordViewSet):
    """For an administrator who is logged in."""

    queryset = Webhook.objects.all()
    serializer_class = WebhookSerializer

    @extend_schema(request=None, responses=SecretSerializer)
    @action(["post"], detail=True, url_path="replace-secret")
    def replace_secret(self, request: Request, pk: str) -> Response:
        return Response({"secret": issue_secret(self.get_object())})


class DeliverySerializer(serializers.ModelSerializer[Delivery]):
    cursor = serializers.IntegerField(source="event.position")

    class Meta:
        model = Delivery
        fields = ["id", "webhook", "cursor", "state", "attempts", "next_attempt_at", "log"]


class DeliveryViewSet(ReadOnlyViewSet):
    queryset = Delivery.objects.select_related("event")
    serializer_class = DeliverySerializer
    filterset_fields = ["webhook", "state"]

    @extend_schema(request=None)
    @action(["post"], detail=True, permission="feeds.change_webhook")
    def resend(self, request: Request, pk: str) -> Response:
        send_again(Delivery.objects.filter(pk=self.get_object().pk))
        return Response(self.get_serializer(self.get_object()).data)
