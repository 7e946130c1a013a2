"""Reading and writing whole files through Django's storage API, and the storage that is a folder.

The setting STORAGES names two stores, `documents` and `uploads`. Each is a folder in the home
folder, or a part of a bucket.
"""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, Storage


class StoreUnavailable(Exception):
    """A store that cannot be used at present, which says nothing about any file in it.

    It is not a `Refusal`, so that no handler takes an outage for a fault in a record or a file.
    """

    code = "store_unavailable"


class FolderStorage(FileSystemStorage):
    """A folder within the home folder, in which saving a file replaces it in one step."""

    def __init__(self, folder: str) -> None:
        super().__init__(allow_overwrite=True)
        self.folder = folder

    def __str__(self) -> str:
        return self.location

    @property
    def location(self) -> str:
        return str(Path(settings.HOME, self.folder))

    def probe(self, name: str = "") -> bool:
        """Tell whether there is such a file, as a bucket's `probe` does."""
        return self.exists(name)

    def _save(self, name: str, content: Any) -> str:
        target = Path(self.path(name))
        target.parent.mkdir(parents=True, exist_ok=True)
        # Moved into place whole, so that a crash leaves no half file under its name.
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".") as drafts:
            (draft := Path(drafts, target.name)).touch(0o600)
            with draft.open("wb") as file:
                file.writelines(content.chunks())
            draft.replace(target)
        return name


def read(store: Storage, name: str) -> bytes | None:
    """Return a file's content, or None if the store answers that it has no such file."""
    with _using(store):
        try:
            with store.open(name) as file:
                return bytes(file.read())
        except (FileNotFoundError, IsADirectoryError):
            return None


def write(store: Storage, name: str, data: bytes) -> None:
    with _using(store):
        store.save(name, ContentFile(data))


def remove(store: Storage, name: str) -> None:
    with _using(store):
        store.delete(name)


def names(store: Storage) -> list[str]:
    """Return the names of the files at the top of a store, in order."""
    with _using(store):
        try:
            return sorted(store.listdir("")[1])
        except FileNotFoundError:  # a folder is made when its first file is saved
            return []


@contextmanager
def _using(store: Storage) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StoreUnavailable(f"Cannot use {store}: {error.strerror or error}.") from error
