"""Drafting a change to one rule."""

from typing import Any

from django.db import transaction

from filings.models import Amendment, Filing
from rules.models import Rule, RuleVersion
from rules.timeline import predecessor


@transaction.atomic
def amend(filing: Filing, rule: Rule, text: str | None, terms: Any = None) -> Amendment:
    """Set a draft's text and terms for a rule. Either, if None, stays as it was.

    The amendment starts from the version that now precedes the filing's trade date.
    """
    filing = Filing.objects.select_for_update().get(pk=filing.pk)
    amendment = filing.amendments.filter(rule=rule).first() or Amendment(filing=filing, rule=rule)
    amendment.require_unlocked()
    amendment.clean()
    amendment.before = predecessor(rule, filing.trade_date)
    if amendment.pk:
        version = amendment.after
    elif amendment.before:
        version = RuleVersion(rule=rule, text=amendment.before.text, terms=amendment.before.terms)
    else:
        version = RuleVersion(rule=rule)
    version.text = version.text if text is None else text
    version.terms = version.terms if terms is None else terms
    filing.stamp(version)
    version.full_clean(exclude=["trade_date"])
    version.save()
    amendment.after = version
    amendment.save()
    return amendment
