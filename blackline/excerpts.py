"""Applying a document's version of a rule, which may be only an excerpt, to the rule on record."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from blackline import lines, tokens
from blackline.align import pair_paragraphs
from blackline.changes import Change, tidy
from blackline.compare import compare_paragraph
from blackline.lines import Line
from blackline.sections import is_note

_TYPOGRAPHY = str.maketrans("\u2018\u2019\u201c\u201d\u2013\u2014", "''\"\"--", " ")
_DOTS = re.compile(r"\s*(?:\u2026|(?:\. ?){3,4}|(?:\* ?){3,})\s*")


@dataclass
class Applied:
    text: str = ""
    # Where the document's earlier text is not the record's: the record struck, the document added.
    differences: list[Line] = field(default_factory=list)
    # Paragraphs on record that the document leaves out. They stay.
    left_out: int = 0


def apply(record: str, found: Sequence[Line], marks_lost: bool = False) -> Applied:
    """Only a marked deletion deletes. With `marks_lost`, what the record lacks is added."""
    applied, result = Applied(), []
    joined: list[str] = []
    for stored, line in _match(lines.split(record), lines.rejoin(found)):
        if line is None and joined and _same(stored, joined[0]):
            del joined[0]
            continue
        if line is None:
            applied.left_out += 1
            result.append(stored)
            continue
        if "\n" in line.before:  # paragraphs that the amendment joins
            joined += lines.split(line.before)[1:]
            line = Line([Change("delete", lines.split(line.before)[0]), Change("add", line.after)])
        if stored and (spliced := _splice(stored, line)) is not None:
            result.append(spliced)
            continue
        same = _same(stored, line.before)
        difference = Line(tidy(compare_paragraph(stored, _unfuse(stored, line.before))))
        if not same and not (marks_lost and all(run.op != "delete" for run in difference.runs)):
            applied.differences.append(difference)
        if marks_lost:
            result.append(stored if same and not line.changed else _unfuse(stored, line.after))
        else:  # a difference that is not marked is no amendment
            result.append(line.after if line.changed else stored)
    applied.text = rebuild(record, result)
    return applied


def rebuild(record: str, paragraphs: Sequence[str]) -> str:
    """These paragraphs laid out as the record is, so that spacing alone shows as no change."""
    paragraphs = [text for paragraph in paragraphs for text in lines.split(paragraph)]
    raw = {text: line for line in record.splitlines() for text in lines.split(line)}
    if paragraphs == lines.split(record):
        return record
    kept = [raw.get(text, text) for text in paragraphs]
    single_spaced = len(raw) > 1 and "\n\n" not in record
    return "\n".join(kept) if single_spaced else lines.join(kept)


def _same(a: str, b: str) -> bool:
    return a.translate(_TYPOGRAPHY) == b.translate(_TYPOGRAPHY)


def _match(stored: list[str], found: Sequence[Line]) -> list[tuple[str, Line | None]]:
    """Each paragraph of the result in order: what is on record, and the document's line for it."""
    quoted = [n for n, line in enumerate(found) if line.before and not is_note(line.text)]
    paired = _partners(stored, [found[n].before.partition("\n")[0] for n in quoted])
    partners = {quoted[n]: partner for n, partner in paired.items()}
    matched: list[tuple[str, Line | None]] = []
    at, after_gap = 0, False
    for n, line in enumerate(found):
        if is_note(line.text):
            after_gap = True
            continue
        place = partners.get(n)
        if place is None:
            # A new paragraph follows the last one quoted. After a gap, or as the first of an
            # excerpt, it goes where its letter says, and otherwise just before the next one quoted.
            limit = min((m for k, m in partners.items() if k > n), default=len(stored))
            by_letter = _place(stored, at, line)
            place = (
                min(limit, limit if by_letter is None else by_letter) if after_gap or n == 0 else at
            )
        matched += ((text, None) for text in stored[at:place])
        matched.append((stored[place] if n in partners else "", line))
        at, after_gap = place + (n in partners), False
    return matched + [(text, None) for text in stored[at:]]


def _place(stored: list[str], start: int, line: Line) -> int | None:
    """Where a new (c) goes: before the (c) or (d) on record."""
    if not (letter := re.fullmatch(r"\(([a-z])\)", tokens.label(line.text))):
        return None
    later = (f"({letter[1]})", f"({chr(ord(letter[1]) + 1)})")
    return next((n for n in range(start, len(stored)) if stored[n].startswith(later)), None)


def _partners(stored: list[str], quoted: list[str]) -> dict[int, int]:
    """For each quoted paragraph that has one, the index of its paragraph on record."""
    partners: dict[int, int] = {}
    i = j = 0
    for paired, group in groupby(pair_paragraphs(stored, quoted), all):
        pairs = list(group)
        old = range(i, i + sum(bool(a) for a, _ in pairs))
        new = range(j, j + sum(bool(b) for _, b in pairs))
        i, j = old.stop, new.stop
        if paired:
            partners |= zip(new, old, strict=True)
            continue
        start = old.start
        for n in new:  # by its letter, or as a piece of a longer paragraph
            letter = tokens.label(quoted[n])
            for m in range(start, old.stop):
                if (letter and stored[m].startswith(letter)) or _pieces(stored[m], quoted[n]):
                    partners[n], start = m, m + 1
                    break
    return partners


def _pieces(stored: str, quoted: str) -> list[str]:
    """The parts of an excerpt, if each stands once in the stored paragraph, which has more."""
    pieces = [piece for piece in _DOTS.split(quoted) if piece]
    found = all(stored.count(piece) == 1 or stored.startswith(piece) for piece in pieces)
    return pieces if found and stored != quoted else []


def _splice(stored: str, line: Line) -> str | None:
    """The paragraph with its quoted pieces replaced, if the line quotes only pieces of it."""
    old = _pieces(stored, line.before)
    new = [piece for piece in _DOTS.split(line.after) if piece] or [""]
    if len(old) != len(new):
        return None
    for before, after in zip(old, new, strict=True):
        stored = stored.replace(before, after, 1)
    return stored


def _unfuse(stored: str, printed: str) -> str:
    """Where lost marks left both old and new: sStrike is Strike, and (cb) for (b) is (c)."""

    def word(found: re.Match[str]) -> str:
        first, second, rest = found.groups()
        if first == second or first.lower() != second.lower():
            return found[0]
        return (first if re.search(rf"\b{second}{rest}\b", stored) else second) + rest

    printed = re.sub(r"\b([A-Za-z])([A-Za-z])([a-z]{2,})\b", word, printed) if stored else printed
    old, new = (tokens.label(text).strip("()") for text in (stored, printed))
    if len(old) == 1 and len(new) == 2 and old in new and new[0] != new[1]:
        return f"({new.replace(old, '')}){printed[4:]}"
    return printed
