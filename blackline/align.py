"""Matching the pieces (paragraphs, sentences or words) of an old text with those of a new one."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from rapidfuzz.distance import LCSseq, Postfix, Prefix

from blackline.subsequence import common_runs, total_length

Stretch = tuple[bool, Sequence[str], Sequence[str]]

# Pairing may score every old piece against every new one, so larger blocks are halved first.
_MAX_PAIRS = 40_000
_FEW_PIECES = 8
_MANY_WORDS = 2_000
# Counting words in common costs the product of the two lengths. Past this many words,
# `common_runs` is quicker.
_TOO_MANY_WORDS = 20_000
_WORD = re.compile(r"\w+")
_BLANK_PUNCTUATION = bytes(code if _WORD.match(chr(code)) else ord(" ") for code in range(256))
# Turns UTF-8 into "a" for each plain letter or digit, " " for other ASCII, and "?" for the rest.
_SHAPE = bytes(ord("a" if _WORD.match(chr(code)) else " ") for code in range(128)) + b"?" * 128
_WORD_END = re.compile(r"\S(?= )")


def stretches(old: Sequence[str], new: Sequence[str]) -> Iterator[Stretch]:
    """Yield the equal and unequal stretches in turn, as (equal, old pieces, new pieces)."""
    i = j = 0
    for old_start, new_start, length in common_runs(old, new):
        if i < old_start or j < new_start:
            yield False, old[i:old_start], new[j:new_start]
        i, j = old_start + length, new_start + length
        yield True, old[old_start:i], new[new_start:j]
    if i < len(old) or j < len(new):
        yield False, old[i:], new[j:]


def same_ends(old: str, new: str) -> tuple[int, int]:
    """Return the lengths of the two texts' common start and common end, in whole words only.

    Both lengths count characters, and a word includes the space before it.
    """
    same = Prefix.similarity(old, new)
    head = old[:same].rpartition(" ")[0].rstrip()
    found = _WORD_END.search(old, len(old) - Postfix.similarity(old[same:], new[same:]))
    return len(head), len(old) - found.end() if found else 0


class _Piece:
    """A paragraph, sentence or table row, split once into its words and its cells."""

    def __init__(self, text: str) -> None:
        self.words = _bare_words(text.lower())
        self.cells = text.split("\t")


def _bare_words(text: str) -> list[str]:
    if text.isascii():  # the same words as the pattern finds, several times as fast
        return text.encode().translate(_BLANK_PUNCTUATION).decode().split()
    return _WORD.findall(text)


def likeness(old: str, new: str) -> float:
    """Return how alike two pieces of text are in their words, from 0 to 1."""
    return _likeness(_Piece(old), _Piece(new))


def _likeness(old: _Piece, new: _Piece) -> float:
    """Return the share of words that two pieces have in common, from 0 to 1.

    Table rows with different numbers of cells score 0.
    """
    if len(old.cells) != len(new.cells) or not (old.words and new.words):
        return 0
    common = _words_in_common(old.words, new.words)
    share = 2 * common / (len(old.words) + len(new.words))
    # Favour a piece that was only lengthened or shortened, and a row with the same first cell:
    # each is still the same piece, however few words the two share.
    extended = _is_extended(common, min(len(old.words), len(new.words)))
    same_row = len(old.cells) > 1 and old.cells[0] == new.cells[0]
    return _favoured(share) if extended or same_row else share


def _is_extended(common: int, shortest: int) -> bool:
    """Tell whether nearly all the words of the shorter piece are in the longer one."""
    return common >= max(3, 0.9 * shortest)


def _favoured(share: float) -> float:
    """Raise a likeness to at least 0.5, so that the two pieces can be paired."""
    return max(share, 0.5 + share / 4)


def _words_in_common(old: list[str], new: list[str]) -> int:
    shortest = min(len(old), len(new))
    # The words of a short piece are all to be found in a far longer one, by chance.
    if len(old) + len(new) > _MANY_WORDS + 50 * shortest:
        return 0
    if shortest > _TOO_MANY_WORDS:
        return total_length(common_runs(old, new))
    # With a cutoff rapidfuzz searches only a narrow band, and gives 0 if that was not enough.
    if shortest > _MANY_WORDS and (
        common := LCSseq.similarity(old, new, score_cutoff=int(0.95 * shortest))
    ):
        return common
    return LCSseq.similarity(old, new)


def pair(old: Sequence[str], new: Sequence[str], least: float) -> Iterator[tuple[str, str]]:
    """Yield old and new pieces in order, paired by likeness.

    A piece that has no partner with a likeness of `least` or more is paired with ''.
    """
    if len(old) * len(new) > _MAX_PAIRS:
        i, j = len(old) // 2, len(new) // 2
        yield from pair(old[:i], new[:j], least)
        yield from pair(old[i:], new[j:], least)
        return
    if _are_in_step(old, new, least):
        yield from zip(old, new, strict=True)
        return
    best = _best_totals(old, new, least)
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


def _are_in_step(old: Sequence[str], new: Sequence[str], least: float) -> bool:
    """Tell whether pairing each piece with the one in the same place is certain to be best.

    Any other pairing has a pair fewer, so it is if these pairs fall short of perfect by less than
    one pair's worth in all.
    """
    if len(old) != len(new):
        return False
    short = 0.0
    for alike in map(_least_likeness, old, new):
        short += 1 - alike
        if alike < least or short > 0.999:
            return False
    return True


def _least_likeness(old: str, new: str) -> float:
    """Return a lower bound on `likeness`, without splitting the ends that are the same."""
    if old.count("\t") != new.count("\t") or len(old) + len(new) > 2 * _MANY_WORDS:
        return 0
    start, end = same_ends(old, new)
    a = _bare_words(old[start : len(old) - end].lower())
    b = _bare_words(new[start : len(new) - end].lower())
    ends = f" {old[:start]}{old[len(old) - end :]}".encode(errors="surrogatepass")
    same = ends.translate(_SHAPE).count(b" a")
    return 2 * (same + LCSseq.similarity(a, b)) / (2 * same + len(a) + len(b) or 1)


def _best_totals(old: Sequence[str], new: Sequence[str], least: float) -> list[list[float]]:
    """Return a table whose [i][j] is the highest total likeness of old[i:] paired with new[j:].

    Only a band around the diagonal is filled in. A pairing that strays `slack` places outside it
    has that many fewer pairs, each worth at most `most`, so the band is widened until no such
    pairing could equal the best one inside it.
    """
    pieces = {text: _Piece(text) for text in {*old, *new}}
    a, b = [pieces[text] for text in old], [pieces[text] for text in new]
    shortest = min(len(a), len(b))
    weighed: dict[tuple[_Piece, _Piece], float] = {}
    most = 1.0
    slack = 0
    while True:
        behind, ahead = len(a) - shortest + slack, len(b) - shortest + slack
        best = [[0.0] * (len(b) + 1) for _ in range(len(a) + 1)]
        for i in reversed(range(len(a))):
            row, below = best[i], best[i + 1]
            for j in reversed(range(max(0, i - behind), min(len(b), i + ahead + 1))):
                if (alike := weighed.get((a[i], b[j]))) is None:
                    alike = weighed[a[i], b[j]] = _likeness(a[i], b[j])
                row[j] = max(below[j + 1] + alike if alike >= least else 0, below[j], row[j + 1])
        if not slack and shortest > _FEW_PIECES:
            most = _most_likeness(set(a), set(b))
            if not most or most < least:
                return best
        # The small amount allows for rounding in the sum.
        needed = int(shortest - best[0][0] / most + 1e-9)
        if needed <= slack:
            return best
        slack = min(needed, 4 * slack + 2)


def _most_likeness(old: set[_Piece], new: set[_Piece]) -> float:
    """Return an upper bound on the likeness of any old piece to any new one.

    A piece can share only those of its words that occur somewhere on the other side.
    """
    vocabulary = set[str]().union(*(piece.words for piece in new))
    names = {piece.cells[0] for piece in new}
    fewest = min(len(piece.words) for piece in new)
    most = 0.0
    for piece in old:
        common = sum(map(vocabulary.__contains__, piece.words))
        share = 2 * common / (len(piece.words) + max(common, fewest) or 1)
        extended = _is_extended(common, min(len(piece.words), fewest))
        same_row = len(piece.cells) > 1 and piece.cells[0] in names
        most = max(most, _favoured(share) if extended or same_row else share)
    return most


def pair_paragraphs(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Yield every paragraph of both texts in order, as (old, new), with '' for no partner."""
    for equal, before, after in stretches(old, new):
        if equal:
            yield from zip(before, after, strict=True)
            continue
        if len(before) == len(after) == 1 and before[0].count("\t") == after[0].count("\t"):
            yield before[0], after[0]  # alike or rewritten, they are a pair, so need no score
            continue
        for paired, group in groupby(pair(before, after, 0.4), all):
            pairs = list(group)
            # One paragraph replaced by exactly one other is a rewrite, however unlike they are.
            if not paired and len(pairs) == 2:
                a, b = ("".join(side) for side in zip(*pairs, strict=True))
                if a and b and a.count("\t") == b.count("\t"):
                    pairs = [(a, b)]
            yield from pairs
