"""The admin's menu."""

from functools import cache, lru_cache
from typing import Any, NamedTuple

from django.template import Library
from django.template.loader import render_to_string
from django.urls import reverse

register = Library()


class Item(NamedTuple):
    title: str
    icon: str
    route: str
    permission: str = ""


def _page(title: str, icon: str, model: str, page: str = "changelist") -> Item:
    app, name = model.split(".")
    return Item(title, icon, f"admin:{app}_{name}_{page}", f"{app}.view_{name}")


MENU = {
    "Filings": [
        _page("Filings", "gavel", "filings.filing"),
        _page("Register", "table_view", "filings.filing", "register"),
        _page("Change requests", "approval", "filings.changerequest"),
        _page("Notices", "campaign", "filings.notice"),
        _page("Weekly notices", "date_range", "filings.weeklynotice"),
        _page("Public site", "public", "publishing.posting"),
        _page("Standard paragraphs", "notes", "filings.standardparagraphs"),
        _page("Word templates", "description", "filings.wordtemplate"),
        _page("Deadlines", "hourglass_top", "filings.filing", "calculator"),
        _page("Federal closures", "domain_disabled", "filings.federalclosure"),
        _page("Dormancy", "bedtime", "filings.filing", "dormancy"),
    ],
    "Rulebook": [
        _page("On any date", "auto_stories", "rules.rule", "rulebook"),
        _page("Rules", "article", "rules.rule"),
        _page("Chapters", "menu_book", "rules.chapter"),
        _page("Readings", "rule", "rules.reading"),
        _page("Exchanges", "account_balance", "rules.exchange"),
        _page("Holidays", "event_busy", "rules.holiday"),
        _page("Other calendars", "edit_calendar", "rules.namedcalendar"),
    ],
    "Market": [
        _page("Products", "stacked_bar_chart", "contracts.product"),
        _page("Futures", "timeline", "contracts.future"),
        _page("Expiries", "event_upcoming", "contracts.product", "expiries"),
        _page("Listings", "checklist", "contracts.listing"),
        _page("Exchange actions", "bolt", "contracts.exchangeaction"),
        _page("Prices", "payments", "contracts.price"),
    ],
    "Record and access": [
        _page("Audit trail", "history", "audit.change"),
        _page("Users", "person", "auth.user"),
        _page("API tokens", "key", "audit.token"),
        _page("Webhooks", "webhook", "feeds.webhook"),
        _page("Deliveries", "outbox", "feeds.delivery"),
        _page("Calendar links", "calendar_month", "filings.calendarlink"),
        Item("Status", "monitor_heart", "admin:status"),
        Item("API reference", "api", "api-reference"),
    ],
}


@register.simple_tag
def menu(request: Any) -> str:
    """Draw the pages that the user may open, and mark the one that the request is in."""
    allowed = [
        item for item in _links() if not item.permission or request.user.has_perm(item.permission)
    ]
    around = [item for item in allowed if request.path.startswith(_links()[item])]
    return _drawn(frozenset(allowed), max(around, key=_links().__getitem__, default=None))


@cache
def _links() -> dict[Item, str]:
    return {item: reverse(item.route) for items in MENU.values() for item in items}


# Drawing it is a quarter of the work of most pages, and there are few different menus.
@lru_cache(maxsize=256)
def _drawn(allowed: frozenset[Item], current: Item | None) -> str:
    def entry(item: Item) -> dict[str, object]:
        state = {"has_permission": item in allowed, "active": item == current}
        return {"title": item.title, "icon": item.icon, "link": _links()[item], **state}

    groups = [{"title": title, "items": list(map(entry, items))} for title, items in MENU.items()]
    return render_to_string("unfold/helpers/app_list.html", {"sidebar_navigation": groups})
