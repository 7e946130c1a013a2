"""Taking in a user's file within the size limit, and handing one back."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from audit.context import Channel, current_channel
from audit.errors import BadFile
from blackline import files

MAX_BYTES = 50 * 1024 * 1024

_CONTENT_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".html": "text/html; charset=utf-8",
    ".md": "text/markdown; charset=utf-8",
    ".pdf": "application/pdf",
    ".zip": "application/zip",
    ".yaml": "application/yaml",
}


def read_path(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return read_upload(file)
    except OSError as error:
        raise BadFile(f"Cannot read {path}: {error.strerror}.") from None


def write_path(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise BadFile(f"Cannot write {path}: {error.strerror}.") from None


def read_upload(file: IO[bytes]) -> bytes:
    data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise BadFile(f"The file is over {MAX_BYTES // 2**20} MB. Split it.")
    return data


@contextmanager
def refusing() -> Iterator[None]:
    """Turn the error of `blackline`, which knows nothing of the rest, into a refusal."""
    try:
        yield
    except files.Unreadable as error:
        raise BadFile(str(error)) from None


decode = refusing()(files.decode)
open_zip = refusing()(files.open_zip)


def download(data: bytes, name: str) -> HttpResponse:
    """Always as an attachment in a sandbox, so that a file's markup never runs as our page."""
    content_type = _CONTENT_TYPES.get(Path(name).suffix.lower(), "application/octet-stream")
    headers = {
        "Content-Disposition": content_disposition_header(True, name),
        "Content-Security-Policy": "sandbox",
    }
    response = HttpResponse(data, content_type=content_type, headers=headers)
    if current_channel() == Channel.ADMIN:
        response.set_cookie("downloaded", "1", max_age=10, samesite="Strict")  # see busy.js
    return response
