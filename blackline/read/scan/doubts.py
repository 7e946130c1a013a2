"""Choosing the words of a scan that a person should confirm."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import groupby, pairwise
from typing import Literal

from blackline.lines import Line
from blackline.read.document import MARK_SUFFIX, Doubt
from blackline.read.scan.record import Record, Word

_NUMBER_WORD = re.compile(
    r"(?i)\b(zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|twenty|forty"
    r"|(thir|four|fif|six|seven|eigh|nine)t(een|y)|hundred|thousand|[mb]illion)\b"
)
_DASHES = "-\u2013\u2014"
# The top and bottom of a page, where its number stands, as a share of its height.
_MARGIN = 0.14


def word_id(page: int, index: int) -> str:
    return f"{page}.{index + 1}"


def corrected(word: Word, name: str, corrections: Mapping[str, str]) -> Word:
    """Return a word with any correction to its text or its mark. `name` is its id."""
    text = " ".join(corrections.get(name, word.text).split())
    return word._replace(text=text, mark=corrections.get(name + MARK_SUFFIX, word.mark))


def find_doubts(
    records: Mapping[int, Record], corrections: Mapping[str, str], lines: list[Line]
) -> list[Doubt]:
    """Return every figure and unclear word, but for line and page numbers that `lines` lack.

    `records` are by page number, and as they were recognised.
    """
    if not records:
        return []
    dropped = Counter(w.text.strip(_DASHES) for record in records.values() for w in record.words)
    for line in lines:
        dropped.subtract(word.strip(_DASHES) for run in line.runs for word in run.text.split())
    # Whether a number was dropped must not depend on how others were corrected.
    for page, record in records.items():
        for index, word in enumerate(record.words):
            if (text := corrections.get(word_id(page, index))) is not None:
                dropped[word.text.strip(_DASHES)] -= 1
                dropped.update(part.strip(_DASHES) for part in text.split())
    doubts = []
    for page, record in records.items():
        furniture = set(_line_and_page_numbers(record))
        for index, word in enumerate(record.words):
            name, bare = word_id(page, index), word.text.strip(_DASHES)
            is_figure = any(map(str.isnumeric, word.text)) or _NUMBER_WORD.search(word.text)
            if index in furniture and name not in corrections and dropped[bare] > 0:
                dropped[bare] -= 1
            elif is_figure or word.unclear:
                left, top, right, bottom = word.box
                box, mended = (left, top, right, bottom), corrected(word, name, corrections)
                reason: Literal["figure", "unclear"] = "figure" if is_figure else "unclear"
                doubts.append(Doubt(name, page, box, mended.text, reason, mended.mark))
    return doubts


def _line_and_page_numbers(record: Record) -> Iterator[int]:
    """Yield the index of each number that counts the lines, or stands in a margin."""
    firsts: list[tuple[int, Word]] = []
    for baseline, row in groupby(enumerate(record.words), lambda pair: pair[1].baseline):
        words = list(row)
        if not _MARGIN < baseline / record.height < 1 - _MARGIN:
            yield from (n for n, word in words if _is_count(word.text.strip(_DASHES)))
        if _is_count(words[0][1].text):
            firsts.append(words[0])
    for (m, above), (n, below) in pairwise(firsts):
        if int(below.text) == int(above.text) + 1:
            yield from (m, n)


def _is_count(text: str) -> bool:
    return text.isdecimal() and len(text) <= 3
