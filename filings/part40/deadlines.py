"""Counting from receipt to effect, and back, under the regulation in force on the filing date."""

from dataclasses import dataclass, replace
from datetime import date, time, timedelta

from engine.business_days import DAY
from engine.errors import Refusal
from filings.part40.calendar import CLOSES, OPENS, cftc_calendar
from filings.part40.kinds import AMENDED_2024, TEN_DAYS_FROM, Kind

REVIEW_DAYS = 10
APPROVAL_PERIOD = timedelta(days=45)
STAY_PERIOD = timedelta(days=90)


@dataclass(frozen=True, slots=True)
class CountedDay:
    """`number` is None for a day that does not count, and `note` then says why."""

    date: date
    number: int | None
    note: str = ""


@dataclass(frozen=True, slots=True)
class Deadline:
    """The dates are None where a change may take effect before it is filed."""

    kind: Kind
    received: date
    lines: tuple[str, ...]
    review_ends: date | None = None
    earliest_effective: date | None = None
    # The same, on the strictest reading of "by the open of business".
    cautious_effective: date | None = None
    days: tuple[CountedDay, ...] = ()
    stay_ends: date | None = None
    # Counting back: the last day on which it may be received.
    file_by: date | None = None

    @property
    def explanation(self) -> str:
        return " ".join(self.lines)

    def saying(self, *lines: str) -> "Deadline":
        return replace(self, lines=(*self.lines, *lines))


def forward(kind: Kind, day: date, at: time | None = None, extended: bool = False) -> Deadline:
    """Received on `day`, at a Washington time if that is known: effective when?"""
    cftc_calendar().require(day)
    match kind.timing:
        case "ten days" if day >= TEN_DAYS_FROM:
            return _ten_days(kind, day, at)
        case "ten days":
            then = f"Before {TEN_DAYS_FROM} there was no ten-day review."
            return _day_before(kind, day, at).saying(then)
        case "day before":
            return _day_before(kind, day, at)
        case "45 days":
            return _approval(kind, day, at, extended)
        case "on filing":
            line = "The delisting of a product with no open interest is effective on filing."
            return Deadline(kind, day, (line,), day, day, day)
        case "emergency":
            line = (
                "An emergency rule has no review. It is filed before it takes effect if "
                "practicable, and otherwise within 24 hours."
            )
            return Deadline(kind, day, (line,))
    monday = monday_of(day) - 7 * DAY
    line = (
        "A weekly notice has no review: it follows the changes. This one covers those made "
        f"effective from {_day(monday)} through {_day(monday + 6 * DAY)}."
    )
    return Deadline(kind, day, (line,))


def backward(kind: Kind, effective: date, extended: bool = False) -> Deadline:
    """To take effect on a day: file by when?"""
    calendar = cftc_calendar()
    calendar.require(effective)
    if kind.timing == "weekly":
        day = weekly_notice_due(effective)
        line = f"A change effective on {_day(effective)} goes in the notice due by {_day(day)}."
    elif kind.timing == "emergency":
        day = effective + DAY
        line = f"File before it takes effect, and at the latest within 24 hours, on {_day(day)}."
    else:
        day = calendar.on_or_before(effective)
        while (forward(kind, day, OPENS, extended).earliest_effective or day) > effective:
            day = calendar.shift(day, -1)
        late = forward(kind, day, CLOSES, extended)
        hour = OPENS if (late.earliest_effective or day) > effective else CLOSES
        line = f"To take effect on {_day(effective)}, it is due by {hour:%H:%M} on {_day(day)}."
        if hour == CLOSES and (late.cautious_effective or day) > effective:
            line += (
                f" To be safe, have it received by {OPENS:%H:%M}, or on the business day before."
            )
    found = forward(kind, day, OPENS, extended)
    return replace(found, file_by=day, lines=(line, *found.lines))


def amended(pending: Deadline, day: date, at: time | None, requested: bool) -> Deadline:
    """A substantive amendment to a certification that is still under review."""
    if not (pending.kind.timing == "ten days" and pending.review_ends):
        raise Refusal(f"Only a rule certification's review restarts, not a {pending.kind.name}'s.")
    if not pending.received <= day <= pending.review_ends:
        raise Refusal(f"It is pending only from {pending.received} through {pending.review_ends}.")
    if day < AMENDED_2024:
        return pending.saying(f"Before {AMENDED_2024}, an amendment did not restart the review.")
    if requested:
        return pending.saying("The CFTC asked for the amendment, so the review does not restart.")
    again = forward(pending.kind, day, at)
    return replace(again, lines=("The amendment restarts the review.", *again.lines))


def stayed(pending: Deadline, day: date) -> Deadline:
    if not (pending.kind.timing == "ten days" and pending.review_ends):
        raise Refusal(f"The CFTC stays a rule certification, not a {pending.kind.name}.")
    cftc_calendar().require(day)
    ends = day + STAY_PERIOD
    line = (
        f"The stay of {_day(day)} runs for 90 days, 30 of them for comment, to {_day(ends)}. "
        "The CFTC may lift it early, or object."
    )
    dates = {"earliest_effective": ends, "cautious_effective": ends, "stay_ends": ends}
    return replace(pending.saying(line), **dates)  # type: ignore[arg-type]


def monday_of(day: date) -> date:
    return day - day.weekday() * DAY


def weekly_notice_due(effective: date) -> date:
    """The last business day of the following week. The regulation names no day."""
    return cftc_calendar().on_or_before(monday_of(effective) + 11 * DAY)


def _day(day: date) -> str:
    return f"{day:%a} {day}"


def _receipt(day: date, at: time | None) -> tuple[date, str]:
    """Day 0, and the words for it."""
    if at and at > CLOSES and cftc_calendar().is_open(day):
        start = cftc_calendar().shift(day, 1)
        return start, f"Receipt after {CLOSES:%H:%M} counts from {_day(start)}, which is day 0."
    return day, f"Receipt on {_day(day)} is day 0."


def _next_opening(day: date, at: time | None) -> date:
    """The first business day by whose open the filing is known to have been received."""
    calendar = cftc_calendar()
    return day if at and at <= OPENS and calendar.is_open(day) else calendar.shift(day, 1)


def _count(start: date, end: date) -> tuple[CountedDay, ...]:
    calendar, days, number = cftc_calendar(), [CountedDay(start, 0, "Receipt")], 0
    for day in (start + n * DAY for n in range(1, (end - start).days + 1)):
        if calendar.is_open(day):
            days.append(CountedDay(day, number := number + 1))
        else:
            days.append(CountedDay(day, None, calendar.holidays.get(day, "Weekend")))
    return tuple(days)


def _ten_days(kind: Kind, day: date, at: time | None) -> Deadline:
    start, receipt = _receipt(day, at)
    ends, cautious = (
        cftc_calendar().shift(d, REVIEW_DAYS) for d in (start, _next_opening(day, at))
    )
    days = _count(start, ends)
    skipped = [f"{d.note} ({d.date})" for d in days if d.number is None and d.date.weekday() < 5]
    lines = [receipt, f"The review runs for 10 CFTC business days, and ends on {_day(ends)}."]
    if skipped:
        lines.append(f"Not counted: weekends, {', '.join(skipped)}.")
    if cautious > ends:
        lines.append(
            "40.6(a)(3) asks for receipt by the open of business 10 business days ahead. "
            f"Unless it is received by {OPENS:%H:%M} on a business day, the cautious date is "
            f"{_day(cautious)}."
        )
    return Deadline(kind, day, tuple(lines), ends, ends, cautious, days)


def _day_before(kind: Kind, day: date, at: time | None) -> Deadline:
    start, cautious = _next_opening(day, at or OPENS), _next_opening(day, at)
    ends = cftc_calendar().shift(start, 1)
    lines = [
        f"A {kind.name} is due by the open of business on the business day before it takes effect.",
        f"It is in hand at {OPENS:%H:%M} on {_day(start)}, so it may govern from {_day(ends)}.",
    ]
    if cautious > start:
        lines.append(f"If it is received after {OPENS:%H:%M}, it loses a business day.")
    days = _count(start, ends)
    return Deadline(kind, day, tuple(lines), ends, start + DAY, cautious + DAY, days)


def _approval(kind: Kind, day: date, at: time | None, extended: bool) -> Deadline:
    start, receipt = _receipt(day, at)
    ends = start + APPROVAL_PERIOD
    lines = [receipt, f"The review runs for 45 calendar days, to {_day(ends)}."]
    days = [CountedDay(start, 0, "Receipt"), CountedDay(ends, 45)]
    if not cftc_calendar().is_open(ends):
        if day >= AMENDED_2024:
            days.append(
                CountedDay(ends := cftc_calendar().on_or_after(ends), None, "Rolled forward")
            )
            lines.append(f"That is not a business day, so it rolls forward to {_day(ends)}.")
        else:
            lines.append(f"Before {AMENDED_2024} it did not roll forward to a business day.")
    if extended:
        days.append(CountedDay(ends := ends + APPROVAL_PERIOD, 90, "Extended"))
        lines.append(f"Extended by 45 days, it ends on {_day(ends)}.")
    else:
        lines.append("The CFTC may extend it by 45 days, or for longer by agreement.")
    return Deadline(kind, day, tuple(lines), ends, ends, ends, tuple(days))
