"""The documents that filings and notices came from, kept on disk under their hashes."""

import hashlib
import tempfile
from collections.abc import Iterable
from pathlib import Path

from django.conf import settings
from django.http import HttpResponse

from audit.files import download
from engine.errors import Refusal
from filings.models import Filing, Notice, Original


def keep_original(record: Filing | Notice, data: bytes, name: str, warnings: Iterable[str]) -> None:
    digest = hashlib.sha256(data).hexdigest()
    path = _path(digest)
    path.parent.mkdir(exist_ok=True)
    # Moved into place whole, so that a crash leaves no half file under a hash.
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as draft:
        draft.write(data)
    Path(draft.name).replace(path)
    owner = {"filing" if isinstance(record, Filing) else "notice": record}
    Original.objects.create(name=name[-255:], sha256=digest, warnings="\n".join(warnings), **owner)


def download_original(original: Original) -> HttpResponse:
    path = _path(original.sha256)
    data = path.read_bytes() if path.exists() else b""
    if hashlib.sha256(data).hexdigest() != original.sha256:
        raise Refusal(
            f"The stored copy of {original} is missing or altered. Restore it from a backup."
        )
    return download(data, original.name)


def _path(digest: str) -> Path:
    return Path(settings.HOME) / "documents" / digest
