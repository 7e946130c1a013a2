"""Template tags for a filing's threads of comments, and for a user's news."""

from typing import Any

from django import template
from django.utils.safestring import SafeString, mark_safe

from filings.models import Amendment, News
from filings.review.notifications import unread
from filings.review.places import Place, Places
from filings.review.reviewers import waiting_for
from filings.review.threads import Thread

register = template.Library()
_NEWS_SHOWN = 12


@register.filter
def place_in(amendment: Amendment, places: Places) -> Place | None:
    return places.of_rule(amendment.rule)


@register.filter
def at(threads: list[Thread], place: Place | None) -> list[Thread]:
    """Keep the threads of one place, in the order of their words. Those with none come last."""
    own = (thread for thread in threads if thread.place is place)
    return sorted(own, key=lambda thread: (not thread.found.places, thread.found.places[:1]))


@register.filter
def on_the_letter(threads: list[Thread], places: Places) -> list[Thread]:
    return [thread for place in places.letter.values() for thread in at(threads, place)]


@register.simple_tag
def commentable(place: Place, threads: list[Thread]) -> SafeString:
    """Render a place's text, with the passages of its unresolved threads marked."""
    passages = {t.comment.pk: t.found.places for t in at(threads, place) if not t.is_resolved}
    return mark_safe(place.text.as_html(passages))  # as_html escapes the text


@register.inclusion_tag("filings/review/news.html")
def review_news(user: Any, in_full: str = "") -> dict[str, Any]:
    """Show the reviews that a user owes and their unread news, in three queries at most.

    The news is cut short unless it is the section that `in_full` names.
    """
    others = unread(user).exclude(kind=News.ASKED)  # a request has its own card until it is met
    news = list(others if in_full == "news" else others[:_NEWS_SHOWN])
    more = others.count() - _NEWS_SHOWN if len(news) == _NEWS_SHOWN else 0
    return {"requests": waiting_for(user), "news": news, "more": more}
