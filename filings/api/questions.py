"""The routes that belong to no one record: deadlines, and what needs attention."""

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from audit.api.views import QuestionViewSet
from audit.roles import REVIEW
from filings.api import answers
from filings.attention import needs_attention, shown_to
from filings.part40 import kinds, questions
from filings.part40.calendar import washington_date


class DeadlineViewSet(QuestionViewSet):
    permission = "filings.view_filing"

    @extend_schema(
        parameters=[answers.DeadlineQuerySerializer], responses=answers.DeadlineSerializer
    )
    def list(self, request: Request) -> Response:
        """Forward from `received`, or back from `trade_date` or `effective_on`."""
        query = self.query(answers.DeadlineQuerySerializer)
        kind = kinds.kind_of(query.pop("regulation"), query.pop("delisting"))
        found = questions.answer(kind, washington_date(timezone.now()), **query)
        return Response(answers.DeadlineSerializer(found).data)


class AttentionViewSet(QuestionViewSet):
    permission = REVIEW

    @extend_schema(responses=answers.AttentionSerializer)
    def list(self, request: Request) -> Response:
        """What the home page shows."""
        items = shown_to(request.user, needs_attention(washington_date(timezone.now())))
        return Response(answers.AttentionSerializer({"items": items}).data)
