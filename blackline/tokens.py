"""Cutting text into the pieces that are compared. The pieces always join up to the text again."""

import re

_TOKEN = r"""
      [^\W\d]\w*(?:['\u2019-]\w+)*                   # a word: day's, at-the-money
    | \(\w{1,5}\)                                    # a paragraph letter: (b), (iv)
    | [$€£¥]?(?:(?<![\w.])\.)?\d+(?:[.,:/]\d+)*\w*%? # an amount or rule number: $.05, 116.03
    | \S
"""
_WORD = re.compile(rf"{_TOKEN} | \n | [^\S\n]+", re.VERBOSE)
# The first choice only finds the plainest words sooner than the second would.
_SPACED_WORD = re.compile(
    rf"[ ][a-z]++(?![\w'\u2019-]) | [^\S\n]*(?:{_TOKEN}) | \n | [^\S\n]+", re.VERBOSE
)

# A sentence ends only before what can open another, and never at an abbreviation or an initial.
_ANOTHER = r" (?<!\b\w\. )(?<!\bNo\. )(?<!\boz\. )(?<!\bInc\. )(?=[A-Z(\"\u201c])"
_SENTENCE_END = re.compile(f"[.!?]{_ANOTHER}")
# A pattern that starts with one fixed character is found three times as fast.
_FULL_STOP = re.compile(rf"\.{_ANOTHER}")
_PARAGRAPH = re.compile(r".+\n*|\n+")
_LABEL = re.compile(r"(?:\(\w{1,5}\))+(?=\s|$)|(?:\d{1,2}|[A-Za-z]|[ivx]{2,4})[.)](?=\s)")


def label(paragraph: str) -> str:
    """Return a paragraph's label, such as (b), (c)(1) or iv., or '' if it has none."""
    return found[0] if (found := _LABEL.match(paragraph)) else ""


def words(text: str) -> list[str]:
    """Split a text into words, punctuation marks and the spaces between them."""
    return _WORD.findall(text)


def spaced_words(text: str) -> list[str]:
    """Split a text into words, each with the space before it.

    Spaces as pieces of their own would match each other all over the text.
    """
    return _SPACED_WORD.findall(text)


def sentences(text: str) -> list[str]:
    ends = _SENTENCE_END if "?" in text or "!" in text else _FULL_STOP
    found, start = [], 0
    for end in ends.finditer(text):
        found.append(text[start : (start := end.end())])
    return [*found, text[start:]] if text else []


def paragraphs(text: str) -> list[str]:
    """Split a text into lines, each with the line breaks that follow it."""
    return _PARAGRAPH.findall(text)
