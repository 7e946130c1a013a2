"""The matters that need someone's attention, for the home page, the API and reminder emails."""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from itertools import islice
from typing import Any

from django.db.models import Count, F, Max, Q, QuerySet, Window
from django.urls import reverse

from audit.access.roles import REVIEW
from contracts.models import HeldPrice, Listing
from engine.errors import Refusal
from engine.text import counted
from filings.checks import overtaken
from filings.checks.context import CheckContext
from filings.drafting.dependence import out_of_turn
from filings.lifecycle import EDIT, FILE
from filings.models import UNFILED, Amendment, ChangeRequest, Filing, RequestStatus, Status
from filings.models.filing import STARTS_ON
from filings.part40.kinds import EMERGENCY
from filings.regulation.timing import last_day_to_file, review_of
from filings.regulation.weekly_notice import weeks_owed
from filings.reports.faulty_rules import surveys
from rules.models import RuleVersion, Standing

SECTIONS = {
    "emergency": "Emergency changes",
    "public_site": "Public site",
    "review": "My reviews",
    "change_request": "Change requests",
    "deadline": "Deadlines to file or adopt",
    "overtaken": "Affected by another filing on the same rule",
    "review_ends": "Review periods ending",
    "effect": "About to take effect",
    "weekly": "Weekly notices owed",
    "text_and_terms": "Rules whose text and terms disagree",
    "listing": "Listing problems",
}
# How far ahead the home page looks, and how near a day must be for an email.
HORIZON, SOON = timedelta(days=45), timedelta(days=5)
# Long enough to cover an extended review of a request for approval (90 days). It is also the
# longest that an overdue deadline stays on the page.
_QUARTER = timedelta(days=100)
# How many new or changed rules of an exchange a page stops to read, which takes under a second.
_READ_AT_A_TIME = 200


@dataclass(frozen=True)
class Item:
    """One matter that needs attention.

    `key` identifies the matter. A user is emailed once for each key.
    """

    section: str
    key: str
    exchange_id: int
    title: str
    detail: str
    url: str
    day: date | None = None
    # The item is for the users who have `permission`, except those whose ids are in `not_for`.
    permission: str = EDIT
    not_for: set[int] = field(default_factory=set)
    # How many more of its kind follow it, and were left out of a list that was cut short.
    left_out: int = 0

    def is_urgent(self, today: date) -> bool:
        """Tell whether to email the item now: it has no date, or its date is near or past."""
        return self.day is None or self.day <= today + SOON

    def is_for(self, user: Any) -> bool:
        return user.has_perm(self.permission) and user.pk not in self.not_for


# The apps above add functions here, which yield their own matters for a day.
OTHER_SOURCES: list[Callable[[date], Iterable[Item]]] = []


def needs_attention(today: date, most_listings: int | None = None) -> list[Item]:
    """Return every matter that needs attention, whoever it is for.

    Change requests come first, then filings by date, then faulty rules and listing problems.
    `most_listings` limits each of the last two, and how many unchecked rules are read on the way.
    The last item before a cut counts the rest in `left_out`.
    """
    filings = Filing.objects.select_related("exchange").annotate(start=STARTS_ON).order_by()
    sources = (_reviews, _deadlines, _overtaken, _pending, _weekly)
    items = [item for source in sources for item in source(filings, today)]
    items.sort(key=lambda item: item.day or date.min)
    return [
        *_change_requests(today),
        *items,
        *_rules(today, most_listings),
        *_listings(most_listings),
        *(item for source in OTHER_SOURCES for item in source(today)),
    ]


def shown_to(user: Any, items: list[Item]) -> list[Item]:
    """Return the items that a user sees: all of them except other people's reviews."""
    return [item for item in items if item.section != "review" or item.is_for(user)]


def _about(filing: Filing, section: str, key: object, detail: str, **more: Any) -> Item:
    """Build an item about a filing."""
    title = f"{filing}: {filing.subject}"
    more.setdefault("url", filing.get_absolute_url())
    return Item(section, f"{section}:{filing.pk}:{key}", filing.exchange_id, title, detail, **more)


def _reviews(filings: QuerySet[Any], today: date) -> Iterator[Item]:
    waiting = filings.filter(status__in=[Status.IN_REVIEW, Status.APPROVED])
    for filing in waiting.annotate(step=Max("steps")):
        if filing.status == Status.APPROVED:
            yield _about(
                filing, "review", filing.step, "Approved, and ready to file.", permission=FILE
            )
        else:
            who = {"permission": FILE, "not_for": filing.author_ids}
            yield _about(filing, "review", filing.step, "It awaits approval.", **who)


def _change_requests(today: date) -> Iterator[Item]:
    recent = datetime.combine(today - HORIZON, time.min, UTC)
    waiting = Q(status__in=[RequestStatus.PENDING, RequestStatus.EMERGENCY])
    declined = Q(status=RequestStatus.NOT_RATIFIED, decided_at__gte=recent)
    requests = ChangeRequest.objects.filter(waiting | declined).defer("preview", "arguments")
    for request in requests.select_related("author", "emergency_by", "decided_by").order_by("pk"):
        section = "emergency"
        who: dict[str, Any] = {"permission": REVIEW}
        if request.status == RequestStatus.PENDING:
            section, who = (
                "change_request",
                {"permission": FILE, "not_for": request.first_person_ids},
            )
            detail = f"{request.author} asks for approval: {request.reason}"
        elif request.status == RequestStatus.EMERGENCY:
            detail = (
                f"{request.emergency_by} applied it with no second person, and it awaits "
                f"ratification: {request.emergency_reason}"
            )
        elif request.overwritten_by():
            continue
        else:
            detail = f"{request.decided_by} declined to ratify it. It stands until it is undone."
        key, title = f"{section}:{request.pk}:{request.status}", f"{request}: {request.title}"
        yield Item(
            section, key, request.exchange_id, title, detail, request.get_absolute_url(), **who
        )


def _deadlines(filings: QuerySet[Any], today: date) -> Iterator[Item]:
    span = (today - _QUARTER, today + _QUARTER + HORIZON)
    for filing in filings.filter(status__in=UNFILED, start__range=span):
        if not (found := last_day_to_file(filing, today)):
            continue
        # Nothing is sent in advance under 40.6(d) or (e), but the change must be adopted in time.
        day = min(found.file_by or filing.start, filing.start)
        if day <= today + HORIZON:
            action = "File by" if found.kind.is_submitted else "Adopt by"
            verb = "It was due on" if day < today else action
            detail = f"{verb} {day:%a} {day} to take effect on {filing.start}."
            yield _about(filing, "deadline", day, detail, day=day)


def _overtaken(filings: QuerySet[Any], today: date) -> Iterator[Item]:
    """Yield the unaccepted findings of filings whose starting version has moved or gone."""
    # Use a subquery. With a join, SQLite would start by scanning every filing ever filed.
    versions = RuleVersion.objects.filter(trade_date__gte=today - _QUARTER)
    recent = out_of_turn(Amendment.objects.filter(after__in=versions))
    moved = Q(before__standing=Standing.SET_ASIDE) | Q(
        before__trade_date__gt=F("filing__trade_date")
    )
    drafts = Amendment.objects.filter(moved, filing__status__in=UNFILED)
    doubtful = Q(pk__in=recent.values("filing")) | Q(pk__in=drafts.values("filing"))
    for filing in filings.filter(doubtful):
        accepted = set(filing.acceptances.values_list("key", flat=True))
        url = reverse("admin:filings_filing_checks", args=[filing.pk])
        for finding in overtaken.check(CheckContext(filing, today)):
            if finding.key not in accepted:
                yield _about(filing, "overtaken", finding.key, str(finding), url=url)


def _pending(filings: QuerySet[Any], today: date) -> Iterator[Item]:
    """Yield the stays, review periods and effective dates of filings that have been filed."""
    coming = Q(status=Status.FILED, start__range=(today, today + _QUARTER + HORIZON))
    # An emergency rule is in effect while it is reviewed.
    reviewed = Q(status=Status.FILED, kind=EMERGENCY.code, filed_on__gte=today - HORIZON)
    for filing in filings.filter(coming | reviewed | Q(status=Status.STAYED)):
        try:
            review = review_of(filing, today)
        except Refusal:
            review = None
        if filing.status == Status.STAYED:
            ends = review.stay_ends if review else None
            detail = f"Stayed{f' until {ends}' if ends else ''}. Record the outcome."
            yield _about(filing, "review_ends", f"stay:{ends}", detail, day=ends)
            continue
        if review and review.review_ends and today <= review.review_ends <= today + HORIZON:
            ends = review.review_ends
            yield _about(
                filing, "review_ends", ends, f"Its review ends on {ends:%a} {ends}.", day=ends
            )
        if (day := filing.start) and today <= day <= today + HORIZON:
            trade = (
                f", for trade date {filing.trade_date}"
                if filing.trade_date not in (None, day)
                else ""
            )
            yield _about(filing, "effect", day, f"Effective {day:%a} {day}{trade}.", day=day)


def _weekly(filings: QuerySet[Any], today: date) -> Iterator[Item]:
    for week in weeks_owed(filings, today):
        yield Item(
            "weekly",
            f"weekly:{week.exchange.pk}:{week.monday}:{week.filings[-1].pk}",
            week.exchange.pk,
            f"{week.exchange}, week of {week.monday}",
            f"{counted(len(week.filings), 'change')} to report by {week.due_on:%a} {week.due_on}.",
            reverse("admin:filings_weeklynotice_compile", args=[week.exchange.pk, week.monday]),
            week.due_on,
        )


def _rules(today: date, most: int | None) -> Iterator[Item]:
    """Yield the rules, in force or to come, whose terms are not what their words say."""
    for survey in surveys(today, most and _READ_AT_A_TIME):
        exchange = survey.exchange
        if survey.pending:
            title = f"{exchange}: {counted(survey.pending, 'rule')} not yet checked"
            detail = "The worker checks them within a few minutes, and each visit here checks some."
            key, url = f"text_and_terms:{exchange}", exchange.get_absolute_url()
            yield Item("text_and_terms", key, exchange.pk, title, detail, url)
        for count, (version, findings) in enumerate(islice(survey.faulty(), most), 1):
            keys = hashlib.sha256(" ".join(f.key for f in findings).encode()).hexdigest()[:16]
            key, url = f"text_and_terms:{version.pk}:{keys}", version.get_absolute_url()
            detail = " ".join(f"{finding.place}: {finding.message}" for finding in findings[:3])
            detail += f" And {len(findings) - 3} more." * (len(findings) > 3)
            rest = survey.count_faulty() - count if count == most else 0
            yield Item("text_and_terms", key, exchange.pk, str(version), detail, url, left_out=rest)


def _listings(most: int | None) -> Iterator[Item]:
    held = HeldPrice.objects.values("future__exchange", "future__exchange__code").order_by()
    for row in held.annotate(count=Count("pk"), last=Max("pk")):
        title = f"{row['future__exchange__code']}: {counted(row['count'], 'price')} held"
        detail = "No strikes are listed from a held price until it is confirmed."
        url = reverse("admin:contracts_heldprice_changelist")
        yield Item("listing", f"held:{row['last']}", row["future__exchange"], title, detail, url)
    troubled = Listing.objects.exclude(problem="", flagged=0).select_related("product__chapter")
    listings = troubled.annotate(total=Window(Count("pk"))).order_by("-problem", "pk")
    for count, listing in enumerate(listings[:most], 1):
        product = listing.product
        flagged = f"{counted(listing.flagged, 'month')} flagged since {listing.flagged_since}."
        # Drop the digits: a problem's message may include the date, and the same problem must
        # have the same key the next day.
        undated = "".join(c for c in listing.problem if not c.isdigit())
        words = undated or str(listing.flagged_since)
        key = f"listing:{product.pk}:{hashlib.sha256(words.encode()).hexdigest()[:16]}"
        detail, url = listing.problem or flagged, product.get_absolute_url()
        exchange_id = product.chapter.exchange_id
        rest = listing.total - count if count == most else 0
        yield Item("listing", key, exchange_id, str(product), detail, url, left_out=rest)
