"""Warning of what a PDF page shows but does not hold as text."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from blackline.read.printed.lines import Printed
from blackline.read.printed.page import Box, Page, quoted
from blackline.read.symbols import UNKNOWN

# The share of the page's height, at top and bottom, in which a letterhead's logo stands.
_LETTERHEAD = 0.17
_CLOSING = re.compile(r"(?i)\b(?:sincerely|regards|truly|respectfully|yours|signature)\b|^by:|/s/")
# A page with fewer letters than this is a scan, if it has a picture.
_FEW = 20
_MOST_PAGES_NAMED, _MOST_WARNINGS = 10, 50


def gaps_in(page: Page, lines: list[Printed]) -> Iterator[str]:
    """Yield a warning for each thing on a page that may hold words and was not read."""
    flat = [x for line in lines for x in line.lines]
    for line in flat:
        if UNKNOWN in line.text:
            at = line.text.index(UNKNOWN)
            place = quoted(line.text[max(0, at - 30) : at + 30])
            yield f"signs that their font does not name are shown as {UNKNOWN}, as in {place}"
            break
    if overprinted := next(filter(_is_overprinted, flat), None):
        yield f"two texts are printed in one place, and are mixed: {quoted(overprinted.text)}"
    has_text = sum(len(line.glyphs) for line in flat) >= _FEW
    if has_text and any(_may_hold_words(box, page, flat) for box in page.pictures):
        yield "a picture was not read. Any words in it are missing"
    if any(_may_hold_words(box, page, flat) for box in _outlined_words(page.outlines)):
        yield "shapes that may be a watermark, or text drawn as outlines, were not read"


def _is_overprinted(line: Printed) -> bool:
    overlaps = sum(a.right - b.left > 0.3 * line.size for a, b in pairwise(line.glyphs))
    return overlaps >= 4 and "_" not in line.text


def _may_hold_words(box: Box, page: Page, lines: list[Printed]) -> bool:
    """Tell whether a picture is part of the text, and no logo, signature, bullet or background."""
    area = page.area
    if min(area.top - box.y, box.y - area.bottom) < _LETTERHEAD * area.height and box.height < 110:
        above = any(line.baseline > box.top and len(line.text) > 30 for line in lines)
        below = any(line.baseline < box.bottom and len(line.text) > 30 for line in lines)
        is_inline = any(_stands_in(box, line) for line in lines)
        if not (is_inline or (above and below)):
            return False
    if box.height < 5 or box.width < 4:
        return False
    near = [line for line in lines if box.bottom - 10 < line.baseline < box.top + 45]
    if box.height < 90 and box.width < 300 and any(_CLOSING.search(line.text) for line in near):
        return False
    if box.width > 0.9 * area.width and box.height > 0.9 * area.height:
        return False
    return box.width > 30 or any(_stands_in(box, line) for line in near)


def _stands_in(box: Box, line: Printed) -> bool:
    """Tell whether a picture follows words on a line, as a formula or a sign would."""
    is_level = box.bottom - 2 <= line.baseline <= box.top and box.height < 3 * line.size
    return is_level and line.left < box.left < line.right + line.size


def _outlined_words(shapes: list[Box]) -> Iterator[Box]:
    """Yield a box around each run of shapes that follow one another as letters do."""
    run: list[Box] = []
    for shape in [*shapes, Box(-1e9, -1e9, -1e9, -1e9)]:
        if run and (run[-1].covers(shape) or shape.covers(run[-1])):
            continue  # the hole in a letter
        reach = 1.5 * max(shape.height, run[-1].height) if run else 0
        if run and max(abs(shape.x - run[-1].x), abs(shape.y - run[-1].y)) > reach:
            # Letters differ in shape, and a row of dots or boxes does not.
            if len({(round(box.width, 1), round(box.height, 1)) for box in run}) >= 3:
                yield Box.around([corner for box in run for corner in (box[:2], box[2:])])
            run = []
        run.append(shape)


def by_page(warnings: Iterable[tuple[int, str]]) -> list[str]:
    """Word each warning once, after the pages that it is about."""
    pages: dict[str, dict[int, None]] = defaultdict(dict)
    for page, warning in warnings:
        pages[warning][page] = None
    worded = [f"{name_pages(list(numbers))}: {text}." for text, numbers in pages.items()]
    if rest := sorted({n for numbers in list(pages.values())[_MOST_WARNINGS:] for n in numbers}):
        count = len(worded) - _MOST_WARNINGS
        things = "thing was" if count == 1 else "things were"
        worded[_MOST_WARNINGS:] = [f"{name_pages(rest)}: {count:,} more {things} not read."]
    return worded


def name_pages(numbers: list[int]) -> str:
    shown = ", ".join(map(str, numbers[:_MOST_PAGES_NAMED]))
    more = len(numbers) - _MOST_PAGES_NAMED
    return f"Page{'s' * (len(numbers) > 1)} {shown}" + (f" and {more:,} more" if more > 0 else "")
