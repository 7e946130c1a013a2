import re
from dataclasses import dataclass
from typing import Generic, TypeVar

V = TypeVar("V", covariant=True)
_AROUND = 70


@dataclass(frozen=True)
class Found(Generic[V]):
    """A value, and the words that it came from."""

    value: V
    words: str


def words_around(match: re.Match[str]) -> str:
    text = match.string
    start = max(text.rfind("\n", 0, match.start()) + 1, match.start() - _AROUND)
    end = min(f"{text}\n".index("\n", match.end()), match.end() + _AROUND)
    lead = "…" if start and text[start - 1] != "\n" else ""
    return (
        lead + " ".join(text[start:end].split()) + ("…" if text[end : end + 1].strip("\n") else "")
    )
