"""Cutting text into the pieces that are compared. The pieces always join up to the text again."""

import re

_WORD = re.compile(
    r"""
      \(\w{1,5}\)                                   # a paragraph letter: (b), (iv)
    | [$€£¥]?(?:(?<![\w.])\.)?\d+(?:[.,:/]\d+)*\w*%? # an amount or rule number: $.05, 116.03
    | \w+(?:['\u2019-]\w+)*                         # a word: day's, at-the-money
    | \n | [^\S\n]+ | .
    """,
    re.VERBOSE | re.DOTALL,
)


# Not after an abbreviation or initial, and only before what can open a sentence.
_SENTENCE_END = re.compile(
    r"(?<=[.!?] )(?<!\b\w\. )(?<!\bNo\. )(?<!\boz\. )(?<!\bInc\. )(?=[A-Z(\"\u201c])"
)
_LABEL = re.compile(r"(?:\(\w{1,5}\))+(?=\s|$)|(?:\d{1,2}|[A-Za-z]|[ivx]{2,4})[.)](?=\s)")


def label(paragraph: str) -> str:
    """Its letter or number, such as (b), (c)(1) or iv., if it has one."""
    return found[0] if (found := _LABEL.match(paragraph)) else ""


def words(text: str) -> list[str]:
    return _WORD.findall(text)


def sentences(text: str) -> list[str]:
    return [piece for piece in _SENTENCE_END.split(text) if piece]


def paragraphs(text: str) -> list[str]:
    """Each line with the line breaks that follow it."""
    return re.findall(r"[^\n]+\n*|\n+", text)
