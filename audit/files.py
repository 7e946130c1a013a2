"""Taking in a user's file: its size limit and its encoding."""

import codecs
import re
from pathlib import Path
from typing import IO

from audit.errors import BadFile

MAX_BYTES = 50 * 1024 * 1024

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


def read_upload(file: IO[bytes]) -> bytes:
    data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise BadFile(f"The file is over {MAX_BYTES // 2**20} MB. Split it.")
    return data


def decode(data: bytes) -> str:
    """Text with \\n line ends, from UTF-8, UTF-16, UTF-32 or a Windows code page."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:200].count(0) * 3 > len(data[:200]):
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise BadFile(f"The file starts as {encoding.upper()} text but is damaged.") from None
        # Other code pages agree with this one on digits and plain letters.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text or text.startswith("%PDF"):
        raise BadFile("This is not a text file.")
    if not text.strip("\ufeff \t\r\n"):
        raise BadFile("The file is empty.")
    return re.sub(r"\r+\n|\r", "\n", text.replace("\ufeff", "")).rstrip("\x1a")
