"""The words of a stored document, as far as they can be had quickly."""

import logging
from pathlib import PurePath

from audit.files.storage import StoreUnavailable
from blackline import files
from blackline.read import own_text
from blackline.read.web import decode_html
from filings.models import StoredFile

logger = logging.getLogger(__name__)
# A search may be waiting while a document is read.
_MOST_BYTES = 30 * 2**20


def text_of(file: StoredFile) -> str:
    """Return the text of a PDF, Word, HTML or text file, with what it strikes out.

    A scan, a huge or damaged file and any other format give none, and are found by name alone.
    """
    try:
        return "\n".join(_pages(file.read(), PurePath(file.name).suffix.lower()))
    except StoreUnavailable:  # the document is fine, and is read when the store is back
        raise
    # An attachment may be any file at all, and one that fails must not stop every search.
    except Exception as error:
        logger.warning("The text of document %s is left out of search: %s", file.pk, error)
        return ""


def _pages(data: bytes, suffix: str) -> list[str]:
    if len(data) > _MOST_BYTES:
        return []
    if data.startswith(files.ZIP_MARK):
        with files.open_zip(data) as archive:
            size = sum(part.file_size for part in archive.infolist())
        return own_text.of_word(data) if size <= _MOST_BYTES else []
    if b"%PDF-" in data[:1024]:
        return own_text.of_pdf(data)
    if suffix in {".htm", ".html"}:
        return own_text.of_html(decode_html(data))
    return [files.decode(data)] if suffix in {".csv", ".eml", ".markdown", ".md", ".txt"} else []
