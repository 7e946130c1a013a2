"""Which differences matter in a filing: every fault, and whatever else the filing brings about."""

from calendar import month_name
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from clauses.differences.difference import Difference
from clauses.differences.pairing import Pair
from clauses.differences.reading import read
from clauses.differences.rule import differences
from clauses.differences.values import parts_of
from clauses.figures import figures, times
from clauses.language.outline import outline
from engine.terms import Terms
from engine.text import join_words

_IN_FULL = {name[:3]: name for name in month_name[1:]}


class Rule(NamedTuple):
    text: str
    terms: Terms


class Raised(NamedTuple):
    """A difference to report. One that is not `certain` may only be a limit of the reader."""

    difference: Difference
    certain: bool


def raised_by(before: Rule | None, after: Rule) -> Iterator[Raised]:
    """Yield a rule's faults, and what has become unsaid or unchecked since `before`."""
    was = before or Rule("", Terms())
    known = set(differences(*was))
    changed = after.terms.differing_topics(was.terms)
    had = {topic.topic for topic in was.terms.all_topics}
    assumed = {topic.topic for topic in after.terms.all_topics if topic.basis == "assumed"}
    for one in differences(*after):
        if one.is_fault:
            yield Raised(one, certain=True)
        elif one.kind == "unchecked":
            if one.topic in changed or _words(was.text, one) != _words(after.text, one):
                yield Raised(one, certain=False)
        elif one in known:
            continue
        elif one.topic not in had and (one.topic in assumed or one.kind == "unstated"):
            continue  # first terms fill the gaps that the text leaves
        elif one.kind == "unstated":
            # If the terms stay, then the words that stated it have gone.
            yield Raised(one, certain=one.topic not in changed)
        else:
            # There are several ways to count to one day, so the text's figure may differ.
            yield Raised(one, certain=one.topic in had or one.topic != "termination")


def is_stated_in(texts: Iterable[str], difference: Difference) -> bool:
    """Tell whether another rule gives a value that a rule's own words lack.

    A topic may be spread over a chapter, with the close in one rule and the notice in the next.
    """
    held = difference.held
    if held is None or difference.kind not in {"unstated", "figure_unstated"}:
        return False
    said = (part for text in texts for part in parts_of(read(text).said(difference.topic)))
    return difference.topic != "strikes" and any(
        Pair(part.values.get(held.key), held).agrees for part in said
    )


def changed_alone(before: Rule, after: Rule) -> str | None:
    """Return a message if a rule's text or its terms change without the other, or else None.

    It needs no reading, so it also guards the words that the reader cannot read.
    """
    topics = after.terms.differing_topics(before.terms)
    if topics and before.text == after.text:
        return f"The terms on {join_words(topics)} change, and the text does not."
    if topics or not after.terms.all_topics or before.text == after.text:
        return None
    old, new = _particulars(before.text), _particulars(after.text)
    if old != new:
        sides = (("drops", old - new), ("adds", new - old))
        changed = " and ".join(f"{verb} {', '.join(sorted(side))}" for verb, side in sides if side)
        return f"The text {changed}, and the terms do not change."
    return None


def _words(text: str, difference: Difference) -> list[str]:
    return [" ".join(one.text.split()) for one in read(text).under(difference.paragraph)]


def _particulars(text: str) -> set[str]:
    """Return the numbers, months, weekdays and times in a text.

    'One' and 'first' are left out, because they come and go with the wording.
    """
    numbers = {f"{f.value.normalize():f}" for f in figures(text) if f.is_amount or f.value != 1}
    lists = (t for s in outline(text) for t in s.tokens if t.word in {"MONTHS", "WEEKDAYS"})
    names = {_IN_FULL.get(name, name) for token in lists for name in token.value}
    return numbers | names | {f"{at:%H:%M}" for at in times(text)}
