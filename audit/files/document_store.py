"""The document store: files in a folder or a bucket, each named by the SHA-256 of its content."""

import hashlib
import re
from pathlib import Path

from django.core.files.storage import Storage, storages

from audit.files import storage
from audit.files.storage import FolderStorage
from engine.errors import Refusal

# Where the documents are unless a bucket is set, and where they were before one was.
HOME_FOLDER = FolderStorage("documents")


class DamagedFile(Refusal):
    """A stored document that is missing or no longer matches its hash."""

    code = "damaged_file"


def store() -> Storage:
    return storages["documents"]


def folder() -> Path:
    """Return the folder that holds the documents unless a bucket does, creating it if need be."""
    (path := Path(HOME_FOLDER.location)).mkdir(exist_ok=True)
    return path


def keep(data: bytes) -> str:
    """Store a document, and return the hash by which to fetch it."""
    digest = hashlib.sha256(data).hexdigest()
    storage.write(store(), digest, data)
    return digest


def fetch(digest: str, name: str) -> bytes:
    """Return the document with this hash, or refuse if it is missing or altered.

    `name` is used only in the refusal. If the store is down, this raises `StoreUnavailable`.
    """
    data = storage.read(store(), digest) if _is_hash(digest) else None
    if data is None:
        remedy = "Restore it from a backup."
        if _is_hash(digest) and HOME_FOLDER.exists(digest):
            remedy = "It is still in the home folder. Run `strikebook copy_documents`."
        elif not isinstance(store(), FolderStorage):
            remedy += " But first run `strikebook check --deploy` on every machine."
        raise DamagedFile(f"The stored copy of {name} is missing. {remedy}")
    if not is_intact(digest, data):
        raise DamagedFile(f"The stored copy of {name} was altered. Restore it from a backup.")
    return data


def is_intact(digest: str, data: bytes | None) -> bool:
    return data is not None and hashlib.sha256(data).hexdigest() == digest


def hashes_in(source: Storage) -> list[str]:
    """Return the hashes that name the documents in a store."""
    return list(filter(_is_hash, storage.names(source)))


def _is_hash(name: str) -> bool:
    return re.fullmatch("[0-9a-f]{64}", name) is not None
