"""Writing a blackline as a PDF, with typst.

The text reaches typst as data, never as source, so nothing in it can be run as typst code.
"""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from importlib.resources import files
from itertools import cycle
from typing import Any

import typst

from blackline.changes import Change
from blackline.lines import Line, blocks

# The reader knows our files by this keyword, and finds their paragraphs by this indent, in points.
KEYWORD = "Strikebook blackline"
MARGIN, INDENT = 72, 18
# A word that may have to be broken is set in one of these sizes, and the next such word in the
# other. The eye cannot tell them from 11 points, but the reader knows by them that a word goes on.
WHOLE_WORD_SIZES = (11.01, 11.02)
# The most characters that a word can have and be sure to fit on a line, and in a table's cell.
_LONGEST_WORD, _LONGEST_IN_CELL = 45, 5
_PLAIN = re.compile(r"[A-Za-z0-9]+[.,;:]?")

# A mark, some text, and any size from `WHOLE_WORD_SIZES`.
_Part = tuple[str, str, float | None]


def to_pdf(found: list[Line], legend: str, title: str, at: datetime) -> bytes:
    data = {
        "title": title or "Blackline",
        "heading": title,
        "legend": legend,
        "keyword": KEYWORD,
        "margin": MARGIN,
        "indent": INDENT,
        "body": body(found, WHOLE_WORD_SIZES),
    }
    return typeset("blackline.typ", data, at)


def body(found: list[Line], sizes: Sequence[float] = ()) -> list[dict[str, Any]]:
    """Convert lines to the data that the template marks.typ takes.

    `sizes` are given in turn to the words that may have to be broken.
    """
    return [
        {"heading": block.heading, "words": _words(block.runs, _LONGEST_WORD, sizes)}
        if isinstance(block, Line)
        else {
            "rows": [[_words(cell, _LONGEST_IN_CELL, sizes) for cell in row.cells] for row in block]
        }
        for block in blocks(found)
    ]


def typeset(template: str, data: dict[str, Any], at: datetime) -> bytes:
    """Compile one of this package's typst templates with `data`, and return the PDF."""
    source = b"\n".join(
        files(__package__).joinpath(n).read_bytes() for n in ("marks.typ", template)
    )
    inputs = {"data": json.dumps({**data, "date": [at.year, at.month, at.day]})}
    return typst.compile(source, sys_inputs=inputs)


def _words(runs: Iterable[Change], longest: int, sizes: Sequence[float]) -> list[list[_Part]]:
    """Group runs into pieces between which a line may break. A piece of several parts stays whole.

    A line that ended inside a word, or at the space that opens or closes a mark, would leave the
    reader to guess what stood there.
    """
    words: list[list[tuple[str, str]]] = [[]]
    for run in runs:
        text = run.text if run.op == "keep" else re.sub(r"\A | \Z", "\u00a0", run.text)
        for piece in filter(None, re.split(r"((?<![-\u2013]) )", text)):
            if piece == " ":
                words += [[(run.op, " ")], []]
            else:
                words[-1].append((run.op, piece))
    merged: list[list[_Part]] = []
    loose, turns = None, cycle(sizes)
    for word in filter(None, words):
        (op, text), length = word[0], sum(len(part) for _, part in word)
        is_sized = length > longest and bool(sizes)
        parts = list(_sized(word, turns)) if is_sized else [(*part, None) for part in word]
        # Plain words and their spaces need no keeping together, and typst is quicker without.
        is_plain = len(word) == 1 and (text == " " or bool(_PLAIN.fullmatch(text)))
        is_loose = is_plain and not is_sized
        if is_loose and loose == op:
            merged[-1] = [(op, merged[-1][0][1] + text, None)]
        elif is_plain or length > _LONGEST_WORD:
            merged += ([part] for part in parts)
        else:
            merged.append([*parts, ("keep", "", None)])
        loose = op if is_loose else None
    return merged


def _sized(piece: list[tuple[str, str]], sizes: Iterator[float]) -> Iterator[_Part]:
    """Give the parts of a piece the next size, and another after each space within it."""
    size = next(sizes)
    for op, text in piece:
        for part in filter(None, re.split(r"(?<=[ \u00a0])", text)):
            yield op, part, size
            size = next(sizes) if part[-1].isspace() else size
