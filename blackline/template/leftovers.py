"""Finding what is typed in a template but is true of only one letter, such as its signer.

These are refused, and not replaced: only their author knows where each ends, and a wrong guess
would go to the regulator.
"""

import re
from collections.abc import Iterator
from copy import deepcopy
from itertools import dropwhile, takewhile
from typing import Any

from blackline.read.word.parts import DRAWING, Element, W
from blackline.template import letter
from blackline.template.fields import marked
from blackline.template.xml import enclosing, find_all, stories

_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DAY = r"\d\d?(st|nd|rd|th)?"
_DATE = rf"({_MONTH} {_DAY}|{_DAY} {_MONTH}),? \d{{4}}|\d\d?/\d\d?/(\d\d){{1,2}}|\d{{4}}-\d\d-\d\d"
# What may not be on any line, with the field that belongs there. A date within a sentence may stay.
_ANYWHERE = {
    ("date", "date"): rf"^(dated?:? )?(\w+day, )?({_DATE})(\W+page\b.*)?$",
    ("submission number", "number"): r"\b(submission|filing)( no| number)?[ .:#]+[a-z-]*\d+-\d\w*",
    ("signer", "signature"): r"(?<!\S)/s/ ?[^\W_].*",
}
_RE_LINE = re.compile(r"(?i)re ?:|subject ?:")
_AFTER_SIGNATURE = re.compile(r"(?i)(b?cc|c\.c|cop(y|ies)|encl?s?|enclos\w+|attach\w+)\b")
_TITLE = re.compile(r"(?i)\b(counsel|director|officer|president|secretary|manager|attorney)\b")
# A field, a label such as 'By:', or the sign of a signature.
_NAMES_NOBODY = re.compile(r"(?i)\{\{ \w+ \}\}|\w+:|/s/")
# A field that has no place in a signature block, and two words that may be a person's name.
_OF_THE_TEXT = re.compile(r"\{\{ (?!signat|exchange_|filer|date)\w+ \}\}")
_NAME = re.compile(r"\b[A-Z][\w.'-]* [A-Z]")
_PICTURES = (f"{DRAWING}blip", "{urn:schemas-microsoft-com:vml}imagedata")
# A longer line is a sentence, such as a disclaimer, and no name or title.
_LONGEST_NAME = 100


def leftovers(document: Any) -> Iterator[str]:
    """Yield a fault for each thing that would be wrong on later letters, with what to do."""
    body = deepcopy(document.element.body)
    has_body_field = letter.body_field(body) is not None
    place = letter.make_room(body)
    pieces = letter.laid_out(body, place)
    below = [p for element in place.itersiblings() for p in find_all(element, "p")]
    signer = _signer(below, pieces)
    for where, story in stories(document):
        for line in (line for p in find_all(story, "p") for line in _lines(p)):
            for (what, field), pattern in _ANYWHERE.items():
                if line not in signer and (found := re.search(pattern, line, re.IGNORECASE)):
                    yield _fault(where, what, found[0], field)
    yield from _re_lines(body)
    if not has_body_field and "salutation" in pieces:
        following = takewhile(lambda p: p is not place, pieces["salutation"].itersiblings())
        if text := [line for element in following for line in _lines(element)]:
            yield _fault("the body", "letter", text[0], "body")
    if signer:
        yield (
            f"{_fault('the body', 'signer', ' / '.join(signer), 'signature')} A letter is signed "
            "by its filing's signatory alone. Put any fixed line in the standard paragraphs."
        )
    if any(next(p.iter(*_PICTURES), None) is not None for p in below):
        yield (
            "Below the letter's text is a picture, which could be one person's signature on "
            "another's letter. Remove it and use {{ signature }}, or move a logo to the footer."
        )


def _fault(where: str, what: str, words: str, field: str) -> str:
    return (
        f"In {where}, the typed {what} '{words[:80]}' would be on every letter. "
        f"Replace it with {{{{ {field} }}}}."
    )


def _re_lines(body: Element) -> Iterator[str]:
    has_subject = bool({"subject", "re_line"} & dict(marked(body)).keys())
    for paragraph in find_all(body, "p"):
        if _RE_LINE.match(words := " ".join(_lines(paragraph))):
            if not has_subject:
                yield _fault("the body", "Re: line", words, "re_line")
            elif section := re.search(r"\b40\.\d+(\(\w+\))*", words):
                yield _fault("the Re: line", "regulation", section[0], "regulation")


def _signer(below: list[Element], pieces: dict[Any, Element]) -> list[str]:
    """Return the typed lines of the signature block, given the paragraphs below the text."""
    closing, signature = pieces.get("closing"), pieces.get("signature")
    if signature in below:  # the block ends at the next empty line
        at = below.index(signature)
        below = [*below[:at], *takewhile(lambda p: not letter.is_blank(p), below[at:])]
    if closing in below:
        below = list(dropwhile(lambda p: p is not closing, below))
    lines = (line for p in below for line in _lines(p) if not letter.is_typed("closing", line))
    typed = [
        line
        for line in takewhile(lambda line: not _AFTER_SIGNATURE.match(line), lines)
        if _may_name_signer(line)
    ]
    if closing is not None:
        return typed
    # With no closing to show where the block begins, it is told from the letter's last sentences.
    typed = [line for line in typed if not re.search(r"[a-z]{4}[.?!]$", line)]
    return typed if signature is not None or any(map(_TITLE.search, typed)) else []


def _may_name_signer(line: str) -> bool:
    """Tell whether a line has typed words, and is no sentence such as 'Ask {{ contacts }}'."""
    words = _NAMES_NOBODY.sub("|", line)
    if len(line) > _LONGEST_NAME or not re.search(r"[^\W\d_]", words):
        return False
    return not _OF_THE_TEXT.search(line) or bool(_TITLE.search(words) or _NAME.search(words))


def _lines(paragraph: Element) -> list[str]:
    """Return a paragraph's lines, parted at tabs too, with each field in its braces."""
    fields = {text: f"{{{{ {name} }}}}" for name, text in marked(paragraph)}
    words = "".join(
        fields.get(element, element.text or "") if element.tag == f"{W}t" else "\n"
        for element in find_all(paragraph, "t", "br", "tab")
        if enclosing(element, "p") is paragraph
    )
    return [" ".join(line.split()) for line in words.splitlines() if line.strip()]
