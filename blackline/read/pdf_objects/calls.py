"""The calls to pdfium that are made for every letter, in their quickest form."""

import ctypes
from array import array
from collections import deque
from collections.abc import Iterator
from itertools import repeat
from typing import Any

import pypdfium2.raw as pdfium

_ADDRESS, _INT = ctypes.c_void_p, ctypes.c_int


def _quick(function: Any, result: Any, *arguments: Any) -> Any:
    """Return a pdfium function that converts only the arguments whose types are given.

    pypdfium2's typed pointers cost more than the call itself. With no types given, each argument
    must be a small integer or a reference, from `reference` or `slots`: never a plain address.
    """
    address = ctypes.cast(function, _ADDRESS).value or 0
    return ctypes.PYFUNCTYPE(result, *arguments)(address)


_code_at = _quick(pdfium.FPDFText_GetUnicode, ctypes.c_uint)
unmapped_at = _quick(pdfium.FPDFText_HasUnicodeMapError, _INT)
_object_at = _quick(pdfium.FPDFText_GetTextObject, _ADDRESS)
_origin_at = _quick(pdfium.FPDFText_GetCharOrigin, _INT)
_box_at = _quick(pdfium.FPDFText_GetLooseCharBox, _INT)
matrix_at = _quick(pdfium.FPDFText_GetMatrix, _INT)
size_at = _quick(pdfium.FPDFText_GetFontSize, ctypes.c_double)
fill_at = _quick(pdfium.FPDFText_GetFillColor, _INT)
_object_on = _quick(pdfium.FPDFPage_GetObject, _ADDRESS)
_kind_of = _quick(pdfium.FPDFPageObj_GetType, _INT, _ADDRESS)
font_of = _quick(pdfium.FPDFTextObj_GetFont, _ADDRESS, _ADDRESS)
mode_of = _quick(pdfium.FPDFTextObj_GetTextRenderMode, _INT, _ADDRESS)


def reference(pointer: Any) -> Any:
    """Return one of pypdfium2's pointers in the form that these functions take."""
    return ctypes.byref(pointer.contents)


def slots(values: "array[Any]", step: int) -> Iterator[Any]:
    """Yield a reference to every `step` bytes of an array, for pdfium to fill."""
    size = len(values) * values.itemsize
    if not size:
        return iter(())
    return map(ctypes.byref, repeat(ctypes.c_char.from_buffer(values)), range(0, size, step))


def letters_of(text_page: Any, count: int) -> list[Any]:
    """Return columns with each letter's index, code, object, x, y, left, top, right and bottom."""
    handle, indexes = repeat(text_page), range(count)
    xs, ys = array("d", bytes(8 * count)), array("d", bytes(8 * count))
    boxes = array("f", bytes(16 * count))
    deque(map(_origin_at, handle, indexes, slots(xs, 8), slots(ys, 8)), 0)
    deque(map(_box_at, handle, indexes, slots(boxes, 16)), 0)
    codes = list(map(_code_at, handle, indexes))
    if codes and max(codes) >= 0xD800:
        _pair_surrogates(codes)
    drawn = map(_object_at, handle, indexes)
    return [indexes, codes, drawn, xs, ys, *(boxes[side::4] for side in range(4))]


def drawings_of(page: Any) -> Iterator[Any]:
    """Yield a page's objects other than text, of which some files have one for each letter."""
    count = pdfium.FPDFPage_CountObjects(page)
    for address in map(_object_on, repeat(reference(page)), range(count)):
        if _kind_of(address) != pdfium.FPDF_PAGEOBJ_TEXT:
            yield ctypes.cast(address, pdfium.FPDF_PAGEOBJECT)


def _pair_surrogates(codes: list[int]) -> None:
    """Put each character that comes in two halves in the place of the first, and -1 after it."""
    for index in range(len(codes) - 1):
        high, low = codes[index : index + 2]
        if 0xD800 <= high < 0xDC00 <= low < 0xE000:
            codes[index : index + 2] = 0x10000 + ((high & 0x3FF) << 10) + (low & 0x3FF), -1
