"""The blackline between two texts: paragraphs first, then words."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from blackline import tokens
from blackline.align import pair_paragraphs, stretches
from blackline.changes import Change, tidy

# Aligning words takes memory in proportion to the product of the two lengths.
_LONG_PARAGRAPH = 20_000


def compare(old: str, new: str) -> list[Change]:
    """Rejecting every change gives `old` exactly, and accepting every change gives `new`."""
    changes: list[Change] = []
    for equal, before, after in stretches(tokens.paragraphs(old), tokens.paragraphs(new)):
        if equal:
            changes.append(Change("keep", "".join(before)))
            continue
        for paired, group in groupby(pair_paragraphs(before, after), all):
            pairs = list(group)
            if paired:
                changes += (change for a, b in pairs for change in _compare_paragraph(a, b))
            else:
                changes += _replace("".join(a for a, _ in pairs), "".join(b for _, b in pairs))
    return tidy(changes)


def _compare_paragraph(old: str, new: str) -> Iterator[Change]:
    if max(len(old), len(new)) < _LONG_PARAGRAPH:
        yield from _compare_words(old, new)
        return
    for _, before, after in stretches(tokens.sentences(old), tokens.sentences(new)):
        yield from _compare_words("".join(before), "".join(after))


def _compare_words(old: str, new: str) -> Iterator[Change]:
    parts = list(stretches(_spaced(old), _spaced(new)))
    sizes = [max(len(before), len(after)) for _, before, after in parts]
    for index, (equal, _, _) in enumerate(parts):
        # A stray "of the" between two rewritten passages is chance, not something kept.
        if equal and 0 < index < len(parts) - 1:
            around = min(sizes[index - 1], sizes[index + 1])
            if sizes[index] <= 3 and around > sizes[index]:
                parts[index] = (False, *parts[index][1:])
    for equal, group in groupby(parts, lambda part: part[0]):
        stretch = list(group)
        before = [piece for part in stretch for piece in part[1]]
        after = [piece for part in stretch for piece in part[2]]
        if equal:
            yield Change("keep", "".join(before))
        else:
            yield from _replace("".join(before), "".join(after))


def _spaced(text: str) -> list[str]:
    """Words with the space before them. Bare spaces would match each other all over the text."""
    pieces: list[str] = []
    for token in tokens.words(text):
        if pieces and pieces[-1].isspace() and pieces[-1] != "\n" and token != "\n":
            pieces[-1] += token
        else:
            pieces.append(token)
    return pieces


def _replace(old: str, new: str) -> list[Change]:
    """One deletion and one addition, less the words and spaces with which both begin or end."""
    if not (old and new):
        return [Change("delete", old), Change("add", new)]
    a, b = tokens.words(old), tokens.words(new)
    head = _shared(a, b)
    tail = _shared(a[head:][::-1], b[head:][::-1])
    return [
        Change("keep", "".join(a[:head])),
        Change("delete", "".join(a[head : len(a) - tail])),
        Change("add", "".join(b[head : len(b) - tail])),
        Change("keep", "".join(a[len(a) - tail :])),
    ]


def _shared(a: Sequence[str], b: Sequence[str]) -> int:
    shortest = min(len(a), len(b))
    return next((index for index in range(shortest) if a[index] != b[index]), shortest)
