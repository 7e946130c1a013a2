from typing import Any

from django import forms

from engine.legs import Leg
from engine.month import ContractMonth
from rules.admin.forms import DayForm
from rules.fields import DecimalInput, validate_month


class MonthInput(forms.CharField):
    def to_python(self, value: Any) -> Any:
        if not (text := super().to_python(value)):
            return None
        validate_month(text)
        return ContractMonth.parse(text)

    def run_validators(self, value: Any) -> None:
        super().run_validators(value and str(value))


class LadderForm(DayForm):
    month = MonthInput(required=False)
    price = DecimalInput(required=False, widget=forms.TextInput({"placeholder": "Settlement"}))


class LegForm(forms.Form):
    side = forms.ChoiceField(choices=[("buy", "Buy"), ("sell", "Sell")], initial="buy")
    quantity = forms.IntegerField(min_value=1, max_value=1_000_000, initial=1)
    type = forms.ChoiceField(choices=[("call", "Call"), ("put", "Put")], initial="call")
    month = MonthInput(widget=forms.TextInput({"placeholder": "YYYY-MM", "list": "months"}))
    strike = DecimalInput()
    price = DecimalInput()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            field.widget.attrs["aria-label"] = name.capitalize()

    def has_changed(self) -> bool:
        """A row counts once something is typed in it, whatever its side and type."""
        return bool({"month", "strike", "price"} & set(self.changed_data))

    @property
    def leg(self) -> Leg:
        return Leg(**self.cleaned_data)


LegFormSet = forms.formset_factory(LegForm, extra=3, min_num=1, validate_min=True, max_num=12)
