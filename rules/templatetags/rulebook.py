"""Template tags and filters for rule text, blacklines, prices and dates."""

import re
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from html import escape

from django import template
from django.utils.safestring import SafeString, mark_safe

from blackline.html import lines_to_html
from blackline.lines import Line, split
from blackline.write import FORMATS
from engine.numbers import plain
from engine.runs import describe_strikes
from engine.terms import Terms
from rules.documents import rule_lines
from rules.models import Exchange, RuleVersion

register = template.Library()


@register.simple_tag
def blackline_html(before: RuleVersion | None, after: RuleVersion) -> SafeString:
    """Render the blackline between two versions, with the heading only if that was changed."""
    heading, *text = rule_lines(before, after)
    return as_html([heading, *text] if before and heading.changed else text)


@register.filter
def as_html(found: Iterable[Line] | str) -> SafeString:
    """Render blackline lines, or a rule's plain text, as paragraphs and tables."""
    found = map(Line.plain, split(found)) if isinstance(found, str) else found
    return mark_safe(lines_to_html(found))  # lines_to_html escapes the text


@register.filter
def highlight(html: SafeString, words: str) -> SafeString:
    """Mark the words in HTML that is already escaped, and leave its tags and entities whole."""
    if not (wanted := "|".join(re.escape(escape(word)) for word in words.split())):
        return html
    found = re.compile(rf"(?P<word>{wanted})|<[^>]*>|&#?\w+;", re.IGNORECASE)
    return mark_safe(found.sub(lambda m: f"<mark>{m[0]}</mark>" if m["word"] else m[0], html))


@register.inclusion_tag("rules/downloads.html")
def blackline_downloads(url: str) -> dict[str, object]:
    return {"url": url, "formats": {name: label for name, (_, label) in FORMATS.items()}}


@register.filter
def exact(number: Decimal | None) -> str:
    return "" if number is None else plain(number)


@register.filter
def day(value: date | None) -> str:
    """Format a date with its weekday, which helps a reader to notice a wrong effective date."""
    return f"{value:%a} {value.isoformat()}" if value else "Not given"


@register.filter
def date_at(exchange: Exchange, moment: datetime) -> date:
    """Return a moment's date at the exchange. The `date` filter would give the date in UTC."""
    return exchange.date_at(moment)


@register.filter
def as_runs(strikes: Iterable[Decimal | str]) -> str:
    return describe_strikes(map(Decimal, strikes))


@register.filter
def subjects(terms: Terms) -> list[str]:
    """Name the topics that terms state or leave to another rule, for any product."""
    names = [topic.topic for topic in terms.all_topics]
    names += [pointer.topic for part in terms.parts for pointer in part.elsewhere]
    return [name.capitalize() for name in dict.fromkeys(names)]


@register.filter
def page_numbers(pages: tuple[int, int] | None) -> range:
    """Return every page from a first to a last, or none if the file has no pages."""
    return range(pages[0], pages[1] + 1) if pages else range(0)
