from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils import timezone
from unfold.widgets import UnfoldAdminTextInputWidget

from audit.admin.base import RecordAdmin, RecordForm, render_page
from audit.admin.pages import route
from audit.files import read_upload
from contracts.models import Price
from contracts.prices.loading import import_prices, not_yet_settled
from contracts.prices.matching import ReadOptions
from engine.errors import Refusal
from engine.numbers import plain
from rules.fields import ExactDecimalField
from rules.models import Exchange

DETECT = ("", "As the file shows")


class PriceForm(RecordForm):
    def clean(self) -> dict[str, Any] | None:
        future, day = self.cleaned_data.get("future"), self.cleaned_data.get("date")
        if future and day and (problem := not_yet_settled(future, day, timezone.now())):
            self.add_error("date", problem)
        self.instance.source = Price.Source.ENTERED
        return super().clean()


class UploadForm(forms.Form):
    file = forms.FileField()
    exchange = forms.ModelChoiceField(Exchange.objects.all(), required=False, empty_label="Any")
    date_order = forms.ChoiceField(
        required=False,
        choices=[DETECT, ("mdy", "Month first"), ("dmy", "Day first"), ("ymd", "Year first")],
    )
    decimal = forms.ChoiceField(
        label="Decimal mark",
        required=False,
        choices=[DETECT, ("point", "Point"), ("comma", "Comma")],
    )

    @property
    def options(self) -> ReadOptions:
        data = self.cleaned_data
        exchange = data["exchange"] and data["exchange"].code
        return ReadOptions(exchange, data["date_order"] or None, data["decimal"] or None)


@admin.register(Price)
class PriceAdmin(RecordAdmin):
    form = PriceForm
    list_display = ["date", "future", "month", "exact_settlement", "source"]
    list_filter = ["source", "future"]
    list_select_related = ["future"]
    ordering = ["-date", "future", "month"]
    date_hierarchy = "date"
    search_fields = ["future__key", "month"]
    autocomplete_fields = ["future"]
    fields = ["future", "date", "month", "settlement"]
    formfield_overrides = {ExactDecimalField: {"widget": UnfoldAdminTextInputWidget}}
    list_before_template = "contracts/price_tools.html"

    @admin.display(description="Settlement")
    def exact_settlement(self, price: Price) -> str:
        return plain(price.settlement)

    def get_urls(self) -> list[URLPattern]:
        return [route(self, "upload/", self.upload, "upload", "add"), *super().get_urls()]

    def upload(self, request: HttpRequest) -> HttpResponse:
        form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
        report = None
        if form.is_valid():
            file = form.cleaned_data["file"]
            try:
                data = read_upload(file)
                report = import_prices(data, file.name, timezone.now(), form.options)
            except Refusal as refusal:
                form.add_error(None, ["Nothing was loaded.", *str(refusal).splitlines()])
        context = {"title": "Upload prices", "form": form, "report": report}
        return render_page(self, request, "contracts/upload.html", context)
