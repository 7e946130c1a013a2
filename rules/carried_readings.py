"""Carrying a version's readings over to the next, for as long as their words are unchanged.

Each version has its own copy of a reading. A copy that nobody has edited follows the text: it goes
when its words change, and returns with them. A reading that a person wrote is never removed.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from urllib.parse import urlencode

from audit.context import because, current_reason
from blackline.outline import without_labels
from rules.models import Reading, RuleVersion, Standing
from rules.reading_fit import Fit, fits

_CONTENT = ("place", "fault", "choice", "reason", "price", "through_price", "use_paragraph")
_suspended: ContextVar[bool] = ContextVar("carrying_suspended", default=False)


@dataclass(frozen=True, slots=True)
class ReadingNote:
    """Something that a drafter should know about a reading, such as that it was left behind."""

    message: str
    # The reading as it would be on the new version, if it is not there.
    copy: Reading | None = None

    def __str__(self) -> str:
        return self.message

    @property
    def copy_query(self) -> str:
        """The query string that opens the form for a new reading with this one filled in."""
        if self.copy is None:
            return ""
        values = {name: value for name in _CONTENT if (value := getattr(self.copy, name))}
        return urlencode({"version": self.copy.version_id, **values})


@contextmanager
def readings_given() -> Iterator[None]:
    """Carry no reading over in this block, because the caller gives the versions their own."""
    token = _suspended.set(True)
    try:
        yield
    finally:
        _suspended.reset(token)


def earlier_version(version: RuleVersion) -> RuleVersion | None:
    """Return the governing version that a baseline takes over from."""
    earlier = version.rule.versions.governing().exclude(pk=version.pk)
    return earlier.filter(trade_date__lt=version.trade_date).last() if version.trade_date else None


def carry_readings(
    version: RuleVersion,
    source: RuleVersion | None,
    was: RuleVersion | None = None,
    was_from: RuleVersion | None = None,
) -> None:
    """Give a saved version each reading of `source` whose words it keeps.

    For a version that has just been edited, `was` is how it stood, and `was_from` its source then.
    """
    if _suspended.get():
        return
    present, offered = list(version.readings.all()), passing(source, version)
    if not (present or offered):
        return
    earlier = passing(was_from, was) if was else []
    copies = [r for r in present if r.carried_over and _content(r) in map(_content, earlier)]
    # One that fitted before, and has been here, was deleted or rewritten on purpose.
    been_here = set(map(_gist, Reading.history.filter(version=version.pk)))
    declined = (set(map(_gist, earlier)) & been_here) - set(map(_gist, copies))
    offered = [copy for copy in offered if _gist(copy) not in declined]
    with because(current_reason() or "A reading carries over while its words are unchanged."):
        if was:
            others = [reading for reading in present if reading not in copies]
            for stale in (r for r in copies if _content(r) not in map(_content, offered)):
                stale.delete()
            _follow_text(others, was, version)
        for copy in offered:
            if not any(_clash(copy, other) for other in version.readings.all()):
                copy.save()


def yet_to_carry(version: RuleVersion, source: RuleVersion | None) -> list[Reading]:
    """Return a copy of each reading that would carry over to a version, and that it lacks.

    The readings of both are taken from their `known_readings`, so neither need be saved.
    """
    present = list(version.known_readings)
    own = len(present)
    for fit in _fitted(source.known_readings, source, version) if source else ():
        if not (fit.obstacle or any(_clash(fit.copy, other) for other in present)):
            present.append(fit.copy)
    return present[own:]


def passing(source: RuleVersion | None, version: RuleVersion) -> list[Reading]:
    """Return an unsaved copy of each reading of `source` that fits `version`."""
    return [fit.copy for fit in _tried(source, version) if not fit.obstacle]


def notes_on_readings(version: RuleVersion, source: RuleVersion | None) -> list[ReadingNote]:
    """Say which readings of `source` a version lacks, and which of its own need another look."""
    if version.repealed:
        return []
    present, notes = list(version.readings.all()), []
    for fit in _tried(source, version):
        name = f"The reading of {fit.original.place}"
        # Another that was carried over may have moved to its label, and is no stand-in for it.
        others = (other for other in present if not (fit.obstacle and other.carried_over))
        here = next((other for other in others if _clash(fit.copy, other)), None)
        if here is None and fit.obstacle:
            notes.append(ReadingNote(f"{name} does not carry over: {fit.obstacle}.", fit.copy))
        elif here is None:
            message = f"{name} is not on this version, though its words are unchanged."
            notes.append(ReadingNote(message, fit.copy))
        elif fit.choice_reworded and _content(here) == _content(fit.copy):
            chosen = f"the paragraph that it chooses, {here.use_paragraph}, has changed"
            notes.append(ReadingNote(f"{name} carries over, but {chosen}. Check that it holds."))
    if version.standing in {Standing.DRAFT, Standing.BASELINE}:  # whose words can be edited
        notes += (note for r in present if not r.carried_over for note in _outdated(r, version))
    return notes


def _tried(source: RuleVersion | None, version: RuleVersion) -> list[Fit]:
    return _fitted(list(source.readings.all()), source, version) if source else []


def _fitted(readings: list[Reading], source: RuleVersion, version: RuleVersion) -> list[Fit]:
    return fits(readings, source, version) if readings and not version.repealed else []


def _outdated(reading: Reading, version: RuleVersion) -> Iterator[ReadingNote]:
    """Warn of a reading that was last saved on other words than its version now has."""
    saved_at = reading.history.values_list("history_date", flat=True).first()
    if then := version.history.filter(history_date__lte=saved_at).first():
        for fit in fits([reading], then.instance, version):
            if fit.obstacle:
                yield ReadingNote(
                    f"Since the reading of {reading.place} was recorded, {fit.obstacle}. "
                    "Save it again if it holds, or delete it."
                )


def _follow_text(readings: list[Reading], was: RuleVersion, version: RuleVersion) -> None:
    """Move an edited version's readings to their paragraphs' new labels."""
    moved = []
    for fit in fits(readings, was, version):
        if fit.obstacle and fit.original.carried_over:
            fit.original.delete()
        elif not fit.obstacle and _content(fit.copy) != _content(fit.original):
            moved.append(fit)
    staying = version.readings.exclude(pk__in=[fit.original.pk for fit in moved])
    taken = set(staying.values_list("place", flat=True))
    # Places are unique, so a reading first leaves a place that another is about to take.
    wanted = {fit.copy.place for fit in moved}
    for fit in moved:
        if fit.original.place in wanted - {fit.copy.place}:
            fit.original.place = f"Reading {fit.original.pk}, being relabelled"
            fit.original.save(update_fields=["place"])
    for fit in moved:
        fit.copy.place += ", as relabelled" if fit.copy.place in taken else ""
        for name in _CONTENT:
            setattr(fit.original, name, getattr(fit.copy, name))
        fit.original.save(update_fields=_CONTENT)


def _content(reading: Reading) -> tuple[object, ...]:
    return tuple(getattr(reading, name) for name in _CONTENT)


def _gist(reading: Reading) -> tuple[object, ...]:
    """Return what stays the same in a reading when it is renumbered or relabelled."""
    return without_labels(reading.fault), without_labels(reading.choice), reading.price


def _clash(one: Reading, other: Reading) -> bool:
    """Tell whether a version that has one reading has no room, or no need, for the other."""
    labels = [re.findall(r"\(\w+\)", reading.place) for reading in (one, other)]
    return one.clashes_with(other) or (_gist(one) == _gist(other) and labels[0] == labels[1])
