"""What is drawn on a PDF page: letters, thin lines ("rules"), pictures and annotations.

Positions are in points, with the page turned the way it is read and y increasing upwards.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

Point = tuple[float, float]


class Glyph(NamedTuple):
    """One printed letter, or letters that are placed as one, such as a ligature or a field."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    bold: bool = False
    # Pale or see-through, as a watermark is.
    faint: bool = False
    # Its mark, where that does not come from a rule drawn across the page.
    mark: str = ""


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: list[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    def holds(self, glyph: Glyph) -> bool:
        """Tell whether a glyph lies inside this box."""
        x = (glyph.left + glyph.right) / 2
        return self.left <= x <= self.right and self.bottom <= glyph.baseline + 1 <= self.top

    def covers(self, other: "Box") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.bottom <= other.bottom and other.top <= self.top

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.bottom + self.top) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


class Typed(NamedTuple):
    """Words that an annotation or a form field puts on the page."""

    text: str
    box: Box


@dataclass
class Page:
    """What is drawn on one page.

    `across` and `upright` are its horizontal and vertical rules. `white` has the letters that are
    white or transparent, and `shaded` the filled boxes on which they can be seen.
    """

    area: Box
    glyphs: list[Glyph] = field(default_factory=list)
    # Text that is not drawn: spacers, or what character recognition made of a scan.
    hidden: list[Glyph] = field(default_factory=list)
    white: list[Glyph] = field(default_factory=list)
    across: list[Box] = field(default_factory=list)
    upright: list[Box] = field(default_factory=list)
    shaded: list[Box] = field(default_factory=list)
    links: list[Box] = field(default_factory=list)
    has_picture: bool = False
    # Those of `across` that the file itself draws, and so places exactly.
    drawn: list[Box] = field(default_factory=list)
    # Letters that do not run left to right, by their angle in degrees. Each is placed as it would
    # be if the page were turned to read it.
    turned: dict[int, list[Glyph]] = field(default_factory=dict)
    # The angle of each glyph that was set level in place of turned letters.
    stood_up: dict[Glyph, int] = field(default_factory=dict)
    pictures: list[Box] = field(default_factory=list)
    # Filled shapes with many corners or curves, which may be letters drawn as outlines.
    outlines: list[Box] = field(default_factory=list)
    # Insertions made with a PDF editor, each at its caret.
    carets: list[Typed] = field(default_factory=list)
    # Text boxes that lie over the page's text or in its margin, and so are part of no line.
    asides: list[Typed] = field(default_factory=list)
    # The text of watermarks and stamps.
    dropped: list[str] = field(default_factory=list)
    # What was not read, each worded to follow "Page 3: ".
    warnings: list[str] = field(default_factory=list)
    # Its text as pdfium gives it, untouched by any reader, for the check of what was read.
    own_text: str = ""


def quoted(text: str) -> str:
    """Quote the start of a text, for a warning."""
    text = " ".join(text.split())
    return f"'{text}'" if len(text) <= 200 else f"'{text[:200]}\u2026'"
