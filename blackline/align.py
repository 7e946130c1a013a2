"""Matching the pieces of an old text with those of a new one."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rapidfuzz.distance import Indel

Stretch = tuple[bool, Sequence[str], Sequence[str]]

# Paragraphs that share fewer of their words than this are different paragraphs.
_SAME_PARAGRAPH = 0.4
# Pairing weighs every old paragraph against every new one, so larger blocks are halved first.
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


def pair_paragraphs(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Pair changed paragraphs in order by likeness. One without a partner is paired with ''."""
    if len(old) == len(new) == 1:
        yield old[0], new[0]
        return
    if len(old) * len(new) > _MAX_PAIRS:
        i, j = len(old) // 2, len(new) // 2
        yield from pair_paragraphs(old[:i], new[:j])
        yield from pair_paragraphs(old[i:], new[j:])
        return
    old_words, new_words = ([text.lower().split() for text in side] for side in (old, new))
    best = [[0.0] * (len(new) + 1) for _ in range(len(old) + 1)]
    for i in reversed(range(len(old))):
        for j in reversed(range(len(new))):
            likeness = Indel.normalized_similarity(old_words[i], new_words[j])
            paired = best[i + 1][j + 1] + likeness if likeness >= _SAME_PARAGRAPH else 0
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
