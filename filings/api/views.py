from django.db.models import Q
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from audit.api.filters import filters
from audit.api.serializers import ReasonSerializer
from audit.api.views import AnyAccept, ReadOnlyViewSet, RecordViewSet
from audit.files import read_upload
from audit.roles import REVIEW
from filings import lifecycle
from filings.api import importing, serializers
from filings.documents import filing_blackline, read_edited_rule, save_edited_rule
from filings.importing.proposal import LABELS, propose
from filings.importing.saving import save_proposal
from filings.models import Amendment, Filing, Notice, Original, Status
from filings.originals import download_original
from rules.api.documents import FILE, FormatSerializer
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

    @extend_schema(parameters=[FormatSerializer], responses=FILE)
    @action(detail=True, content_negotiation_class=AnyAccept)
    def document(self, request: Request, pk: str) -> HttpResponse:
        """The blackline of all its amendments, in the exchange's house style."""
        blackline = filing_blackline(self.get_object())
        return blackline.download(self.query(FormatSerializer)["type"], request.user.get_username())

    @extend_schema(
        request=importing.FilingUploadSerializer,
        responses=dict.fromkeys((200, 201), importing.ProposalSerializer),
    )
    @action(["post"], detail=False, url_path="import", parser_classes=[MultiPartParser])
    def upload(self, request: Request) -> Response:
        """Make a draft filing, or a notice, from a document."""
        asked = self.validated(importing.FilingUploadSerializer, request.data)
        given = {name: asked[name] for name in LABELS if name in asked}
        proposal = propose(read_upload(asked["file"]), asked["file"].name, given)
        if asked["dry_run"]:
            return Response(importing.describe_proposal(proposal, None))
        with self.changing():
            return Response(importing.describe_proposal(proposal, save_proposal(proposal)), 201)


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

    @extend_schema(
        request=importing.EditedRuleSerializer, responses=importing.ProposedAmendmentSerializer
    )
    @action(["post"], detail=False, url_path="import", parser_classes=[MultiPartParser])
    def upload(self, request: Request) -> Response:
        """Set a draft's text for a rule from its Word file, edited with or without tracking."""
        asked = self.validated(importing.EditedRuleSerializer, request.data)
        edit = asked["filing"], asked["rule"], read_upload(asked["file"]), asked["file"].name
        proposed = read_edited_rule(*edit)
        if not asked["dry_run"]:
            with self.changing():
                save_edited_rule(*edit)
        return Response(importing.ProposedAmendmentSerializer(proposed).data)


class OriginalViewSet(ReadOnlyViewSet):
    """The documents that filings and notices were read from."""

    queryset = Original.objects.all()
    serializer_class = serializers.OriginalSerializer
    filterset_class = filters(Original, ["filing", "notice", "sha256"])
    permission = REVIEW

    @extend_schema(responses=FILE)
    @action(detail=True, content_negotiation_class=AnyAccept)
    def file(self, request: Request, pk: str) -> HttpResponse:
        return download_original(self.get_object())


class NoticeViewSet(RecordViewSet):
    queryset = Notice.objects.select_related("exchange").prefetch_related("filings")
    serializer_class = serializers.NoticeSerializer
    filterset_class = filters(Notice, ["number"], exchange="exchange__code")
