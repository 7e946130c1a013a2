"""The base of every list: it says what it is for, and what to do while it is empty."""

from collections.abc import Iterator
from typing import Any

from django.contrib.admin.templatetags.admin_list import items_for_result
from django.http import HttpRequest
from django.utils.html import format_html
from unfold.admin import ModelAdmin
from unfold.templatetags.unfold_list import result_headers
from unfold.views import ChangeList


class Rows(ChangeList):
    """Django's own cells. The theme's work out every heading again for each row."""

    def get_results(self, request: HttpRequest) -> None:
        """Counts once, where Django would count again for a total that is the same."""
        super().get_results(request)
        if not (self.query or self.get_filters_params()):
            self.full_result_count = self.result_count

    def headings(self) -> list[dict[str, Any]]:
        return list(result_headers(self))

    def rows(self) -> Iterator[Iterator[str]]:
        return (items_for_result(self, record, None) for record in self.result_list)


class ListAdmin(ModelAdmin):
    about: str
    when_empty = ""
    change_list_template = "audit/list.html"
    list_per_page = 20
    show_full_result_count = False

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> type[Rows]:
        return Rows

    def action_checkbox(self, record: Any) -> str:
        box = '<input type="checkbox" name="_selected_action" class="action-select" '
        return format_html(box + 'value="{}" aria-label="Select {}">', str(record.pk), record)
