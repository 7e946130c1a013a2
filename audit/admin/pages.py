"""Pages for reading a record, beside the admin's forms for editing it."""

from collections.abc import Callable
from typing import Any, TypeVar

from django import forms
from django.contrib.admin import AdminSite
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path

from audit.admin.base import RecordAdmin, render_page
from audit.admin.lists import Rows
from engine.errors import Refusal

F = TypeVar("F", bound=forms.Form)


class DateInput(forms.DateInput):
    input_type = "date"


class TimeInput(forms.TimeInput):
    input_type = "time"


class _PageList(Rows):
    def url_for_result(self, result: Any) -> str:
        return str(result.get_absolute_url())


class PagedAdmin(RecordAdmin):
    """Lists open the record's own page, at the URL named `<app>_<model>_page`."""

    page_template: str

    def page_context(self, request: HttpRequest, record: Any) -> dict[str, Any]:
        raise NotImplementedError

    def page(self, request: HttpRequest, pk: int) -> HttpResponse:
        record = self.find(request, pk)
        context = self.record_context(request, record) | self.page_context(request, record)
        return render_page(self, request, self.page_template, context)

    def record_context(self, request: HttpRequest, record: Any) -> dict[str, Any]:
        may_edit = self.has_change_permission(request, record)
        return {"title": str(record), "original": record, "may_edit": may_edit}

    def get_urls(self) -> list[URLPattern]:
        return [route(self, "<int:pk>/", self.page, "page"), *super().get_urls()]

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> Any:
        return _PageList

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> HttpResponse:
        return redirect(obj)

    response_post_save_change = response_post_save_add


def route(
    admin: Any, pattern: str, view: Callable[..., HttpResponse], name: str, verb: str = "view"
) -> URLPattern:
    """An admin URL named `<app>_<model>_<name>`, for users who may `verb` the model."""
    app, model = admin.opts.app_label, admin.opts.model_name

    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if not request.user.has_perm(f"{app}.{verb}_{model}"):
            raise PermissionDenied
        try:
            return view(request, **kwargs)
        except Refusal as refusal:
            context = {"title": "That cannot be done", "refusal": refusal}
            page = render_page(admin, request, "audit/refusal.html", context)
            page.status_code = 422
            return page

    site: AdminSite = admin.admin_site
    return path(pattern, site.admin_view(guarded), name=f"{app}_{model}_{name}")


def form_page(
    admin: Any,
    request: HttpRequest,
    form: forms.Form,
    act: Callable[[dict[str, Any]], HttpResponse | dict[str, Any]],
    template: str,
    context: dict[str, Any],
) -> HttpResponse:
    """Act on a valid form. That gives a response, or more to show; a refusal goes on the form."""
    if form.is_valid():
        try:
            result = act(form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, str(refusal).splitlines())
        else:
            if isinstance(result, HttpResponse):
                return result
            context = {**context, **result}
    return render_page(admin, request, template, {**context, "form": form})


def posted(form: type[F], request: HttpRequest, **initial: Any) -> F:
    return form(request.POST, request.FILES) if request.method == "POST" else form(initial=initial)


def asked(form: type[F], request: HttpRequest, **defaults: Any) -> F:
    """A form that is read from the address, so that each answer has a URL."""
    return form(
        {**defaults, **{name: value for name, value in request.GET.dict().items() if value}}
    )
