"""Cutting text into the pieces that are compared. The pieces always join up to the text again."""

import re
from itertools import pairwise

_TOKEN = r"""
      [^\W\d]\w*(?:['\u2019-]\w+)*                   # a word: day's, at-the-money
    | \(\w{1,5}\)                                    # a paragraph letter: (b), (iv)
    | [$€£¥]?(?:(?<![\w.])\.)?\d+(?:[.,:/]\d+)*\w*%? # an amount or rule number: $.05, 116.03
    | \S
"""
_WORD = re.compile(rf"{_TOKEN} | \n | [^\S\n]+", re.VERBOSE)
_SPACED_WORD = re.compile(rf"[^\S\n]*(?:{_TOKEN}) | \n | [^\S\n]+", re.VERBOSE)

# Not after an abbreviation or initial, and only before what can open a sentence.
_SENTENCE_END = re.compile(
    r"[.!?] (?<!\b\w\. )(?<!\bNo\. )(?<!\boz\. )(?<!\bInc\. )(?=[A-Z(\"\u201c])"
)
_LABEL = re.compile(r"(?:\(\w{1,5}\))+(?=\s|$)|(?:\d{1,2}|[A-Za-z]|[ivx]{2,4})[.)](?=\s)")


def label(paragraph: str) -> str:
    """Its letter or number, such as (b), (c)(1) or iv., if it has one."""
    return found[0] if (found := _LABEL.match(paragraph)) else ""


def words(text: str) -> list[str]:
    return _WORD.findall(text)


def spaced_words(text: str) -> list[str]:
    """Words with the space before them. Bare spaces would match each other all over the text."""
    return _SPACED_WORD.findall(text)


def sentences(text: str) -> list[str]:
    cuts = [0, *(found.end() for found in _SENTENCE_END.finditer(text)), len(text)]
    return [text[start:end] for start, end in pairwise(cuts) if start < end]


def paragraphs(text: str) -> list[str]:
    """Each line with the line breaks that follow it."""
    return re.findall(r"[^\n]+\n*|\n+", text)
