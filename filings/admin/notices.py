from collections.abc import Container
from datetime import date
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils import timezone
from unfold.widgets import UnfoldAdminTextInputWidget

from audit.admin.forms import RecordForm
from audit.admin.pages import PagedAdmin, form_page, posted, route
from audit.files.responses import download
from blackline.write.paper import PAPER_FORMATS
from filings.drafting.starting import suggest_number
from filings.lifecycle import FILE
from filings.models import Filing, Notice, WeeklyNotice
from filings.papers.notices import notice_file
from filings.papers.package import PACKAGE_FORMATS
from filings.papers.weekly import DOCUMENTS
from filings.part40.calendar import washington_date
from filings.regulation import weekly_notice
from rules.models import Exchange


class NumbersField(forms.CharField):
    """A list of numbers, typed with commas between them."""

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return [number.strip() for number in super().clean(value).split(",") if number.strip()]

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), data)


class NoticeForm(RecordForm):
    supersedes = NumbersField(
        required=False,
        widget=UnfoldAdminTextInputWidget,
        help_text="The numbers of the notices that it takes the place of, separated by commas.",
    )


@admin.register(Notice)
class NoticeAdmin(PagedAdmin):
    about = "Announcements to the market, each covering one or more filings."
    list_display = ["__str__", "subject", "issued_on", "trade_date"]
    list_filter = ["exchange"]
    list_select_related = ["exchange"]
    search_fields = ["number", "subject"]
    autocomplete_fields = ["filings"]
    form = NoticeForm
    fields = [
        "exchange",
        "number",
        "issued_on",
        "effective_on",
        "trade_date",
        "subject",
        "supersedes",
        "filings",
        "text",
        "held_back",
    ]
    list_before_template = "filings/filing_tools.html"
    page_template = "filings/notice.html"

    def page_context(self, request: HttpRequest, record: Notice) -> dict[str, Any]:
        return {
            "notice": record,
            "superseded_by": record.superseded_by(),
            "formats": PAPER_FORMATS,
            "files": record.files.all(),
        }

    def get_urls(self) -> list[URLPattern]:
        return [route(self, "<int:pk>/document/", self.document, "document"), *super().get_urls()]

    def document(self, request: HttpRequest, pk: int) -> HttpResponse:
        return download(notice_file(self.find(request, pk), _paper_format(request), timezone.now()))


class SendForm(forms.Form):
    number = forms.CharField(
        label="Submission number",
        required=False,
        max_length=40,
        help_text="If it is empty, the notice goes by the numbers of its changes.",
    )
    signatory = forms.CharField(required=False, max_length=200, help_text="Name and title.")


@admin.register(WeeklyNotice)
class WeeklyNoticeAdmin(PagedAdmin):
    """The weekly notices that were sent or are owed.

    There is no form to add a notice. Each is compiled from its week's changes.
    """

    about = "Weekly notices under 40.6(d): those sent to the CFTC, and those still owed."
    list_display = ["__str__", "number", "sent_on"]
    list_filter = ["exchange"]
    list_select_related = ["exchange"]
    fields = ["exchange", "number", "week_of", "sent_on", "signatory"]
    list_before_template = "filings/weekly_tools.html"
    page_template = "filings/weekly_notice.html"

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def page_context(self, request: HttpRequest, record: WeeklyNotice) -> dict[str, Any]:
        zips = record.files.filter(name__endswith=".zip").order_by("-confidential")
        return {
            "filings": record.filings.all(),
            "files": record.files.all(),
            "to_send": zips.first(),
        }

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        owed = weekly_notice.weeks_owed(Filing.objects.all(), washington_date(timezone.now()))
        return super().changelist_view(request, {"owed": owed})

    def get_urls(self) -> list[URLPattern]:
        compiling = route(self, "compile/<int:exchange_id>/<day>/", self.compile, "compile")
        return [compiling, *super().get_urls()]

    def compile(self, request: HttpRequest, exchange_id: int, day: str) -> HttpResponse:
        """Show or download the draft notice for the week of `day`. A POST records it as sent."""
        exchange, now = get_object_or_404(Exchange, pk=exchange_id), timezone.now()
        try:
            week = weekly_notice.week_of(exchange, date.fromisoformat(day))
        except (ValueError, OverflowError):
            raise Http404 from None
        if "type" in request.GET:
            if not (document := DOCUMENTS.get(request.GET.get("document", "public"))):
                raise Http404
            file_format = _paper_format(request, PACKAGE_FORMATS)
            return download(weekly_notice.draft_file(week, file_format, now, document))
        if request.method == "POST" and not request.user.has_perm(FILE):
            raise PermissionDenied

        def act(data: dict[str, Any]) -> HttpResponse:
            weekly_notice.prepare_to_send(exchange, week.monday, now, **data)
            return redirect(weekly_notice.send(exchange, week.monday, request.user, now, **data))

        draft = week.draft(now)
        number = suggest_number(exchange, draft.day.year)
        form = posted(SendForm, request, number=number, signatory=draft.sender.values["signatory"])
        context = {
            "title": "Weekly notice",
            "week": week,
            "draft": draft,
            "formats": PACKAGE_FORMATS if draft.has_enclosures else PAPER_FORMATS,
        }
        return form_page(self, request, form, act, "filings/weekly_compile.html", context)


def _paper_format(request: HttpRequest, formats: Container[str] = PAPER_FORMATS) -> str:
    if (file_format := request.GET.get("type", "pdf")) not in formats:
        raise Http404
    return file_format
