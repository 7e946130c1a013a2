"""The base of every record's admin: locks, a reason for each change, and a read-only history."""

from collections.abc import Callable
from typing import Any

from django.apps import apps
from django.contrib import messages
from django.contrib.admin.utils import unquote
from django.core.exceptions import PermissionDenied
from django.db import connection, transaction
from django.db.models import ProtectedError, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.utils.text import capfirst

from audit.admin.forms import RecordForm
from audit.admin.history import timeline_page
from audit.admin.lists import ListAdmin
from audit.context import because
from audit.live.guard import is_live
from audit.live.operations import delete_records, save_record
from audit.models import Change
from audit.trail.timeline import history_of
from engine.errors import Refusal


class HistoryPage:
    """A mixin that gives the admin of any model with history a read-only History page."""

    def history_view(
        self: Any, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        if request.method not in {"GET", "HEAD"} or not self.has_view_permission(request):
            raise PermissionDenied
        if (record := self.get_object(request, unquote(object_id))) is None:
            raise Http404
        context = {"title": f"History of {record}", "original": record}
        return timeline_response(self, request, history_of(record), context)


class RecordAdmin(HistoryPage, ListAdmin):
    """The admin of a `Record`: it respects locks, asks for a reason and shows refusals."""

    form: type[RecordForm] = RecordForm
    # Fields of the form that are not the record's, and so are left off a read-only page.
    form_only_fields: tuple[str, ...] = ()
    view_on_site = False
    warn_unsaved_form = True
    change_form_outer_before_template = "audit/record_banner.html"
    change_form_before_template = "audit/seen.html"

    def get_object(self, request: HttpRequest, object_id: str, from_field: Any = None) -> Any:
        """Return the record, and lock its row if this request is a save.

        Two saves then take turns, so that the second sees the first.
        """
        record = super().get_object(request, object_id, from_field)
        if record and request.method == "POST" and connection.in_atomic_block:
            record.lock_row()
        return record

    def find(self, request: HttpRequest, pk: int) -> Any:
        """Return the record with this id, or raise 404."""
        return get_object_or_404(self.get_queryset(request), pk=pk)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        fields = [name for name in super().get_fields(request, obj) if name != "change_reason"]
        editable = obj is None or self.has_change_permission(request, obj)
        return [*fields, *self.form_only_fields, "change_reason"] if editable else fields

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return [*self.readonly_fields, *(obj.fixed_fields if obj else ())]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_change_permission(request, obj) and not (obj and obj.lock_reason())

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and not (obj and obj.lock_reason())

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        with because(request.POST.get("change_reason", "")):
            return _or_refusal(super().changeform_view, request, *args, **kwargs)

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> Any:
        record = context["original"]
        if record and self.has_change_permission(request, record):
            fields = [field.name for field in record._meta.concrete_fields]
            context["needs_second_person"] = record.bears_on_market(fields) and is_live(record)
        return super().render_change_form(request, context, *args, **kwargs)

    def response_action(self, request: HttpRequest, queryset: Any) -> Any:
        return _or_refusal(transaction.atomic(super().response_action), request, queryset)

    def return_to(self, record: Any) -> Any:
        """Return the record whose page to open after deleting this one, or None for the list."""
        return None

    def delete_view(self, request: HttpRequest, object_id: str, *args: Any) -> HttpResponse:
        record = self.get_object(request, unquote(object_id))
        owner = record and self.return_to(record)
        delete = super().delete_view

        def view(request: HttpRequest) -> HttpResponse:
            response: HttpResponse = delete(request, object_id, *args)
            return redirect(owner) if owner and response.status_code == 302 else response

        return _or_refusal(view, request)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """List what would be deleted, without the rows that only join two records."""
        deleted, counts, *rest = super().get_deleted_objects(objs, request)
        joins = [
            m._meta for m in apps.get_models(include_auto_created=True) if m._meta.auto_created
        ]
        for join in joins:
            counts.pop(join.verbose_name_plural, None)
        labels = tuple(f"{capfirst(join.verbose_name)}:" for join in joins)
        return _without(labels, deleted), counts, *rest

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        save_record(obj)

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        delete_records([obj])

    def delete_queryset(self, request: HttpRequest, queryset: Any) -> None:
        delete_records(list(queryset))


def _without(labels: tuple[str, ...], lines: list[Any]) -> list[Any]:
    """Return a nested list without the lines that start with one of these labels."""
    kept = (_without(labels, line) if isinstance(line, list) else line for line in lines)
    return [line for line in kept if line and not str(line).startswith(labels)]


def _or_refusal(
    view: Callable[..., HttpResponse], request: HttpRequest, *args: Any, **kwargs: Any
) -> HttpResponse:
    """Call a view, and if it refuses, reload the page with the refusal as a message.

    This covers what the page could not check first, such as a record that was locked a moment ago.
    """
    try:
        return view(request, *args, **kwargs)
    except (Refusal, ProtectedError) as refusal:
        messages.error(request, str(refusal.args[0]))
        return redirect(request.get_full_path())


def render_page(
    admin: Any, request: HttpRequest, template: str, context: dict[str, Any]
) -> HttpResponse:
    """Render a template as an admin page, with the site's navigation."""
    base = {**admin.admin_site.each_context(request), "opts": admin.opts}
    return TemplateResponse(request, template, {**base, **context})


def timeline_response(
    admin: Any, request: HttpRequest, changes: QuerySet[Change], context: dict[str, Any]
) -> HttpResponse:
    """Return the history page for these changes, or their export if the request asks for one."""
    if isinstance(found := timeline_page(request, changes), HttpResponse):
        return found
    return render_page(admin, request, "audit/history.html", context | found)
