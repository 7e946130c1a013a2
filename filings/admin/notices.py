from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from audit.admin.pages import PagedAdmin
from filings.models import Notice


@admin.register(Notice)
class NoticeAdmin(PagedAdmin):
    list_display = ["__str__", "subject", "issued_on"]
    list_filter = ["exchange"]
    list_select_related = ["exchange"]
    search_fields = ["number", "subject"]
    autocomplete_fields = ["filings"]
    fields = ["exchange", "number", "issued_on", "subject", "filings", "text"]
    list_before_template = "filings/filing_tools.html"
    page_template = "filings/notice.html"

    def page_context(self, request: HttpRequest, record: Notice) -> dict[str, Any]:
        return {"notice": record}
