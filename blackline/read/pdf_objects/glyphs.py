"""Reading the letters of a PDF page from pdfium, with their places, sizes and looks."""

import ctypes
import re
from array import array
from collections import Counter
from dataclasses import dataclass, field
from math import atan2, cos, degrees, hypot, radians, sin
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from blackline.read.pdf_objects import calls
from blackline.read.pdf_objects.fonts import Font, colour_of, likely_sign
from blackline.read.printed.page import Glyph, Page
from blackline.read.symbols import UNKNOWN

_INVISIBLE_MODES = {pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP}
# Text that leans by fewer degrees than this is level, as on a page that was scanned askew.
_LEVEL = 8
# In ems: a font's superior and inferior figures are narrower than this.
_NARROW = 0.45
_SOFT_HYPHEN = 0xAD
_FIGURE = re.compile(r"[-+\u22120-9]")


def reading_angle(text: pypdfium2.PdfTextPage) -> int:
    """Return the direction in which most of a page's text runs: 0, 90, 180 or 270 degrees."""
    matrix, angles, count = pdfium.FS_MATRIX(), Counter({0: 0}), text.count_chars()
    for index in range(0, count, count // 40 + 1):
        if not pdfium.FPDFText_IsGenerated(text, index):
            pdfium.FPDFText_GetMatrix(text, index, matrix)
            angle = _angle(matrix.a, matrix.b, pdfium.FPDFText_GetFontSize(text, index))
            if (angle + _LEVEL) % 90 < 2 * _LEVEL:
                angles[round(angle / 90) % 4 * 90] += 1
    return angles.most_common(1)[0][0]


def _angle(a: float, b: float, size: float) -> int:
    """Return the direction of a letter's matrix. A negative font size turns it round."""
    return (round(degrees(atan2(b, a))) + (180 if size < 0 else 0)) % 360 if hypot(a, b) > 0 else 0


@dataclass(slots=True)
class _Look:
    """What the letters of one font, size, colour and direction have in common."""

    font: Font
    size: float
    # The width of an em, which is not the size if the letters are stretched.
    em: float
    bold: bool
    faint: bool
    cos: float
    sin: float
    belongs_in: list[Glyph]
    # For each code: its letter, and the widths in points between which it needs no closer look.
    letters: dict[int, tuple[str, float, float]] = field(default_factory=dict)
    advances: dict[int, float] = field(default_factory=dict)


class GlyphReader:
    """Adds the letters of pdfium's text page to a `Page` that is read at `angle`."""

    def __init__(self, text: pypdfium2.PdfTextPage, angle: int, page: Page) -> None:
        self._text, self._angle, self._page = text, angle, page
        self._handle = calls.reference(text.raw)
        self._count = max(text.count_chars(), 0)
        self._looks: dict[tuple[Any, ...], _Look] = {}
        self._matrix, self._fill = array("f", [0] * 6), array("I", [0] * 4)
        self._to_matrix = next(calls.slots(self._matrix, 24))
        self._to_fill = tuple(calls.slots(self._fill, 4))

    def read(self) -> None:
        last_drawn = last_x = last_y = None
        new = tuple.__new__
        for index, code, drawn, x, y, x0, y1, x1, y0 in zip(
            *calls.letters_of(self._handle, self._count), strict=True
        ):
            if drawn != last_drawn:
                if not drawn:
                    continue  # a space or line break that pdfium made up
                look, last_drawn, last_x = self._look(index, drawn), drawn, None
                size, bold, faint = look.size, look.bold, look.faint
                known, add = look.letters, look.belongs_in.append
            letter, least, most = known.get(code) or self._letter(look, index, code)
            if least < x1 - x < most and x != last_x:
                add(new(Glyph, (letter, x, x1, y, size, bold, faint, "")))
            elif letter and not (code == 32 and x0 == x1):
                is_joined = (x, y) == (last_x, last_y)
                self._add_odd(look, index, code, (x, y, x0, y0, x1, y1), is_joined)
            else:
                continue
            last_x, last_y = x, y

    def _add_odd(
        self, look: _Look, index: int, code: int, place: tuple[float, ...], is_joined: bool
    ) -> None:
        """Add a letter that is turned, of an unusual width, or joined to the one before."""
        letter, found = look.letters[code][0], look.belongs_in
        left, right, baseline = self._place(look, *place)
        if code == _SOFT_HYPHEN and (is_joined or right - left < 0.1 * look.em):
            letter = ""  # a place where the word might have been broken
            if not is_joined:
                return
        if is_joined and found and (found[-1].text != " " or not letter):
            # A ligature's letters all come with the place of the whole.
            right -= 0.06 * look.em if letter == "f" else 0
            found[-1] = found[-1]._replace(text=found[-1].text + letter, right=right)
            return
        if right - left > (advance := look.advances[code]):
            right = self._without_overhang(look, index, left, right, advance)
        glyph = Glyph(letter, left, right, baseline, look.size, look.bold, look.faint)
        is_narrow = right - left <= _NARROW * look.em and _FIGURE.match(letter)
        found.append(self._as_drawn(look, index, glyph) if is_narrow else glyph)

    def _letter(self, look: _Look, index: int, code: int) -> tuple[str, float, float]:
        letter = (
            "" if code < 0 else look.font.letter(code, calls.unmapped_at(self._handle, index) == 1)
        )
        if letter == UNKNOWN and likely_sign(code) not in ("", UNKNOWN):
            letter = likely_sign(code)
            self._page.warnings.append(f"a sign that its font does not name was taken for {letter}")
        width = look.font.width(code) if letter not in ("", UNKNOWN) else 0
        look.advances[code] = most = (width + 0.01) * look.em
        least = _NARROW * look.em if _FIGURE.match(letter) else 0
        look.letters[code] = letter, least, most if letter and look.cos == 1 else 0
        return look.letters[code]

    @staticmethod
    def _place(look: _Look, x: float, y: float, *box: float) -> tuple[float, float, float]:
        """Return a turned letter's left, right and baseline, along its own direction."""
        c, s = look.cos, look.sin
        right = max(c * box[0], c * box[2]) + max(s * box[1], s * box[3])
        # The box of a slanted letter is upright, and reaches past it.
        return c * x + s * y, right - abs(c * s) * look.size, c * y - s * x

    def _ink(self, look: _Look, index: int) -> tuple[float, float, float]:
        """Return the right, bottom and top of a letter's ink."""
        x0, y0, x1, y1 = self._text.get_charbox(index)
        c, s = look.cos, look.sin
        heights = c * y0 - s * x0, c * y1 - s * x1
        return max(c * x0, c * x1) + max(s * y0, s * y1), min(heights), max(heights)

    def _without_overhang(
        self, look: _Look, index: int, left: float, right: float, advance: float
    ) -> float:
        """Return where the next letter would begin.

        pdfium's box takes in any ink beyond that, and the hook of an "f" can cover a whole space.
        """
        if look.cos * look.sin:
            return left + advance if advance > 0.1 * look.em else right
        if self._ink(look, index)[0] < right - 0.005 * look.em:
            return right
        is_known = advance > max(0.1 * look.em, right - left - 0.25 * look.em)
        return left + advance - 0.01 * look.em if is_known else right - 0.03 * look.em

    def _as_drawn(self, look: _Look, index: int, glyph: Glyph) -> Glyph:
        """Give a font's superior or inferior figure the size and height that it seems to have."""
        _, bottom, top = self._ink(look, index)
        middle = ((bottom + top) / 2 - glyph.baseline) / glyph.size
        is_digit = glyph.text.isdigit()
        is_small = 0.25 * is_digit < (top - bottom) / glyph.size < 0.5
        if is_small and not look.cos * look.sin and (middle > 0.45 or (is_digit and middle < 0.13)):
            shift = 0.35 if middle > 0.45 else -0.15
            return glyph._replace(
                baseline=glyph.baseline + shift * glyph.size, size=0.6 * glyph.size
            )
        return glyph

    def _look(self, index: int, drawn: int) -> _Look:
        calls.matrix_at(self._handle, index, self._to_matrix)
        calls.fill_at(self._handle, index, *self._to_fill)
        setting = calls.font_of(drawn), calls.mode_of(drawn), calls.size_at(self._handle, index)
        key = (setting, self._matrix[:4].tobytes(), self._fill.tobytes())
        if key not in self._looks:
            self._looks[key] = self._new_look(drawn, *setting)
        return self._looks[key]

    def _new_look(self, drawn: int, address: int, mode: int, nominal: float) -> _Look:
        font, page, (a, b, c, d) = Font(address), self._page, self._matrix[:4]
        em = abs(nominal) * hypot(a, b)
        size = nominal**2 * abs(a * d - b * c) / em if em > 0 else 0
        lean = (_angle(a, b, nominal) - self._angle + _LEVEL) % 360 - _LEVEL
        lean = 0 if lean < _LEVEL else lean
        hollow = mode == pdfium.FPDF_TEXTRENDERMODE_STROKE
        colour = colour_of(ctypes.cast(drawn, pdfium.FPDF_PAGEOBJECT), stroked=hollow)
        if not size > 1.5 or mode in _INVISIBLE_MODES:
            belongs_in = page.hidden if size > 0 and not lean else []
        elif lean:
            belongs_in = page.turned.setdefault(lean, [])
        else:
            belongs_in = page.glyphs if colour.shows else page.white
        bold = font.bold or mode == pdfium.FPDF_TEXTRENDERMODE_FILL_STROKE
        turn = radians(self._angle + lean)
        along = round(cos(turn), 9), round(sin(turn), 9)
        return _Look(font, size, em, bold, colour.faint or hollow, *along, belongs_in)
