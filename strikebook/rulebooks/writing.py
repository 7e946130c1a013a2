"""Copying a rulebook file's entries to records. New records wait, and are saved together."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar

from django.core.exceptions import ValidationError

from audit.batch import Batch
from audit.errors import BadFile, describe_invalid
from audit.records import Record
from engine.errors import Refusal
from engine.terms import Terms
from engine.terms.base import Value
from rules.carried_readings import carry_readings, yet_to_carry
from rules.models import Reading, RuleVersion
from rules.yaml_text import Place
from strikebook.rulebooks import schema

R = TypeVar("R", bound=Record)
# Enough records to share the cost of a save, and few enough to keep memory down.
_FULL = 5000


class Writer:
    """The writing of one file's records. `lines` gives the line number of each place in the file.

    With `keep`, a record that exists is left as it is.
    """

    def __init__(self, lines: Mapping[Place, int], keep: bool) -> None:
        self.keep, self.batch = keep, Batch()
        self.added = self.updated = 0
        self.warnings: list[str] = []
        # The readings that name other filings, to be linked once those are loaded.
        self.cited: list[tuple[Place, Reading, Sequence[str]]] = []
        self._lines = lines
        self._seen: set[Record] = set()
        self._waiting: list[Record] = []

    def put(
        self,
        model: type[R],
        entry: Value,
        stored: R | None,
        links: Mapping[str, object] | None = None,
        /,
        *,
        may_wait: bool = False,
        **key: Any,
    ) -> R:
        """Copy an entry's values to the `stored` record, or else to a new one with this key.

        `links` are the records that the entry names, and values that no form edits. A new record
        `may_wait` in the batch if the caller knows that it has no twin. A record given twice is
        refused.
        """
        if stored and self.has_seen(stored):
            raise Refusal(f"{stored} is given twice.")
        record = stored or model(**key)
        given = (_copied(model) & entry.model_fields_set) - key.keys()
        values = {name: getattr(entry, name) for name in given} | dict(links or {})
        if stored is None:
            _assign(record, values)
            self.added += 1
        elif not self.keep and (changes := differing(stored, values)):
            _assign(record, changes)
            self.updated += 1
        else:
            self._seen.add(record)
            return record
        if may_wait and stored is None:
            record.known_unique = True
            record.full_clean(_unchecked(model), validate_unique=False, validate_constraints=False)
            self.batch.add(record)
            self._waiting.append(record)
        else:
            self.save()
            record.full_clean(exclude=["key"])
            record.save()
            self._seen.add(record)
        return record

    def has_seen(self, record: Record) -> bool:
        return record.pk is None or record in self._seen

    def put_readings(
        self,
        version: RuleVersion,
        entry: schema.VersionEntry,
        place: Place,
        carried_from: RuleVersion | None,
    ) -> None:
        """Give a version the entry's readings, and then any that carry over from another."""
        waits = version.pk is None
        for index, given in enumerate(entry.readings):
            with self.at(*(where := (*place, "readings", index))):
                stored = next((r for r in version.known_readings if r.place == given.place), None)
                written = self.written
                reading = self.put(
                    Reading, given, stored, may_wait=waits, version=version, place=given.place
                )
            if waits:
                version.known_readings.append(reading)
            elif self.written > written:  # it may have superseded others
                del version.known_readings
            if given.filings:
                self.cited.append((where, reading, given.filings))
        if carried_from is None or entry.only_own_readings:
            return
        if waits:
            for copy in yet_to_carry(version, carried_from):
                self.batch.add(copy)
                version.known_readings.append(copy)
        else:
            carry_readings(version, carried_from)
            vars(version).pop("known_readings", None)

    @property
    def written(self) -> int:
        """How many records have been added or updated so far."""
        return self.added + self.updated

    def save(self) -> None:
        """Save the records that wait. Call this before any query that must find them."""
        self.batch.save()
        self._seen.update(self._waiting)
        self._waiting.clear()

    def save_if_full(self) -> None:
        if len(self.batch) >= _FULL:
            self.save()

    @contextmanager
    def at(self, *place: str | int) -> Iterator[None]:
        """Put the line number of `place` in the file on any refusal raised inside this block."""
        try:
            yield
        except BadFile:
            raise
        except ValidationError as error:
            raise BadFile(f"Line {self._lines[place]}: {describe_invalid(error)}") from None
        except Refusal as refusal:
            raise BadFile(f"Line {self._lines[place]}: {refusal}") from None


def differing(record: Record, values: Mapping[str, Any]) -> dict[str, Any]:
    """Return those of a file's values that a record does not have."""
    return {n: v for n, v in values.items() if _stored(getattr(record, n)) != _stored(v)}


def _assign(record: Record, values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        if isinstance(record, RuleVersion) and isinstance(value, Terms):
            record.set_terms(value)
        else:
            setattr(record, name, _stored(value))


def _stored(value: Any) -> Any:
    """Return a value in the form in which it is stored, so that the two can be compared."""
    if isinstance(value, str):
        return value.strip()
    return value.dump() if isinstance(value, Terms) else value


@cache
def _copied(model: type[Record]) -> set[str]:
    """Return the names of the fields that take their values straight from an entry."""
    return {f.name for f in model._meta.concrete_fields if f.editable and not f.is_relation}


@cache
def _unchecked(model: type[Record]) -> list[str]:
    """Return the fields that need no check in a waiting record: its key, and its parents."""
    return ["key", *(f.name for f in model._meta.concrete_fields if f.is_relation)]
