"""A record's history page.

It replaces django-simple-history's admin, which saves whatever is posted to it, even by a user
who may only view.
"""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.safestring import mark_safe

from audit.history import FieldChange, describe
from blackline import compare
from blackline.html import to_html
from engine.terms import Terms

PAGE_SIZE = 25
_LONG_TEXT = 120


def history_page(request: HttpRequest, record: Any) -> dict[str, Any]:
    rows = record.history.select_related("history_user").order_by("-history_id")
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    entries = [
        (entry, [(c.model_field.verbose_name, _marked(c)) for c in entry.changes])
        for entry in map(describe, page)
    ]
    return {"title": "History", "original": record, "page": page, "entries": entries}


def _marked(change: FieldChange) -> str:
    return marked(*(_shown(change.model_field, value) for value in (change.old, change.new)))


def marked(old: str, new: str) -> str:
    if not old:
        return new
    if max(len(old), len(new)) > _LONG_TEXT:
        return mark_safe(to_html(compare(old, new)))  # to_html escapes the text
    return format_html("<del>{}</del> <ins>{}</ins>", old, new)


def _shown(field: Any, value: Any) -> str:
    if value is None:
        return ""
    if field.is_relation:
        ids = value if isinstance(value, list) else [value]
        found = field.related_model._default_manager.in_bulk(ids)
        return ", ".join(str(found.get(pk, "a deleted record")) for pk in ids)
    if field.name == "terms":
        return "\n".join(Terms.load(value).restate())
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return str(dict(field.flatchoices).get(value, value))
