"""Matching the pieces of an old text with those of a new one."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from rapidfuzz.distance import Indel, LCSseq

Stretch = tuple[bool, Sequence[str], Sequence[str]]

# Pairing weighs every old piece against every new one, so larger blocks are halved first.
_MAX_PAIRS = 40_000


def stretches(old: Sequence[str], new: Sequence[str]) -> Iterator[Stretch]:
    """Alternating stretches as (equal, old pieces, new pieces)."""
    # rapidfuzz compares hashes, which may collide; numbering the pieces makes it exact.
    numbers: dict[str, int] = {}
    a, b = ([numbers.setdefault(piece, len(numbers)) for piece in side] for side in (old, new))
    for equal, group in groupby(Indel.opcodes(a, b), lambda code: code.tag == "equal"):
        codes = list(group)
        first, last = codes[0], codes[-1]
        yield equal, old[first.src_start : last.src_end], new[first.dest_start : last.dest_end]


class _Piece:
    def __init__(self, text: str) -> None:
        self.words = re.findall(r"\w+", text.lower())
        self.cells = text.split("\t")


def likeness(old: str, new: str) -> float:
    return _likeness(_Piece(old), _Piece(new))


def _likeness(old: _Piece, new: _Piece) -> float:
    """The share of words in common, from 0 to 1. Rows of different widths have none."""
    if len(old.cells) != len(new.cells) or not (old.words and new.words):
        return 0
    common = LCSseq.similarity(old.words, new.words)
    share = 2 * common / (len(old.words) + len(new.words))
    # A piece that was only added to or cut is the same piece, and so is a row with the same name.
    extended = common >= max(3, 0.9 * min(len(old.words), len(new.words)))
    same_row = len(old.cells) > 1 and old.cells[0] == new.cells[0]
    return max(share, 0.5 + share / 4) if extended or same_row else share


def pair(old: Sequence[str], new: Sequence[str], least: float) -> Iterator[tuple[str, str]]:
    """Pair pieces in order by likeness. One with no partner at `least` is paired with ''."""
    if len(old) * len(new) > _MAX_PAIRS:
        i, j = len(old) // 2, len(new) // 2
        yield from pair(old[:i], new[:j], least)
        yield from pair(old[i:], new[j:], least)
        return
    a, b = ([_Piece(text) for text in side] for side in (old, new))
    best = [[0.0] * (len(new) + 1) for _ in range(len(old) + 1)]
    for i in reversed(range(len(old))):
        for j in reversed(range(len(new))):
            alike = _likeness(a[i], b[j])
            paired = best[i + 1][j + 1] + alike if alike >= least else 0
            best[i][j] = max(paired, best[i + 1][j], best[i][j + 1])
    i = j = 0
    while i < len(old) or j < len(new):
        if i < len(old) and best[i][j] == best[i + 1][j]:
            yield old[i], ""
            i += 1
        elif j < len(new) and best[i][j] == best[i][j + 1]:
            yield "", new[j]
            j += 1
        else:
            yield old[i], new[j]
            i, j = i + 1, j + 1


def pair_paragraphs(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Every paragraph of both texts, in order, with its partner or with ''."""
    for equal, before, after in stretches(old, new):
        if equal:
            yield from zip(before, after, strict=True)
            continue
        for paired, group in groupby(pair(before, after, 0.4), all):
            pairs = list(group)
            # One paragraph that gives way to one other is a rewriting, whatever their words.
            if not paired and len(pairs) == 2:
                a, b = ("".join(side) for side in zip(*pairs, strict=True))
                if a and b and a.count("\t") == b.count("\t"):
                    pairs = [(a, b)]
            yield from pairs
