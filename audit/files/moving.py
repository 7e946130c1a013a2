"""Copying an installation's documents from its home folder to the bucket that it has been given."""

from dataclasses import dataclass, field

from audit.files import storage
from audit.files.document_store import HOME_FOLDER, hashes_in, is_intact, keep, store
from audit.files.storage import FolderStorage
from audit.jobs.progress import report
from engine.errors import Refusal
from engine.text import counted


@dataclass
class Copying:
    copied: int = 0
    already_there: int = 0
    # Why each of the other documents is not in the bucket.
    problems: list[str] = field(default_factory=list)


def copy_documents() -> Copying:
    """Copy each document that the bucket lacks, and check its hash there. Remove nothing."""
    if isinstance(bucket := store(), FolderStorage):
        raise Refusal(f"No bucket is set, so documents stay in {bucket}. Set STRIKEBOOK_S3_BUCKET.")
    outcome, digests, held = Copying(), hashes_in(HOME_FOLDER), set(hashes_in(bucket))
    for done, digest in enumerate(digests):
        report("Copying documents", done, len(digests))
        if digest in held and is_intact(digest, storage.read(bucket, digest)):
            outcome.already_there += 1
        elif (data := storage.read(HOME_FOLDER, digest)) is None or not is_intact(digest, data):
            outcome.problems.append(f"{HOME_FOLDER.path(digest)} was altered, and is not copied.")
        elif is_intact(digest, storage.read(bucket, keep(data))):
            outcome.copied += 1
        else:
            outcome.problems.append(f"{bucket}/{digest} did not read back as it was written.")
    return outcome


def left_behind() -> list[str]:
    """Return a warning if the home folder holds documents that the bucket in use lacks."""
    digests = set() if isinstance(store(), FolderStorage) else set(hashes_in(HOME_FOLDER))
    if not (lacking := digests and digests - set(hashes_in(store()))):
        return []
    return [
        f"{store()} lacks {counted(len(lacking), 'document')} of {HOME_FOLDER}. "
        "Run `strikebook copy_documents`."
    ]
