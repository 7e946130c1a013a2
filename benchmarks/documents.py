"""Comparing long texts and reading a long marked PDF, against the usual libraries."""

import io
import re
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import fast_diff_match_patch
import pdfplumber
from django.conf import settings

from benchmarks.prose import texts
from benchmarks.results import timed
from blackline import Change, accept, compare, reject
from blackline.compare import compare_lines
from blackline.read import read
from blackline.write import write

# Runs of words, each tagged -1 if deleted, 1 if added and 0 if kept.
Diff = list[tuple[int, str]]
_PDF_WORDS = 85_000


def _pair(shape: str) -> tuple[str, str]:
    """Return an old and a new text of 100,000 words, in paragraphs or as one paragraph.

    The single paragraph is harder, since the comparison has no unchanged paragraph to start from.
    """
    old, new = texts(100_000)
    return {
        "paragraphs": (old, new),
        "one paragraph": (old.replace("\n\n", " "), new.replace("\n\n", " ")),
    }[shape]


def compare_ours(shape: str) -> float:
    """Return the seconds that `compare` takes on texts of this shape, and check its result."""
    old, new = _pair(shape)
    changes, seconds = timed(partial(compare, old, new))
    assert (reject(changes), accept(changes)) == (old, new)
    assert _kept(changes) > 0.9 * len(old)
    return seconds


def _kept(changes: list[Change]) -> int:
    return sum(len(change.text) for change in changes if change.op == "keep")


def compare_natively(shape: str) -> float:
    """Return the seconds that fast-diff-match-patch takes on the same texts, and check it."""
    old, new = _pair(shape)
    runs, seconds = timed(partial(_by_words, old, new))
    assert "".join(text for op, text in runs if op <= 0) == old
    assert "".join(text for op, text in runs if op >= 0) == new
    return seconds


def _by_words(old: str, new: str) -> Diff:
    """Compare word by word as diff-match-patch recommends, with one character for each word."""
    letters: dict[str, str] = {}
    a, b = (
        "".join(letters.setdefault(w, chr(len(letters) + 1)) for w in re.findall(r"\S+\s*", text))
        for text in (old, new)
    )
    words = {ord(letter): word for word, letter in letters.items()}
    runs = fast_diff_match_patch.diff(
        a, b, timelimit=0, checklines=False, cleanup="No", counts_only=False
    )
    return [("-=+".index(op) - 1, text.translate(words)) for op, text in runs]


def write_pdf() -> None:
    marked = compare_lines(*texts(_PDF_WORDS))
    _pdf().write_bytes(write(marked, "pdf", datetime(2026, 1, 5, tzinfo=UTC)))


def read_pdf_ours() -> float:
    """Return the seconds that `read` takes on the PDF from `write_pdf`, and check its result."""
    document, seconds = timed(partial(read, _pdf().read_bytes(), "marked.pdf"))
    assert (document.before, document.after) == texts(_PDF_WORDS)
    return seconds


def read_pdf_with_pdfplumber() -> tuple[float, int]:
    """Return the seconds that pdfplumber takes on the same PDF, and the number of pages."""
    pages, seconds = timed(partial(_plumb, _pdf().read_bytes()))
    old, new = texts(_PDF_WORDS)
    marks = sum(run.op != "keep" for line in compare_lines(old, new) for run in line.runs)
    assert sum(letters for letters, _ in pages) >= len("".join(new.split()))
    assert sum(rules for _, rules in pages) >= marks
    return seconds, len(pages)


def _pdf() -> Path:
    return Path(settings.HOME, "marked.pdf")


def _plumb(data: bytes) -> list[tuple[int, int]]:
    """Count the letters and drawn lines on each page with pdfplumber."""
    found = []
    with pdfplumber.open(io.BytesIO(data)) as document:
        for page in document.pages:
            found.append((len(page.chars), len(page.lines)))
            # Unless it is closed, pdfplumber keeps every page, and slows as its memory grows.
            page.close()
    return found
