"""Writing a site's files into a folder, without harm to its readers or to anyone else's files.

The folder is on a disk or in a bucket. A manifest in it lists the files that were written there.
Only those are ever replaced or removed.
"""

import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.errors import Refusal
from publishing.places import Root, place_at

MANIFEST = ".strikebook-site"


class Busy(Refusal):
    """A refusal to wait for another run that is writing the same folder."""

    code = "busy"


class SiteFile(NamedTuple):
    path: str
    # Stands for all that the content is made from. While it is the same, `make` is not called.
    recipe: str
    make: Callable[[], bytes]


class _Entry(NamedTuple):
    recipe: str = ""
    sha256: str = ""
    # What its place said of the file, which spares fetching it to see that it is unchanged.
    tag: str = ""


@dataclass
class Outcome:
    # The SHA-256 of each file that is in place, by its path.
    in_place: dict[str, str] = field(default_factory=dict)
    written: int = 0
    removed: int = 0
    # Why each of the other files could not be made.
    problems: list[str] = field(default_factory=list)


class Folder:
    """The folder of one exchange's site."""

    def __init__(self, root: Root, exchange: str) -> None:
        self.root, self.exchange, self.place = root, exchange, place_at(root)

    def edition(self) -> str | None:
        """Return a text that stands for what was last written here, or None if it has gone."""
        return self.place.tag(MANIFEST) if self.place.has("index.html") else None

    @contextmanager
    def locked(self, wait: bool = True) -> Iterator[None]:
        """Create the folder if need be, and keep other runs out of it during this block.

        A folder that holds something else is refused untouched.
        """
        try:
            self._read_manifest()
            with self.place.locked(wait) as is_held:
                if not is_held:
                    raise Busy(f"Another run is writing {self.root}.")
                yield
        except OSError as error:
            cause = error.strerror or error
            raise Refusal(f"Cannot write {error.filename or self.root}: {cause}.") from None

    def write(self, files: Sequence[SiteFile]) -> Outcome:
        """Make the locked folder hold these files, in this order, and none that it held before."""
        earlier, outcome = self._read_manifest(), Outcome()
        new = {file.path: _Entry() for file in files if file.path not in earlier}
        for path in new:
            if self.place.has(path):
                raise Refusal(
                    f"{self.root}/{path} is not Strikebook's, and is in the way. Move it."
                )
        if new:  # claimed first, so that a run that is cut short leaves no file unaccounted for
            self._write_manifest(earlier | new)
        entries = {}
        for file in files:
            entries[file.path] = self._update(file, earlier.get(file.path, _Entry()), outcome)
        for path in earlier.keys() - entries.keys():
            self.place.remove(path)
            outcome.removed += 1
        if entries != earlier:
            self._write_manifest(entries)
        return outcome

    def _update(self, file: SiteFile, entry: _Entry, outcome: Outcome) -> _Entry:
        tag = self.place.tag(file.path)
        found = entry.sha256 if tag == entry.tag else tag and _hash_of(self.place.read(file.path))
        if (entry.recipe, entry.sha256) != (file.recipe, found):
            try:
                data = file.make()
            except Refusal as refusal:  # one lost document must not hold up the rulebook
                outcome.problems.append(f"{file.path}: {refusal}")
                return entry
            entry = _Entry(file.recipe, _hash_of(data))
            if entry.sha256 != found:
                tag = self.place.put(file.path, data)
                outcome.written += 1
        outcome.in_place[file.path] = entry.sha256
        return entry._replace(tag=tag or "")

    def _read_manifest(self) -> dict[str, _Entry]:
        """Return the files that were written here. Refuse a folder that is not this site's."""
        names = self.place.names()
        if (manifest := self.place.read(MANIFEST)) is None:
            if names:
                raise Refusal(
                    f"{self.root} holds files that Strikebook did not write, such as "
                    f"{min(names)}. Choose a new or empty folder."
                )
            return {}
        try:
            stored = json.loads(manifest)
            owner = stored["exchange"]
            entries = {path: _Entry(*entry) for path, entry in stored["files"].items()}
            if any(path.startswith("/") or ".." in path for path in entries):
                raise ValueError
        except (ValueError, KeyError, TypeError, AttributeError):
            raise Refusal(
                f"{self.root}/{MANIFEST} is damaged, so the site's own files cannot be told from "
                "others. Empty the folder, and publish again."
            ) from None
        if owner != self.exchange:
            raise Refusal(f"{self.root} holds the site of {owner}. Give each exchange its own.")
        return entries

    def _write_manifest(self, entries: dict[str, _Entry]) -> None:
        stored = {"exchange": self.exchange, "files": entries}
        self.place.put(MANIFEST, json.dumps(stored).encode())


def _hash_of(data: bytes | None) -> str:
    return hashlib.sha256(data or b"").hexdigest()
