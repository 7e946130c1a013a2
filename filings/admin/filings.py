from functools import partial
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils import timezone

from audit.admin.base import render_page
from audit.admin.pages import PagedAdmin, form_page, posted, route
from audit.context import because
from contracts.models import Product
from engine.errors import Refusal
from filings import lifecycle
from filings.admin.importing import upload_filing
from filings.documents import filing_blackline
from filings.dormancy import dormancy_of
from filings.models import Filing, Original
from filings.originals import download_original
from rules.admin.documents import download_as_asked
from rules.admin.forms import DayForm
from rules.models import Reading


class StepForm(forms.Form):
    reason = forms.CharField(required=False, help_text="Kept in the history.")


@admin.register(Filing)
class FilingAdmin(PagedAdmin):
    list_display = ["name", "subject", "stage", "filed_on", "effective_on", "trade_date"]
    list_display_links = ["name", "subject"]
    list_filter = ["status", "exchange"]
    search_fields = ["number", "subject", "exchange__code"]
    autocomplete_fields = ["products"]
    fields = [
        "exchange",
        "number",
        "subject",
        "regulation",
        "filed_on",
        "effective_on",
        "trade_date",
        "products",
        "recertifies",
        "explanation",
    ]
    page_template = "filings/filing.html"
    list_before_template = "filings/filing_tools.html"

    @admin.display(description="Filing", ordering="number")
    def name(self, filing: Filing) -> str:
        return str(filing)

    @admin.display(description="Status", ordering="status")
    def stage(self, filing: Filing) -> str:
        today = filing.exchange.date_at(timezone.now())
        return "In effect" if filing.in_effect_on(today) else filing.get_status_display()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Filing]:
        return Filing.objects.select_related("exchange")

    def page_context(self, request: HttpRequest, record: Filing) -> dict[str, Any]:
        own = Q(filings=record) | Q(version__amendment__filing=record)
        return {
            "filing": record,
            "stage": self.stage(record),
            "amendments": record.amendments.select_related("rule", "before", "after"),
            "readings": Reading.objects.filter(own).distinct(),
        }

    def get_urls(self) -> list[URLPattern]:
        return [
            route(self, "<int:pk>/file/", self.file, "file", "file"),
            route(self, "<int:pk>/withdraw/", self.withdraw, "withdraw", "file"),
            route(self, "dormancy/", self.dormancy, "dormancy"),
            route(self, "import/", partial(upload_filing, self), "import", "add"),
            route(self, "<int:pk>/blackline/", self.document, "document"),
            route(self, "original/<int:pk>/", self.original, "original"),
            *super().get_urls(),
        ]

    def document(self, request: HttpRequest, pk: int) -> HttpResponse:
        filing = get_object_or_404(Filing.objects.exclude(amendments=None), pk=pk)
        return download_as_asked(request, filing_blackline(filing))

    def original(self, request: HttpRequest, pk: int) -> HttpResponse:
        original = get_object_or_404(Original, pk=pk)
        try:
            return download_original(original)
        except Refusal as refusal:
            messages.error(request, str(refusal))
            return redirect(original.filing or original.notice or "admin:index")

    def dormancy(self, request: HttpRequest) -> HttpResponse:
        """Which products need certifying again."""
        products = Product.objects.select_related("chapter__exchange")
        page = Paginator(products, 50).get_page(request.GET.get("page"))
        context: dict[str, Any] = {"title": "Dormancy", "page": page}
        if page:
            context["form"], on = DayForm.asked(request, page[0].exchange)
            context["rows"] = [(p, dormancy_of(p, on)) for p in page] if on else []
        return render_page(self, request, "filings/dormancy.html", context)

    def file(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._step(request, pk, "Record as filed", lambda filing, _: lifecycle.file(filing))

    def withdraw(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._step(request, pk, "Withdraw", lifecycle.withdraw)

    def _step(self, request: HttpRequest, pk: int, title: str, take: Any) -> HttpResponse:
        """Ask first, since no step can be undone."""
        filing = get_object_or_404(Filing, pk=pk)

        def act(data: dict[str, Any]) -> HttpResponse:
            with because(data["reason"]):
                taken = take(filing, data["reason"])
            messages.success(request, f"{taken} is now {taken.status}.")
            return redirect(taken)

        context = {"title": title, "original": filing, "filing": filing}
        return form_page(
            self, request, posted(StepForm, request), act, "filings/step.html", context
        )
