"""The blackline between two texts, as a lawyer marks it: paragraphs, sentences, then words."""

from collections.abc import Sequence
from itertools import groupby

from blackline import lines, tokens
from blackline.align import Stretch, likeness, pair, pair_paragraphs, same_ends, stretches
from blackline.changes import Change, Op, joined
from blackline.lines import Line
from blackline.subsequence import equal_ends

# Changes as plain pairs, some of them empty. Most are joined to a neighbour in the end, and making
# a `Change` of each would take a fifth of the time.
_Marks = list[tuple[Op, str]]

# A sentence that keeps less than this share of its words is rewritten, and is replaced whole.
_SAME_SENTENCE = 0.5


def compare(old: str, new: str) -> list[Change]:
    """Return the changes that turn `old` into `new`.

    Rejecting every change gives `old` exactly, and accepting every change gives `new`.
    """
    marks: _Marks = []
    for before, after in pair_paragraphs(tokens.paragraphs(old), tokens.paragraphs(new)):
        marks += _mark_paragraph(before, after)
    return joined(marks)


def compare_lines(old: str, new: str) -> list[Line]:
    """Compare two texts, and return one marked line for each paragraph or table row.

    The result is for writing as a document. Unlike `compare`, it keeps paragraphs and cells but not
    the spacing around them.
    """
    pairs = pair_paragraphs(lines.split(old), lines.split(new))
    return [Line(compare_paragraph(a, b)) for a, b in pairs]


def compare_paragraph(old: str, new: str) -> Sequence[Change]:
    """Return the changes within one paragraph, or cell by cell within one table row."""
    return joined(_mark_paragraph(old, new))


def _mark_paragraph(old: str, new: str) -> _Marks:
    if old == new or not (old and new):
        return _mark_whole(old, new)
    marks: _Marks = []
    if "\t" in old and old.count("\t") == new.count("\t"):
        for cells in zip(old.split("\t"), new.split("\t"), strict=True):
            marks += [*_mark_paragraph(*cells), ("keep", "\t")]
        return marks[:-1]
    # A label such as (b) is compared by itself, so a new one never joins a rewritten sentence.
    if (a := tokens.label(old)) and (b := tokens.label(new)):
        marks, old, new = _mark_whole(a, b), old[len(a) :], new[len(b) :]
    for equal, before, after in stretches(tokens.sentences(old), tokens.sentences(new)):
        marks += [("keep", "".join(before))] if equal else _mark_sentences(before, after)
    return marks


def _mark_whole(old: str, new: str) -> _Marks:
    return [("keep", old)] if old == new else [("delete", old), ("add", new)]


def _mark_sentences(old: Sequence[str], new: Sequence[str]) -> _Marks:
    marks: _Marks = []
    for paired, group in groupby(pair(old, new, _SAME_SENTENCE), all):
        if paired:
            for before, after in group:
                marks += _mark_words(before, after)
        else:
            marks += _replace(*("".join(side) for side in zip(*group, strict=True)))
    # Where a sentence was split, or two were joined, comparing straight through marks less.
    if len(old) != len(new) and likeness(before := "".join(old), after := "".join(new)) >= 0.7:
        return min(marks, _mark_words(before, after), key=_clutter)
    return marks


def _clutter(marks: _Marks) -> int:
    """Score how heavily a passage is marked: its changed characters, plus 15 for each mark."""
    return sum(len(change.text) + 15 for change in joined(marks) if change.op != "keep")


def _mark_words(old: str, new: str) -> _Marks:
    # Most edits are a word or two in a long sentence, so only the middle is cut into words.
    start, end = same_ends(old, new)
    a = tokens.spaced_words(old[start : len(old) - end])
    b = tokens.spaced_words(new[start : len(new) - end])
    marks: _Marks = [("keep", old[:start])]
    parts = list(stretches(a, b))
    for equal, before, after in _without_strays(parts) if len(parts) > 2 else parts:
        if equal:
            marks.append(("keep", "".join(before)))
        else:
            marks += _replace("".join(before), "".join(after))
    marks.append(("keep", old[len(old) - end :]))
    return marks


def _without_strays(parts: list[Stretch]) -> list[Stretch]:
    """Join two rewritten passages that have only a stray "of the" between them, kept by chance."""
    strays = {
        index
        for index in range(2 if parts[0][0] else 1, len(parts) - 1, 2)
        if (size := len(parts[index][1])) <= 3
        and all(
            len(old) > size or len(new) > size for _, old, new in parts[index - 1 : index + 2 : 2]
        )
    }
    if not strays:
        return parts
    found: list[tuple[bool, list[str], list[str]]] = []
    for index, (equal, before, after) in enumerate(parts):
        if index not in strays and index - 1 not in strays:
            found.append((equal, [], []))
        found[-1][1].extend(before)
        found[-1][2].extend(after)
    return list(found)


def _replace(old: str, new: str) -> _Marks:
    """Replace `old` with `new` as one deletion and one addition.

    Words and spaces with which both begin or end are kept.
    """
    if not (old and new):
        return [("delete", old), ("add", new)]
    a, b = tokens.words(old), tokens.words(new)
    head, tail = equal_ends(a, b)
    start, end = "".join(a[:head]), "".join(a[len(a) - tail :])
    return [
        ("keep", start),
        ("delete", old[len(start) : len(old) - len(end)]),
        ("add", new[len(start) : len(new) - len(end)]),
        ("keep", end),
    ]
