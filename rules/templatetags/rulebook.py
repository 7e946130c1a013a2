from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django import template
from django.utils.safestring import SafeString, mark_safe

from blackline.html import to_html
from engine.numbers import plain
from engine.runs import describe_strikes
from rules.models import RuleVersion
from rules.timeline import blackline

register = template.Library()


@register.simple_tag
def blackline_html(before: RuleVersion | None, after: RuleVersion) -> SafeString:
    return mark_safe(to_html(blackline(before, after)))  # to_html escapes the text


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
