"""Keeping the index in step with the records, by following the audit trail.

Every write leaves a change in the trail, so writers do nothing for the index. The worker, or else
the next search, marks the changed records as stale and indexes them in batches. A batch is prepared
before the write lock is taken.
"""

import math
import re
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from itertools import islice
from typing import Any

from django.db import OperationalError, connection, transaction
from django.db.models import Q

from audit.access.exchange_limits import unlimited
from audit.bulk import insert_rows
from audit.database.busy import is_busy
from audit.files.storage import StoreUnavailable
from audit.jobs.progress import report
from audit.models import Change, Counter
from audit.trail.chain import CHAIN
from audit.trail.serialization import tracked_models
from search.kinds import KINDS, Documents, Text
from search.models import Bookmark, Content, Entry, Stale
from search.words import as_indexed

# An index of another edition is built again. Raise the number on changing what is indexed, or how.
EDITION = f"2, snowball {version('snowballstemmer')}"

_BATCH = 400
# The characters of one text that are indexed: some 200 pages.
_LONGEST_TEXT = 500_000
# How long a search waits for the write lock, and how long it reads documents.
_LOCK_SECONDS, _DOCUMENT_SECONDS = 5, 2
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff\ufffe]")

# A kind's place in KINDS, and a record's id.
Key = tuple[int, int]


def catch_up(document_seconds: float = math.inf) -> bool:
    """Index what has changed, and tell whether that is done.

    Documents are slow to read, so those that are not reached in `document_seconds` are left.
    So are all of them while their store is down.
    """
    with unlimited():
        _follow_trail()
        is_done = True
        for place in sorted(set(Stale.objects.values_list("kind", flat=True).distinct())):
            if isinstance(KINDS[place], Documents):
                try:
                    is_done &= _index_stale(place, 1, time.monotonic() + document_seconds)
                except StoreUnavailable:
                    is_done = False
            else:
                _index_stale(place, _BATCH, math.inf)
        return is_done


def catch_up_for_search() -> set[Key]:
    """Index what has changed unless that means a long wait, and return what is left."""
    try:
        with _impatient():
            if catch_up(_DOCUMENT_SECONDS):
                return set()
    except OperationalError as error:
        if not is_busy(error):
            raise
    with unlimited():
        return _changed_since(_bookmark()) | set(Stale.objects.values_list("kind", "record_id"))


def start_again() -> None:
    """Have every record indexed afresh by the next `catch_up`."""
    Bookmark.objects.update(edition="")
    if connection.vendor == "sqlite":  # FTS5 cannot delete from an index that is out of step
        connection.cursor().execute("INSERT INTO search_fts (search_fts) VALUES ('rebuild')")


def _bookmark() -> Bookmark:
    return Bookmark.objects.first() or Bookmark()


def _lock() -> Bookmark:
    return Bookmark.objects.select_for_update().get_or_create(pk=1)[0]


def _follow_trail() -> None:
    """Mark the records that have changed as stale, and move the bookmark past their changes."""
    seen = _bookmark()
    end = Counter.objects.filter(name=CHAIN).values_list("position", flat=True).first() or 0
    changed = _changed_since(seen)
    # The bookmark may trail other changes a little, which spares a search the write lock.
    if not changed and seen.edition == EDITION and end - seen.position < _BATCH:
        return
    with transaction.atomic():
        bookmark = _lock()
        if (bookmark.position, bookmark.edition) == (seen.position, seen.edition):
            insert_rows(Stale, ["kind", "record_id"], sorted(changed))
            bookmark.position, bookmark.edition = end, EDITION
            bookmark.save()
            return
    _follow_trail()  # another process moved it first, and may not have seen all that we did


def _changed_since(bookmark: Bookmark) -> set[Key]:
    """Return the records whose texts may have changed since a bookmark."""
    if bookmark.edition != EDITION:
        return set(Entry.objects.values_list("kind", "record_id")) | {
            (place, pk) for place, kind in enumerate(KINDS) for pk in _ids(kind.model)
        }
    indexed = {model for kind in KINDS for model in (kind.model, *kind.quotes)}
    others = [model._meta.label_lower for model in tracked_models() if model not in indexed]
    # A change has no position until it is sealed. Naming the kinds that are wanted, and not the
    # others, would lead SQLite to read all their changes by that index.
    recent = Change.objects.filter(Q(position__gt=bookmark.position) | Q(position=None))
    ids: dict[str, set[int]] = defaultdict(set)
    for label, pk in recent.exclude(kind__in=others).values_list("kind", "record_id"):
        ids[label].add(pk)
    changed: set[Key] = set()
    for place, kind in enumerate(KINDS):
        changed |= {(place, pk) for pk in ids[kind.model._meta.label_lower]}
        for model, lookup in kind.quotes.items():
            for some in batches(ids[model._meta.label_lower]):
                changed |= {(place, pk) for pk in _ids(kind.model, **{f"{lookup}__in": some})}
    return changed


def _ids(model: Any, **lookups: object) -> list[int]:
    return list(model.objects.filter(**lookups).order_by().values_list("pk", flat=True))


def batches(ids: Iterable[int]) -> Iterator[list[int]]:
    remaining = iter(ids)
    while batch := list(islice(remaining, _BATCH)):
        yield batch


def _index_stale(place: int, at_once: int, deadline: float) -> bool:
    """Index the stale records of one kind, oldest first, and tell whether all were reached."""
    kind, waiting = KINDS[place], Stale.objects.filter(kind=place).order_by("pk")
    done, total = 0, waiting.count()
    while marks := dict(waiting.values_list("pk", "record_id")[:at_once]):
        if time.monotonic() > deadline:
            return False
        contents = [
            _content(place, record, text)
            for record in kind.to_index().filter(pk__in=marks.values())
            for text in kind.texts(record)
        ]
        _store(place, marks, contents)
        report(f"Indexing {kind.label.lower()}s", done := min(done + len(marks), total), total)
    return True


def _content(place: int, record: Any, text: Text) -> Content:
    entry = Entry(
        kind=place,
        record_id=record.pk,
        exchange=text.exchange,
        subject_id=KINDS[place].subject_id(record),
        day=text.day.toordinal() if text.day else 0,
        confidential=text.confidential,
    )
    heading = [f"{text.exchange} {text.heading[0]}", *text.heading[1:]]
    identifiers = [
        f"{prefix} {name}" for name in text.identifiers if name for prefix in ("", text.exchange)
    ]
    body = [_UNPRINTABLE.sub("", part[:_LONGEST_TEXT]) for part in text.body if part]
    return Content(
        entry=entry,
        heading=as_indexed(heading, identifiers),
        words=as_indexed([*heading, *body], identifiers),
        text=" · ".join(body),
    )


@transaction.atomic
def _store(place: int, marks: dict[int, int], contents: list[Content]) -> None:
    """Replace the entries of some stale records, unless another process has done so meanwhile."""
    _lock()
    ours = Stale.objects.filter(pk__in=marks)
    if ours.count() == len(marks):  # or what it stored may be newer than what we read
        ours.delete()
        Entry.objects.filter(kind=place, record_id__in=marks.values()).delete()
        Entry.objects.bulk_create(content.entry for content in contents)
        Content.objects.bulk_create(contents)


@contextmanager
def _impatient() -> Iterator[None]:
    """Shorten the wait for SQLite's one write lock, which an import may hold for minutes."""
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        [usual] = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute(f"PRAGMA busy_timeout = {_LOCK_SECONDS * 1000}")
        try:
            yield
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {usual}")
