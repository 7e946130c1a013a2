from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils import timezone

from audit.admin.base import render_page
from audit.admin.pages import PagedAdmin, route
from audit.context import because
from engine.errors import Refusal
from filings import lifecycle
from filings.models import Filing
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
        "explanation",
    ]
    page_template = "filings/filing.html"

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
            *super().get_urls(),
        ]

    def file(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._step(request, pk, "Record as filed", lambda filing, _: lifecycle.file(filing))

    def withdraw(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._step(request, pk, "Withdraw", lifecycle.withdraw)

    def _step(self, request: HttpRequest, pk: int, title: str, take: Any) -> HttpResponse:
        """Ask first, since no step can be undone."""
        filing = get_object_or_404(Filing, pk=pk)
        form = StepForm(request.POST if request.method == "POST" else None)
        if form.is_valid():
            try:
                with because(form.cleaned_data["reason"]):
                    filing = take(filing, form.cleaned_data["reason"])
            except Refusal as refusal:
                form.add_error(None, str(refusal))
            else:
                messages.success(request, f"{filing} is now {filing.status}.")
                return redirect(filing)
        context = {"title": title, "original": filing, "filing": filing, "form": form}
        return render_page(self, request, "filings/step.html", context)
