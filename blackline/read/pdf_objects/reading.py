"""Gathering a PDF page's letters, drawings and annotations from pdfium."""

from collections.abc import Iterator
from itertools import groupby
from math import cos, radians, sin

import pypdfium2

from blackline.read.pdf_objects.annotations import read_annotations
from blackline.read.pdf_objects.drawings import moved, read_drawings
from blackline.read.pdf_objects.glyphs import GlyphReader, reading_angle
from blackline.read.printed.page import Box, Glyph, Page


def read_page(source: pypdfium2.PdfPage) -> Page:
    """Return what is drawn on a page."""
    text = source.get_textpage()
    angle = reading_angle(text)
    c, s = round(cos(radians(angle))), round(sin(radians(angle)))
    turn = pypdfium2.PdfMatrix(c, -s, s, c)
    page = Page(moved(turn, source.get_bbox()), own_text=text.get_text_range())
    GlyphReader(text, angle, page).read()
    text.close()
    read_drawings(source, turn, page)
    page.drawn = page.across.copy()
    # White letters show on a shaded cell or a rounded box.
    grounds = page.shaded + page.outlines
    page.glyphs += _shown_on(grounds, page.white)
    page.glyphs, page.hidden = _within(page.area, page.glyphs), _within(page.area, page.hidden)
    read_annotations(source, turn, page)
    return page


def _shown_on(grounds: list[Box], white: list[Glyph]) -> Iterator[Glyph]:
    for baseline, row in groupby(white, lambda glyph: glyph.baseline):
        level = [box for box in grounds if box.bottom <= baseline + 1 <= box.top]
        yield from (glyph for glyph in row if any(box.holds(glyph) for box in level))


def _within(area: Box, glyphs: list[Glyph]) -> list[Glyph]:
    left, bottom, right, top = area
    return [g for g in glyphs if left <= g.left <= right and bottom <= g.baseline <= top]
