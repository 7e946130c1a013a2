from functools import partial
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import URLPattern
from django.utils import timezone

from audit.admin.pages import PagedAdmin, route
from engine.errors import NotInForce
from rules.admin.documents import compare_files
from rules.admin.forms import KnownDayForm
from rules.admin.importing import upload_rules
from rules.admin.rulebook import rulebook_page
from rules.admin.uploads import picture
from rules.models import Chapter, Rule
from rules.models.rule import in_order
from rules.number_order import by_number, rules_by_number
from rules.point_in_time import version_known
from rules.timeline import timeline


@admin.register(Chapter)
class ChapterAdmin(PagedAdmin):
    about = "The parts of each rulebook. A product takes its terms from its chapter."
    when_empty = "Import a rulebook under Rules, and its chapters appear here."
    list_display = ["reference", "title"]
    list_display_links = list_display
    list_filter = ["exchange"]
    search_fields = ["key", "title"]
    ordering = ["exchange__code", *by_number("number")]
    fields = ["exchange", "number", "title"]
    page_template = "rules/chapter.html"

    def page_context(self, request: HttpRequest, record: Chapter) -> dict[str, Any]:
        return {
            "chapter": record,
            "rules": sorted(record.rules.all(), key=lambda r: in_order(r.number)),
        }


@admin.register(Rule)
class RuleAdmin(PagedAdmin):
    about = "Open a rule to read it on any date, see its timeline, or amend it."
    when_empty = "Add an exchange, then import its rulebook."
    list_display = ["reference", "title", "chapter"]
    list_display_links = ["reference", "title"]
    list_filter = ["chapter__exchange"]
    search_fields = ["key", "title", "chapter__title"]
    ordering = rules_by_number()
    autocomplete_fields = ["chapter"]
    fields = ["chapter", "number", "title"]
    page_template = "rules/rule.html"
    list_before_template = "rules/rule_tools.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Rule]:
        return Rule.objects.select_related("chapter__exchange")

    def get_urls(self) -> list[URLPattern]:
        return [
            route(self, "import/", partial(upload_rules, self), "import", "add"),
            route(self, "import/picture/", picture, "picture"),
            route(self, "rulebook/", partial(rulebook_page, self), "rulebook"),
            route(self, "compare/", partial(compare_files, self), "compare"),
            *super().get_urls(),
        ]

    def page_context(self, request: HttpRequest, record: Rule) -> dict[str, Any]:
        form, on = KnownDayForm.asked(request, record.exchange)
        today = record.exchange.date_at(timezone.now())
        context = {"rule": record, "form": form, "on": on, "timeline": timeline(record, today)}
        context["known_at"] = known_at = record.exchange.moment(form.cleaned_data.get("known_at"))
        try:
            return {**context, "version": on and version_known(record, on, known_at)}
        except NotInForce as refusal:
            return {**context, "refusal": refusal}
