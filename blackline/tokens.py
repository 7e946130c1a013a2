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


def words(text: str) -> list[str]:
    return _WORD.findall(text)


def sentences(text: str) -> list[str]:
    return [piece for piece in re.split(r"(?<=[.;!?]\s)", text) if piece]


def paragraphs(text: str) -> list[str]:
    """Each line with the line breaks that follow it."""
    return re.findall(r"[^\n]+\n*|\n+", text)
