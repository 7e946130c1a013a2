"""The places that can hold a site: a folder on this machine, and part of a bucket."""

import hashlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Any, Protocol

from django.conf import settings
from django.core.files import locks
from django.core.files.storage import storages
from django.utils.module_loading import import_string

from audit.database.turns import turn
from audit.files import storage
from audit.files.responses import content_type_of
from engine.errors import Refusal

_LOCK, _PARTIAL = ".strikebook-lock", ".strikebook-partial"
# A folder's path, or a bucket's address such as s3://rules/comex.
Root = Path | str


class Place(Protocol):
    """A place for a site's files. Paths are from the top of the site."""

    def locked(self, wait: bool) -> AbstractContextManager[bool]:
        """Keep other runs out during this block, and yield whether that was possible."""

    def names(self) -> set[str]:
        """Return the names of the files and folders at the top."""

    def has(self, path: str) -> bool: ...

    def read(self, path: str) -> bytes | None: ...

    def tag(self, path: str) -> str | None:
        """Return a text that changes with a file's content, or None if there is no such file."""

    def put(self, path: str, data: bytes) -> str:
        """Put a file in place in one step, so that nobody reads half of it. Return its tag."""

    def remove(self, path: str) -> None: ...


def place_at(root: Root) -> Place:
    return Bucket(str(root)) if "://" in str(root) else Disk(Path(root))


class Disk:
    """A folder on this machine. A file's tag is its SHA-256."""

    def __init__(self, root: Path) -> None:
        self.root = root

    @contextmanager
    def locked(self, wait: bool) -> Iterator[bool]:
        _make_folder(self.root)
        with (self.root / _LOCK).open("ab") as lock:
            yield bool(locks.lock(lock, locks.LOCK_EX | (0 if wait else locks.LOCK_NB)))

    def names(self) -> set[str]:
        found = self.root.iterdir() if self.root.exists() else ()
        return {path.name for path in found} - {_LOCK, _PARTIAL}

    def has(self, path: str) -> bool:
        return (self.root / path).exists() or (self.root / path).is_symlink()

    def read(self, path: str) -> bytes | None:
        try:
            return (self.root / path).read_bytes()
        except FileNotFoundError:
            return None

    def tag(self, path: str) -> str | None:
        return None if (data := self.read(path)) is None else hashlib.sha256(data).hexdigest()

    def put(self, path: str, data: bytes) -> str:
        self._require_inside(target := self.root / path)
        _make_folder(target.parent)
        partial = self.root / _PARTIAL
        partial.unlink(missing_ok=True)
        partial.write_bytes(data)
        partial.chmod(0o644)
        partial.replace(target)
        return hashlib.sha256(data).hexdigest()

    def remove(self, path: str) -> None:
        self._require_inside(self.root / path)
        (self.root / path).unlink(missing_ok=True)
        with suppress(OSError):  # a folder that is not empty stays
            for parent in PurePosixPath(path).parents[:-1]:
                (self.root / parent).rmdir()

    def _require_inside(self, target: Path) -> None:
        for parent in target.parents[: len(target.parts) - len(self.root.parts) - 1]:
            if parent.is_symlink():
                raise Refusal(f"{parent} is a link that Strikebook did not make. Move it.")


def _make_folder(path: Path) -> None:
    """Create a folder and its parents so that a web server can read them, whatever the umask."""
    if not path.exists():
        _make_folder(path.parent)
        path.mkdir(exist_ok=True)
        path.chmod(path.stat().st_mode | 0o755)


class Bucket:
    """The files under one prefix of a bucket. A file's tag is its ETag."""

    def __init__(self, address: str) -> None:
        self._storage: Any = _storage_at(address)
        # While it is locked, one listing answers for every file.
        self._listed: dict[str, str] | None = None

    @contextmanager
    def locked(self, wait: bool) -> Iterator[bool]:
        with turn(str(self._storage), wait) as is_held:
            self._listed = self._storage.tags() if is_held else None
            try:
                yield is_held
            finally:
                self._listed = None

    def names(self) -> set[str]:
        folders, files = self._storage.listdir("")
        return {*folders, *files}

    def has(self, path: str) -> bool:
        return self.tag(path) is not None

    def read(self, path: str) -> bytes | None:
        return storage.read(self._storage, path)

    def tag(self, path: str) -> str | None:
        tags = self._storage.tags(path) if self._listed is None else self._listed
        return tags.get(path)

    def put(self, path: str, data: bytes) -> str:
        # A cache in front must ask each time, or it would show a rule that is no longer in force.
        headers = {"ContentType": content_type_of(path), "CacheControl": "no-cache"}
        return str(self._storage.put(path, data, **headers))

    def remove(self, path: str) -> None:
        self._storage.delete(path)


@cache  # connecting takes longer than checking that a site is current
def _storage_at(address: str) -> Any:
    return storages.create_storage(import_string(settings.SITE_STORAGE)(address))
