"""Taking in a user's file, within limits and in any usual encoding, and handing one back."""

import codecs
import io
import re
import zipfile
from pathlib import Path
from typing import IO

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from audit.errors import BadFile

MAX_BYTES = 50 * 1024 * 1024
MAX_UNZIPPED = 300 * 1024 * 1024

ZIP_MARK = b"PK\x03\x04"
# Office files from before 2007 begin so, and so do newer ones that have a password.
OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"

_CONTENT_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".yaml": "application/yaml",
}
# A UTF-8 letter or dash, a run of accented letters as other alphabets give, or an unassigned byte.
_NOT_WESTERN = re.compile(
    rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]|[\xa1-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|(?:\x83.){3}"
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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


def open_zip(data: bytes) -> zipfile.ZipFile:
    """An Office file's archive. Reading a part never yields more than its stated size."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise BadFile(
            "The file is damaged: it starts as an Office file but cannot be opened."
        ) from None
    if sum(part.file_size for part in archive.infolist()) > MAX_UNZIPPED:
        raise BadFile(f"The file unzips to over {MAX_UNZIPPED // 2**20} MB. Split it.")
    return archive


def decode(data: bytes, keeps_words: bool = False) -> str:
    """Text with \\n line ends, from UTF-8, UTF-16, UTF-32 or a Windows code page.

    Code pages agree on digits and plain letters, so any will do unless the caller `keeps_words`.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:200].count(0) * 3 > len(data[:200]):
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise BadFile(f"The file starts as {encoding.upper()} text but is damaged.") from None
        if keeps_words and (found := _NOT_WESTERN.search(data)):
            line = data.count(b"\n", 0, found.start()) + 1
            raise BadFile(
                f"Line {line}: the file is neither UTF-8 throughout nor in the Western Windows "
                "code page, so its words would be garbled. Save it as UTF-8."
            ) from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text or text.startswith("%PDF"):
        raise BadFile("This is not a text file.")
    if not text.strip("\ufeff \t\r\n"):
        raise BadFile("The file is empty.")
    return re.sub(r"\r+\n|\r", "\n", text.replace("\ufeff", "")).rstrip("\x1a")


def download(data: bytes, name: str) -> HttpResponse:
    content_type = _CONTENT_TYPES.get(Path(name).suffix.lower(), "application/octet-stream")
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(data, content_type=content_type, headers=headers)
