"""Publishing an exchange's site, and recording when each filing was first posted on it."""

from contextlib import nullcontext
from datetime import datetime
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from audit.bulk import save_all
from audit.database.snapshot import snapshot
from audit.database.turns import turn
from audit.files import document_store
from engine.errors import Refusal
from publishing import addresses
from publishing.content import site_files
from publishing.content.public import PublicRecords
from publishing.folder import Busy, Folder, Outcome
from publishing.models import Posting
from publishing.places import Root
from rules.models import Exchange


def configured_folder(exchange: Exchange) -> Root | None:
    """Return the folder in which the worker keeps an exchange's site, if there is one."""
    if not settings.PUBLIC_FOLDER:
        return None
    top, name = settings.PUBLIC_FOLDER, addresses.file_name(exchange.code)
    return f"{top}/{name}" if "://" in top else Path(top, name)


def publish(
    exchange: Exchange, root: Root, now: datetime, *, record: bool = False, wait: bool = True
) -> Outcome:
    """Write an exchange's site into a folder, or bring the one that is there up to date.

    With `record`, the folder is what the public reads, so its new filings are recorded as posted.
    Without `wait`, raise `Busy` if another run is writing the folder.
    """
    folder = Folder(root, exchange.code)
    # Two machines may each have a folder of their own, and only one may record a posting.
    recording = turn(f"postings of {exchange.code}", wait) if record else nullcontext(True)
    # The records are read under the locks, so that a slow run never writes over a later one.
    with folder.locked(wait), recording as has_turn:
        if not has_turn:
            raise Busy(f"Another run is publishing {exchange}.")
        with snapshot():
            public = PublicRecords(exchange, exchange.date_at(now))
            files = site_files(public, now)
        outcome = folder.write(files)
        if record:
            _record_postings(public, folder, {file.path for file in files}, outcome.in_place)
    return outcome


def _record_postings(
    public: PublicRecords, folder: Folder, planned: set[str], in_place: dict[str, str]
) -> None:
    """Record each filing that has no posting yet, if all of its files are in place."""
    weekly = {notice.pk: notice for notice in public.weekly_notices}
    lacking = {Path(path).parent for path in planned - in_place.keys()}
    # The time is taken after the writing, since a posting must never be dated early.
    posted_at, postings = timezone.now(), []
    for pk, filing in (public.filings | public.other_changes).items():
        if pk in public.postings:
            continue
        if pk in public.filings:
            document, page = addresses.public_version(filing), addresses.filing_page(filing)
        elif notice := weekly.get(filing.weekly_notice_id or 0):
            document = addresses.weekly_file(notice, addresses.WEEKLY_PDF)
            page = addresses.weekly_file(notice)
        else:
            continue
        if Path(page).parent not in lacking:
            path = document if document in planned else page
            # The document is kept, so that the hash can always be shown to match.
            if path == document and (
                document_store.keep(folder.place.read(path) or b"") != in_place[path]
            ):
                raise Refusal(f"{folder.root}/{path} did not read back as it was written.")
            postings.append(
                Posting(filing=filing, posted_at=posted_at, path=path, sha256=in_place[path])
            )
    save_all(postings)
