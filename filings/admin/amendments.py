from functools import partial
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from unfold.widgets import UnfoldAdminTextareaWidget

from audit.admin.base import RecordAdmin, RecordForm
from audit.admin.pages import route
from filings.admin.importing import upload_edit
from filings.amending import amend
from filings.models import Amendment, Filing, Status
from rules.admin.terms_editor import TermsEditing, TermsField
from rules.models import Rule
from rules.timeline import predecessor


class AmendmentForm(RecordForm):
    text = forms.CharField(
        widget=UnfoldAdminTextareaWidget({"rows": 16}), help_text="The whole rule, as amended."
    )
    terms = TermsField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial.update(text=self.instance.after.text, terms=self.instance.after.terms)


@admin.register(Amendment)
class AmendmentAdmin(TermsEditing, RecordAdmin):
    form = AmendmentForm
    list_display = ["filing", "rule"]
    list_display_links = list_display
    list_select_related = ["filing__exchange", "rule"]
    search_fields = ["filing__number", "rule__key"]
    autocomplete_fields = ["rule"]
    fields = ["filing", "rule", "text", "terms"]

    def get_urls(self) -> list[URLPattern]:
        upload = route(self, "upload/<int:rule_id>/", partial(upload_edit, self), "upload", "add")
        return [upload, *super().get_urls()]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        if obj and not self.has_change_permission(request, obj):
            return ["filing", "rule", "before", "after"]
        return super().get_fields(request, obj)

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """Choose the rule first, so that the form opens with its present text and terms."""
        if request.method == "GET" and not request.GET.get("rule"):
            self.message_user(request, "Open the rule to change, then choose Amend.")
            return redirect("admin:rules_rule_changelist")
        response: HttpResponse = super().add_view(request, *args, **kwargs)
        return response

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        initial: dict[str, Any] = super().get_changeform_initial_data(request)
        asked = request.GET.get("rule", "")
        rule = Rule.objects.filter(pk=asked).first() if asked.isdecimal() else None
        if version := rule and predecessor(rule, None):
            initial |= {"text": version.text, "terms": version.terms}
        return initial

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "filing":
            kwargs["queryset"] = Filing.objects.filter(status=Status.DRAFT)
        return super().formfield_for_foreignkey(db_field, request, **kwargs)

    def save_model(self, request: HttpRequest, obj: Amendment, form: Any, change: bool) -> None:
        data = form.cleaned_data
        obj.pk = amend(obj.filing, obj.rule, data["text"], data["terms"]).pk

    def response_post_save_add(self, request: HttpRequest, obj: Amendment) -> HttpResponse:
        return redirect(obj)

    response_post_save_change = response_post_save_add
