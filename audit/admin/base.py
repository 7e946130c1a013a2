"""The base of every record's admin: locks, a reason for each change, and a read-only history."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.admin.utils import unquote
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from unfold.admin import ModelAdmin
from unfold.widgets import UnfoldAdminTextInputWidget

from audit.admin.history import history_page
from audit.context import because
from engine.errors import Refusal


class RecordForm(forms.ModelForm):  # type: ignore[type-arg]
    change_reason = forms.CharField(
        label="Reason for this change",
        required=False,
        help_text="Kept in the history.",
        widget=UnfoldAdminTextInputWidget,
    )

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        try:
            if not self.errors:
                self.check_record(self.instance)
        except ValidationError as error:
            self.add_error(None, error)

    def check_record(self, record: Any) -> None:
        """Further checks of a record that is valid in itself."""


class RecordAdmin(ModelAdmin):
    form: type[RecordForm] = RecordForm
    view_on_site = False
    warn_unsaved_form = True
    change_form_outer_before_template = "audit/record_banner.html"

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        fields = [name for name in super().get_fields(request, obj) if name != "change_reason"]
        editable = obj is None or self.has_change_permission(request, obj)
        return [*fields, "change_reason"] if editable else fields

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return [*self.readonly_fields, *(obj.fixed_fields if obj else ())]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_change_permission(request, obj) and not (obj and obj.lock_reason())

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and not (obj and obj.lock_reason())

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            with because(request.POST.get("change_reason", "")):
                response: HttpResponse = super().changeform_view(request, *args, **kwargs)
        except Refusal as refusal:
            # Forms check first, so this is a record that was locked a moment ago.
            messages.error(request, str(refusal))
            return redirect(request.get_full_path())
        return response

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        if request.method not in {"GET", "HEAD"} or not self.has_view_permission(request):
            raise PermissionDenied
        if (record := self.get_object(request, unquote(object_id))) is None:
            raise Http404
        return render_page(self, request, "audit/history.html", history_page(request, record))


def render_page(
    admin: Any, request: HttpRequest, template: str, context: dict[str, Any]
) -> HttpResponse:
    base = {**admin.admin_site.each_context(request), "opts": admin.opts}
    return TemplateResponse(request, template, {**base, **context})
