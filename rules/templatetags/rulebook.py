from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django import template
from django.utils.safestring import SafeString, mark_safe

from blackline.compare import compare_lines
from blackline.html import lines_to_html
from blackline.lines import Line, split
from blackline.write import FORMATS
from engine.numbers import plain
from engine.runs import describe_strikes
from rules.models import RuleVersion

register = template.Library()


@register.simple_tag
def blackline_html(before: RuleVersion | None, after: RuleVersion) -> SafeString:
    return as_html(compare_lines(before.text if before else "", after.text))


@register.filter
def as_html(found: Iterable[Line] | str) -> SafeString:
    """Lines, or a rule's text, as paragraphs and tables."""
    found = map(Line.plain, split(found)) if isinstance(found, str) else found
    return mark_safe(lines_to_html(found))  # which escapes the text


@register.inclusion_tag("rules/downloads.html")
def blackline_downloads(url: str) -> dict[str, object]:
    return {"url": url, "formats": {name: label for name, (_, label) in FORMATS.items()}}


@register.filter
def exact(number: Decimal | None) -> str:
    return "" if number is None else plain(number)


@register.filter
def day(value: date | None) -> str:
    """With its weekday, which is how a wrong effective date gets noticed."""
    return f"{value:%a} {value.isoformat()}" if value else "Not given"


@register.filter
def as_runs(strikes: Iterable[Decimal]) -> str:
    return describe_strikes(strikes)
