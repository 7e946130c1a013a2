from typing import Any

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from audit.access.roles import REVIEW
from audit.api.filters import filters
from audit.api.views import AnyAccept, ReadOnlyViewSet
from audit.files.responses import download
from filings import lifecycle
from filings.api.serializers.records import WeeklyNoticeSerializer
from filings.models import Filing, WeeklyNotice
from filings.papers.package import PACKAGE_FORMATS
from filings.papers.weekly import DOCUMENTS
from filings.part40.calendar import washington_date
from filings.regulation import weekly_notice
from rules.api.documents import FILE
from rules.api.fields import by_key
from rules.models import Exchange


class WeekSerializer(serializers.Serializer[Any]):
    exchange = by_key(Exchange, "code")
    week_of = serializers.DateField(help_text="Any day of the week that the notice covers.")


class WeekPreviewSerializer(WeekSerializer):
    type = serializers.ChoiceField(list(PACKAGE_FORMATS), default="pdf")
    document = serializers.ChoiceField(
        list(DOCUMENTS),
        default="public",
        help_text="The full version and the request for confidential treatment are confidential.",
    )


class SendWeekSerializer(WeekSerializer):
    signatory = serializers.CharField(
        default="",
        allow_blank=True,
        max_length=200,
        help_text="By default the usual one, or else that of the latest change that names one.",
    )
    number = serializers.CharField(
        default="", allow_blank=True, max_length=40, help_text="Its submission number, if any."
    )


class WeekOwedSerializer(serializers.Serializer[Any]):
    exchange = serializers.CharField()
    week_of = serializers.DateField(source="monday")
    due_on = serializers.DateField()
    filings = serializers.ListField(source="ids", child=serializers.IntegerField())


class WeeksOwedSerializer(serializers.Serializer[Any]):
    weeks = WeekOwedSerializer(many=True)


class WeeklyNoticeViewSet(ReadOnlyViewSet):
    """The weekly notices under 40.6(d) that were sent."""

    queryset = WeeklyNotice.objects.select_related("exchange").prefetch_related("filings", "files")
    serializer_class = WeeklyNoticeSerializer
    filterset_class = filters(WeeklyNotice, ["week_of"], exchange="exchange__code")

    def before_writing(self) -> None:
        if self.action == "send":
            asked = self.validated(SendWeekSerializer, self.request.data)
            exchange, day = asked.pop("exchange"), asked.pop("week_of")
            weekly_notice.prepare_to_send(exchange, day, timezone.now(), **asked)

    @extend_schema(responses=WeeksOwedSerializer)
    @action(detail=False, permission=REVIEW)
    def owed(self, request: Request) -> Response:
        """List the weeks with changes that no weekly notice has yet reported."""
        weeks = weekly_notice.weeks_owed(Filing.objects.all(), washington_date(timezone.now()))
        return Response(WeeksOwedSerializer({"weeks": weeks}).data)

    @extend_schema(parameters=[WeekPreviewSerializer], responses=FILE)
    @action(detail=False, permission=REVIEW, content_negotiation_class=AnyAccept)
    def preview(self, request: Request) -> HttpResponse:
        """Download a draft of a week's notice, without recording it as sent."""
        asked = self.query(WeekPreviewSerializer)
        week = weekly_notice.week_of(asked["exchange"], asked["week_of"])
        document = DOCUMENTS[asked["document"]]
        return download(weekly_notice.draft_file(week, asked["type"], timezone.now(), document))

    @extend_schema(request=SendWeekSerializer, responses={201: WeeklyNoticeSerializer})
    @action(["post"], detail=False, permission=lifecycle.FILE)
    def send(self, request: Request) -> Response:
        """Record a week's notice as sent, and store its documents.

        The notice cannot be edited afterwards. Strikebook does not transmit it: you send the
        documents to the CFTC.
        """
        asked = self.validated(SendWeekSerializer, request.data)
        who = request.user, timezone.now(), asked["signatory"], asked["number"]
        return Response(
            self.get_serializer(weekly_notice.send(asked["exchange"], asked["week_of"], *who)).data,
            201,
        )
