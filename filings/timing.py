"""One filing's kind and deadlines."""

from dataclasses import replace
from datetime import date

from django.db.models import Sum

from contracts.models import Product
from filings.models import Filing, ProductChange, Status
from filings.part40 import deadlines, kinds
from filings.part40.deadlines import Deadline


def open_interest(product: Product, on: date) -> int | None:
    """On the latest day with a figure. None if there is no figure at all."""
    figures = product.activity.filter(date__lte=on)
    latest = figures.order_by("date").values_list("date", flat=True).last()
    return (
        figures.filter(date=latest).aggregate(sum=Sum("open_interest"))["sum"] if latest else None
    )


def changes_others(filing: Filing) -> bool:
    """It amends a rule that is not solely about the products that it names."""
    named = filing.products.all()
    elsewhere = filing.amendments.exclude(rule__chapter__in=named.values("chapter"))
    return elsewhere.exists() or filing.affected_products().exclude(pk__in=named).exists()


def delists_only(filing: Filing, on: date) -> bool:
    """It delists products that have no open interest, and changes no rule but by repeal."""
    return (
        filing.product_change == ProductChange.DELISTS
        and not filing.amendments.filter(after__repealed=False).exists()
        and not changes_others(filing)
        and not any(open_interest(product, on) for product in filing.products.all())
    )


def filing_day(filing: Filing, today: date) -> date:
    """When it was filed, or the first day on which it still can be."""
    return max(filing.filed_on or today, today) if filing.is_draft else filing.filed_on or today


def kind_of(filing: Filing, today: date) -> kinds.Kind | None:
    try:
        return kinds.kind_of(
            filing.regulation.lower().replace("delist", ""),
            delists_only(filing, filing_day(filing, today)),
        )
    except kinds.UnknownRegulation:
        return None


def keeps_review(filing: Filing) -> bool:
    """Only the review of a filing that is pending, and has not been stayed, can run on."""
    old = filing.replaces
    pending = old and old.status == (Status.FILED if filing.is_draft else Status.REPLACED)
    return bool(filing.keeps_review and pending)


def review_of(filing: Filing, today: date) -> Deadline | None:
    if (kind := kind_of(filing, today)) is None:
        return None
    day = filing_day(filing, today)
    at = filing.received_at if day == filing.filed_on else None
    extended = not filing.is_draft and filing.steps.filter(kind="extend").exists()
    found = deadlines.forward(kind, day, at, extended)
    if (old := filing.replaces) and keeps_review(filing) and (kept := review_of(old, today)):
        # Whatever it keeps, it cannot take effect before it is filed.
        earliest = max(kept.earliest_effective or day, day)
        cautious = max(kept.cautious_effective or day, day)
        found = replace(kept, earliest_effective=earliest, cautious_effective=cautious)
        found = found.saying(f"That is the review of {old}, which this does not restart.")
    stay = filing.steps.filter(kind="stay").last() if filing.status == Status.STAYED else None
    return (
        deadlines.stayed(found, stay.on)
        if stay and stay.on and kind.timing == "ten days"
        else found
    )


def last_day_to_file(filing: Filing, today: date) -> Deadline | None:
    kind = kind_of(filing, today)
    return deadlines.backward(kind, filing.starts_on) if kind and filing.starts_on else None
