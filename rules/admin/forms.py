from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils import timezone
from unfold.widgets import UnfoldAdminTextareaWidget

from audit.admin.pages import DateInput
from engine.errors import Refusal
from engine.terms import Terms
from rules.calendars import public_markets
from rules.models import Exchange
from rules.yaml_text import parse_yaml, write_yaml


class DayForm(forms.Form):
    on = forms.DateField(label="Trade date", required=False, widget=DateInput)

    @classmethod
    def asked(cls, request: HttpRequest, exchange: Exchange) -> tuple["DayForm", date | None]:
        """The form, with the day asked for: today if none was, and None if it is no date."""
        data = request.GET.copy()
        data["on"] = request.GET.get("on") or exchange.date_at(timezone.now()).isoformat()
        form = cls(data)
        form.is_valid()
        return form, form.cleaned_data.get("on")


class FillHolidaysForm(forms.Form):
    market = forms.ChoiceField(
        label="Public calendar",
        choices=lambda: [(market, market) for market in public_markets()],
        initial="XNYS",
    )
    first_year = forms.IntegerField()
    last_year = forms.IntegerField()


class TermsField(forms.CharField):
    """Terms as YAML, in the form that rulebook files use."""

    def __init__(self) -> None:
        super().__init__(
            required=False,
            widget=UnfoldAdminTextareaWidget({"rows": 16, "style": "font-family: monospace"}),
            help_text="What the engine runs, written as in a rulebook file. Empty for none.",
        )

    def prepare_value(self, value: Any) -> Any:
        return (write_yaml(value) if value else "") if isinstance(value, dict) else value

    def to_python(self, value: Any) -> Any:
        try:
            return Terms.load(parse_yaml(value or "")[0]).dump()
        except Refusal as refusal:
            raise ValidationError(str(refusal)) from None
