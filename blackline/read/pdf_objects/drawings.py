"""Reading what a PDF page draws besides letters: rules, shaded boxes, pictures and outlines."""

import ctypes
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from blackline.read.pdf_objects import calls
from blackline.read.pdf_objects.fonts import colour_of
from blackline.read.printed.page import Box, Page, Point

_THIN = 2.5
_DEEPEST_FORM = 10


def read_drawings(source: pypdfium2.PdfPage, turn: Any, page: Page) -> None:
    """Add a page's drawings to `page`, moved by the matrix `turn`."""
    for drawn in calls.drawings_of(source.raw):
        _read_drawing(drawn, turn, page, 0)


def moved(matrix: Any, edges: tuple[float, ...]) -> Box:
    """Return the box around a rectangle, once a matrix has moved it."""
    return Box.around([matrix.on_point(x, y) for x in edges[::2] for y in edges[1::2]])


def _read_drawing(drawn: Any, outer: Any, page: Page, depth: int) -> None:
    kind = pdfium.FPDFPageObj_GetType(drawn)
    if kind == pdfium.FPDF_PAGEOBJ_TEXT or not pdfium.FPDFPageObj_GetMatrix(
        drawn, raw := pdfium.FS_MATRIX()
    ):
        return
    matrix = pypdfium2.PdfMatrix.from_raw(raw).multiply(outer)
    if kind == pdfium.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
        for index in range(pdfium.FPDFFormObj_CountObjects(drawn)):
            _read_drawing(pdfium.FPDFFormObj_GetObject(drawn, index), matrix, page, depth + 1)
    elif kind == pdfium.FPDF_PAGEOBJ_IMAGE:
        if not add_rule(box := moved(matrix, (0, 0, 1, 1)), page):
            page.has_picture = True
            page.pictures.append(box)
    elif kind == pdfium.FPDF_PAGEOBJ_PATH:
        _read_path(drawn, matrix, page)


def _read_path(path: Any, matrix: Any, page: Page) -> None:
    filled, stroked = ctypes.c_int(), ctypes.c_int()
    pdfium.FPDFPath_GetDrawMode(path, filled, stroked)
    is_outlined = bool(stroked.value) and colour_of(path, stroked=True).shows
    is_filled = bool(filled.value) and colour_of(path, stroked=False).shows
    for points in _figures(path, matrix) if is_outlined or is_filled else ():
        if add_rule(box := Box.around(points), page):
            continue
        if is_outlined:
            for side in pairwise(points):
                add_rule(Box.around(list(side)), page)
        if is_filled:
            (page.shaded if len(points) <= 5 else page.outlines).append(box)


def _figures(path: Any, matrix: Any) -> Iterator[list[Point]]:
    """Yield the points of each separate figure in a path."""
    points: list[Point] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(pdfium.FPDFPath_CountSegments(path)):
        segment = pdfium.FPDFPath_GetPathSegment(path, index)
        if points and pdfium.FPDFPathSegment_GetType(segment) == pdfium.FPDF_SEGMENT_MOVETO:
            yield points
            points = []
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        points.append(matrix.on_point(x.value, y.value))
    if points:
        yield points


def add_rule(box: Box, page: Page) -> bool:
    """Add a box to the page's rules if it is long and thin, and tell whether it is thin."""
    width, height = box.width, box.height
    if height <= _THIN and width > max(height, 1):
        page.across.append(box)
    elif width <= _THIN and height > 2 * _THIN:
        page.upright.append(box)
    return min(width, height) <= _THIN
