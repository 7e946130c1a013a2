"""Opening a PDF, and reading each page as print or as a scan.

A PDF has neither marks nor paragraphs as such. Marks are thin lines drawn through or under the
letters, and paragraphs must be rebuilt from the printed lines.
"""

import re
import threading
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field, replace

import pypdfium2

from blackline import files
from blackline.files import Unreadable
from blackline.garbage import not_collecting
from blackline.read.document import Source
from blackline.read.options import Options
from blackline.read.pdf_objects.helper import Helper
from blackline.read.pdf_objects.reading import read_page
from blackline.read.printed.page import Box, Page
from blackline.read.printed.paragraphs import read_pages
from blackline.read.scan import in_pdf
from blackline.read.scan.images import MAX_SCANNED_PAGES, TOO_MANY_SCANS
from blackline.read.scan.pages import NEEDS_ENGINE, Scans, has_engine, named
from blackline.write.pdf import KEYWORD

MAX_PAGES = 3000
# pdfium keeps global state, and the web server has several threads.
PDFIUM = threading.Lock()
_ZIPPED = re.compile(rb"stream(?<!endstream)\r?\n(?=[\x08\x18\x28\x38\x48\x58\x68\x78])")


def read_pdf(data: bytes, options: Options | None = None) -> Source:
    with open_pdf(data) as document:
        with PDFIUM:
            ours, total = document.get_metadata_value("Keywords") == KEYWORD, len(document)
        if total > MAX_PAGES:
            raise Unreadable(f"The PDF has over {MAX_PAGES:,} pages. Split it.")
        with closing(Helper(data, total)) as helper:
            reading = _Reading(document, helper, Scans(options or Options(), total))
            source = read_pages(reading.pages(), ours)
    reading.report(source)
    return source


@contextmanager
def open_pdf(data: bytes) -> Iterator[pypdfium2.PdfDocument]:
    """Open a PDF, or refuse it with the reason. Hold `PDFIUM` for each use of the document."""
    _require_modest(data)
    try:
        with PDFIUM:
            document = pypdfium2.PdfDocument(data)
        try:
            yield document
        finally:
            with PDFIUM:
                document.close()
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower() or "security" in str(error).lower():
            raise Unreadable("The PDF is encrypted. Save it again without its password.") from None
        raise Unreadable("The PDF is damaged, and cannot be opened.") from None


def _require_modest(data: bytes) -> None:
    """Refuse a file whose pages would unzip beyond the size limit, before pdfium unzips them."""
    room = files.MAX_UNZIPPED
    for start in _ZIPPED.finditer(data):
        if b"/Image" in data[max(0, start.start() - 400) : start.start()].rpartition(b"obj")[2]:
            continue  # pictures have a limit of their own, in pixels
        inflater, at = zlib.decompressobj(), start.end()
        with suppress(zlib.error):
            while room > 0 and not inflater.eof and (chunk := data[at : at + 4096]):
                room -= len(inflater.decompress(chunk))
                at += len(chunk)
        if room <= 0:
            raise Unreadable(f"The file unzips to over {files.MAX_UNZIPPED // 2**20} MB. Split it.")


@dataclass
class _Reading:
    """The reading of one PDF's pages. The lock is never held while a scan is being recognised."""

    document: pypdfium2.PdfDocument
    helper: Helper
    scans: Scans
    has_text: bool = False
    # Without the engine: the scans that had a scanner's text to fall back on, and those with none.
    second_hand: list[int] = field(default_factory=list)
    unread: list[int] = field(default_factory=list)
    # The text that scanners left on pages that were recognised anew.
    replaced: list[str] = field(default_factory=list)
    own_pages: list[str] = field(default_factory=list)
    _counted: bool = False

    def pages(self) -> Iterator[Page]:
        for number in range(1, self.scans.total + 1):
            page = self._page(number)
            # A stamp on a scan that was not read is not worth calling the file's text.
            is_unread = self.unread[-1:] == [number]
            self.has_text |= len(page.glyphs) >= (in_pdf.FEW_LETTERS if is_unread else 1)
            self.own_pages.append(page.own_text)
            yield page
            self.scans.options.advance(number, self.scans.total)

    def _page(self, number: int) -> Page:
        record = self.scans.recalled(number)
        with PDFIUM, not_collecting():
            sent = self.helper.take(number)
        if sent and not (record or _may_be_scan(sent)):
            return sent
        with PDFIUM, closing(self.document[number - 1]) as source:
            with not_collecting():
                typed = sent or read_page(source)
            if not record:
                if not (_may_be_scan(typed) and (part := in_pdf.scanned_part(source))):
                    return typed
                is_behind = in_pdf.hides_text(source)
                if not has_engine():
                    return self._without_engine(number, typed, is_behind)
                self._require_few_scans()
                picture, side = in_pdf.scan_of(source, part, is_behind), max(source.get_size())
        record = record or self.scans.recognise(number, picture, side, is_behind)
        if typed.glyphs and not (record.has_words or record.has_typed):
            return typed  # a photograph or a background, and no scan
        if record.has_typed or typed.hidden:
            self.replaced.append(typed.own_text if typed.has_picture else "")
        scanned = self.scans.page(number, record)
        return scanned if record.has_typed else _overlaid(typed, scanned)

    def _without_engine(self, number: int, typed: Page, is_behind: bool) -> Page:
        has_layer = is_behind or len(typed.hidden) > len(typed.glyphs)
        (self.second_hand if has_layer else self.unread).append(number)
        glyphs = typed.glyphs + typed.hidden if has_layer else typed.glyphs
        return replace(typed, glyphs=glyphs, pictures=[], outlines=[])

    def _require_few_scans(self) -> None:
        """Count the scans before the first is recognised, so that a refusal comes at once."""
        if self.scans.total > MAX_SCANNED_PAGES and not self._counted:
            self._counted = True
            if sum(1 for _ in in_pdf.scanned_pages(self.document)) > MAX_SCANNED_PAGES:
                raise Unreadable(TOO_MANY_SCANS)

    def report(self, source: Source) -> None:
        """Add what must be said of the scans, or refuse a file of which nothing could be read."""
        if self.unread and not self.has_text:
            raise Unreadable(f"The PDF is a scan, with no text. {NEEDS_ENGINE}")
        if not self.has_text:
            source.warnings.append(
                "The PDF has no text. It is blank, or probably a scan too faint to be read."
            )
        self.scans.report(source)
        source.left_out += self.replaced
        source.own_pages = self.own_pages
        if self.unread:
            source.warnings.append(
                f"{named(self.unread)}: a scan or picture, which was not read. {NEEDS_ENGINE}"
            )
        if self.second_hand:
            source.warnings.append(
                f"{named(self.second_hand)}: a scan. The scanner's own text was read, which may "
                f"have errors, and has no underlines or strikes. {NEEDS_ENGINE}"
            )


def _may_be_scan(page: Page) -> bool:
    return page.has_picture or len(page.glyphs) < in_pdf.FEW_LETTERS


def _overlaid(typed: Page, scanned: Page) -> Page:
    """Return a scan together with whatever is typed on it, such as a header or a stamp."""
    # Typed letters go above the scan if they would otherwise be shuffled in with its own.
    x, y = typed.area.left, typed.area.bottom
    taken = {(round(g.left / 6), round(g.baseline / 6)) for g in scanned.glyphs}
    spots = ((round((g.left - x) / 6), round((g.baseline - y) / 6)) for g in typed.glyphs)
    if any((across, up + n) in taken for across, up in spots for n in (-1, 0, 1)):
        lowest = min(glyph.baseline for glyph in typed.glyphs)
        y = lowest - max(glyph.baseline for glyph in scanned.glyphs) - 30

    def moved(box: Box) -> Box:
        return Box(box.left + x, box.bottom + y, box.right + x, box.top + y)

    glyphs = [
        g._replace(left=g.left + x, right=g.right + x, baseline=g.baseline + y)
        for g in scanned.glyphs
    ]
    is_print = len(typed.glyphs) >= in_pdf.FEW_LETTERS
    return replace(
        typed,
        area=moved(scanned.area),
        glyphs=typed.glyphs + glyphs,
        hidden=[],
        across=[*(typed.across if is_print else []), *map(moved, scanned.across)],
        upright=[*(typed.upright if is_print else []), *map(moved, scanned.upright)],
        pictures=[
            box
            for box in typed.pictures
            if box.width < in_pdf.NARROW * typed.area.width and is_print
        ],
        outlines=typed.outlines if is_print else [],
    )
