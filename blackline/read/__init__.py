"""Reading additions and deletions from Word, PDF, scans, HTML, Markdown and plain text."""

import re
from pathlib import PurePath

from blackline import files, lines
from blackline.files import Unreadable
from blackline.read import own_text, text
from blackline.read.conventions import interpret
from blackline.read.crosscheck import crosscheck
from blackline.read.document import Document, Source
from blackline.read.office import office_kind, to_word
from blackline.read.options import Options
from blackline.read.pdf import read_pdf
from blackline.read.pictures import has_scans, page_count
from blackline.read.scan import is_image, read_image
from blackline.read.web import decode_html, read_html
from blackline.read.word import read_word

__all__ = ["Document", "is_slow", "read", "read_clean"]

MAX_CHARACTERS = 20_000_000
# A file within these, and with nothing to recognise or convert, is imported in a few seconds.
QUICK_PAGES, QUICK_BYTES = 50, 200_000
# LibreOffice converts hundreds of pages in this time, so one that takes longer is stuck.
CONVERTING_SECONDS = 300
_CONVERTED = "a .doc, RTF or ODT file"
_WORD, _PDF, _IMAGE, _TEXT = "a Word file", "a PDF", "an image", "text"
_NAMED = {
    **dict.fromkeys((".docx", ".docm", ".dotx"), _WORD),
    **dict.fromkeys((".html", ".htm", ".md", ".markdown", ".txt"), _TEXT),
    **dict.fromkeys((".png", ".jpg", ".jpeg", ".tif", ".tiff"), _IMAGE),
    ".pdf": _PDF,
}


def read(data: bytes, name: str, options: Options | None = None) -> Document:
    """Read a file's text and its marked changes. Raise `Unreadable` if it cannot be read."""
    return interpret(_source(data, name, options or Options()))


def read_clean(data: bytes, name: str, options: Options | None = None) -> tuple[str, list[str]]:
    """Return a document's text with its changes accepted, and any warnings.

    A .txt file is taken literally: nothing in it is read as a mark.
    """
    if _kind(data, name) == _TEXT and PurePath(name).suffix.lower() == ".txt":
        return lines.join(lines.split(text.unwrap(_decode(data)))), []
    document = read(data, name, options)
    accepted = any(line.changed for line in document.lines)
    notes = [f"{name} has marked changes, which were taken as accepted."] if accepted else []
    return document.after, [*document.warnings, *notes]


def is_slow(data: bytes) -> bool:
    """Tell whether a file may take longer to import than a person should wait for a page."""
    if pages := page_count(data):
        return pages > QUICK_PAGES or has_scans(data)
    return len(data) > QUICK_BYTES or bool(office_kind(data))


def _source(data: bytes, name: str, options: Options) -> Source:
    kind, suffix = _kind(data, name), PurePath(name).suffix.lower()
    if kind == _CONVERTED:
        seconds = min(CONVERTING_SECONDS, options.seconds_left)
        data, kind = to_word(data, office_kind(data) or suffix, seconds), _WORD
    if kind == _WORD:
        return _checked(read_word(data, options), own_text.of_word(data))
    if kind == _PDF:
        return _checked_pdf(read_pdf(data, options), data, options)
    if kind == _IMAGE:
        return read_image(data, options)
    if suffix in {".html", ".htm"} or re.match(rb"\s*<(!doctype html|html)", data[:100].lower()):
        markup = _within_limit(decode_html(data))
        return _checked(read_html(markup), own_text.of_html(markup))
    return (text.read_markdown if suffix in {".md", ".markdown"} else text.read_plain)(
        _decode(data)
    )


def _checked(source: Source, own_pages: list[str]) -> Source:
    source.warnings += crosscheck(own_pages, source, has_pages=False)
    return source


def _checked_pdf(source: Source, data: bytes, options: Options) -> Source:
    """Check a PDF against all its text and, only if that differs, against what can be seen."""

    def check(pages: list[str]) -> list[str]:
        # Any text under a scan is a scanner's guess, and a person confirms the scan instead.
        printed = ["" if str(n) in options.recognised else text for n, text in enumerate(pages, 1)]
        return crosscheck(printed, source, has_pages=True)

    if check(source.own_pages):
        source.warnings += check(own_text.of_pdf(data, visible_only=True))
    return source


def _kind(data: bytes, name: str) -> str:
    """Return the kind of a file by its content, and refuse one whose name says otherwise."""
    if not data:
        raise Unreadable("The file is empty.")
    if office_kind(data):
        return _CONVERTED
    if data.startswith(files.OLD_OFFICE_MARK):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise Unreadable("The file is encrypted. Save it again without its password.")
        raise Unreadable(
            "This is an old Office file, and not a Word document. Save it as .docx or PDF."
        )
    named = _NAMED.get(suffix := PurePath(name).suffix.lower())
    is_pdf = data.lstrip().startswith(b"%PDF-") or (named == _PDF and b"%PDF-" in data[:1024])
    found = _WORD if data.startswith(files.ZIP_MARK) else _PDF if is_pdf else _TEXT
    found = _IMAGE if is_image(data) else found
    if named and named != found:
        actual = {_WORD: "an Office file or archive", _TEXT: f"not {named}"}.get(found, found)
        raise Unreadable(f"The file is named {suffix} but is {actual}. Rename it or save it again.")
    return found


def _decode(data: bytes) -> str:
    return _within_limit(files.decode(data, keeps_words=True))


def _within_limit(content: str) -> str:
    if len(content) > MAX_CHARACTERS:
        raise Unreadable(f"The file has over {MAX_CHARACTERS:,} characters. Split it.")
    return content
