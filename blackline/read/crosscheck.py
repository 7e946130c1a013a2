"""The net under the readers: warning where the words read are not the file's own.

Words are counted, not aligned, so columns, tables and notes may come in any order. The two routes
often part words differently, and the readers are the better judges of that. So a different parting
is a fault only where it fuses numbers, or makes a word that the file has nowhere out of words that
it has.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from itertools import chain

from blackline.read.document import Source

MOST_WARNINGS = 20
_SHOWN = 12
_LONGEST_JOIN, _LONGEST_WORD = 12, 120
_SCRIPTS = re.compile(
    "[\u00b2\u00b3\u00b9\u2070-\u207b]+|[\u2080-\u208b]+|[\u00bc-\u00be\u2150-\u215e]"
)
# A word, a number with its points and commas, or a sign that changes a rule's meaning.
_WORD = re.compile(r"[^\W\d_]+|\d+(?:[.,]\d+)*|[$%<>=\u2264\u2265\u00b1]")
_UNSEEN = re.compile("[\u00ad\u200b-\u200d\u2060\ufeff]")
# pdfium gives a hyphen at the end of a line as one of these.
_LINE_END_HYPHEN = re.compile("[\x02\ufffe]\\s*|-\r?\n")


def crosscheck(own_pages: Sequence[str], source: Source, has_pages: bool) -> list[str]:
    """Return a warning for each page on which words were lost, joined, split or replaced."""
    tally = _Tally(own_pages, source)
    if not tally.missing:
        return []
    faults: defaultdict[int, defaultdict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for page, case in tally.joined():
        faults[page]["joined"].append(case)
    for page, case in tally.split():
        faults[page]["split"].append(case)
    tally.excuse_other_partings()
    for page, passage in tally.lost():
        faults[page]["lost or replaced"].append(f"'{passage}'")
    warnings = []
    for page, found in sorted(faults.items()):
        said = {verb: ", ".join(cases[:3]) for verb, cases in found.items()}
        if lost := said.get("lost or replaced"):
            instead = " ".join(tally.instead(page)[:_SHOWN]) if has_pages else ""
            also = f", and what was read has '{instead}'" if instead else ""
            said["lost or replaced"] = f"the file has {lost}{also}"
        what = "; ".join(f"words were {verb}: {cases}" for verb, cases in said.items())
        where = f"Page {page}" if has_pages else "Against the file's own text"
        warnings.append(f"{where}: {what}. Check it against the original.")
    if (more := len(warnings) - MOST_WARNINGS) > 0:
        differ = "page also differs" if more == 1 else "pages also differ"
        warnings[MOST_WARNINGS:] = [f"{more:,} more {differ} from the file's own text."]
    return warnings


def _words(text: str) -> list[str]:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _SCRIPTS.sub(r" \g<0> ", _UNSEEN.sub("", text)))
    return _WORD.findall(text.casefold())


class _Tally:
    """The words of a file and of its reading.

    `missing` has those that only the file has, and `extra` those that only the reading has. Each
    method uses up the words that it accounts for.
    """

    def __init__(self, own_pages: Sequence[str], source: Source) -> None:
        self._texts = own_pages
        self._pages = [_words(_LINE_END_HYPHEN.sub(" ", text)) for text in own_pages]
        self._lines = [(line.pages or (1, 1), _words(line.text)) for line in source.lines]
        self._own = Counter(chain(*self._pages))
        self._read = Counter(chain(*(words for _, words in self._lines)))
        self._read.update(_words("\n".join(source.left_out)))
        self.missing, self.extra = self._own - self._read, self._read - self._own
        self._on_page: defaultdict[int, Counter[str]] = defaultdict(Counter)
        if self.missing:
            for line, ((first, last), words) in zip(source.lines, self._lines, strict=True):
                for page in range(first, last + 1):
                    self._on_page[page].update(words)
                if line.changed:  # a word and its replacement stand side by side, as one
                    self.missing.subtract(Counter(_words(line.before)) - Counter(words))

    def joined(self) -> Iterator[tuple[int, str]]:
        """Yield each place where words were wrongly read as one, with its page."""
        for page, (words, text) in enumerate(zip(self._pages, self._texts, strict=True), 1):
            for parts in _joins(words, self.missing, self.extra, self._on_page[page]):
                whole = "".join(parts)
                hyphenated = f"(?:{_LINE_END_HYPHEN.pattern})".join(map(re.escape, parts))
                if self._is_wrong(parts, [whole]) and not re.search(f"(?i){hyphenated}", text):
                    yield page, f"'{' '.join(parts)}' as '{whole}'"

    def split(self) -> Iterator[tuple[int, str]]:
        """Yield each place where a word was wrongly read as several, with its page."""
        vocabularies = list(map(set, self._pages))
        for (page, _), words in self._lines:
            for parts in _joins(words, self.extra, self.missing, vocabularies[page - 1]):
                if (whole := "".join(parts)).isalpha() and self._is_wrong([whole], parts):
                    yield page, f"'{whole}' as '{' '.join(parts)}'"

    def _is_wrong(self, own: list[str], read: list[str]) -> bool:
        if all(word[0].isdecimal() for word in own):
            # pdfium parts every digit of a number that is set loosely, as in a formula.
            return len(own) < 3 or any(len(word) > 1 for word in own)
        known = all(self._read[word] and (len(word) > 1 or word == "a") for word in own)
        return known and not all(self._own[word] for word in read)

    def excuse_other_partings(self) -> None:
        """Use up the words whose parts are not side by side, as round a line number."""
        for word in list(+self.missing):
            _use_up(word, self.missing, self.extra, self._read)
        for word in filter(str.isalpha, list(+self.extra)):
            _use_up(word, self.extra, self.missing, self._own)

    def lost(self) -> Iterator[tuple[int, str]]:
        """Yield each passage that was not read, with its page.

        A common word may be missing from anywhere, so the longest runs of missing words go first.
        """
        runs = []
        for page, words in enumerate(self._pages, 1):
            short, start = Counter(words) - self._on_page[page], 0
            for end, word in enumerate([*words, ""]):
                if self.missing[word] <= 0:
                    if run := words[start:end]:
                        runs.append((sum(short[w] > 0 for w in run), page, run))
                    start = end + 1
        for _, page, run in sorted(runs, key=lambda found: -found[0]):
            taken = []
            for word in run:
                if self.missing[word] > 0:
                    self.missing[word] -= 1
                    taken.append(word)
            # A lone letter is a bullet, or a sign of a symbol font.
            if any(len(word) > 1 or not word.isalpha() for word in taken):
                yield page, " ".join(taken[:_SHOWN]) + ("…" if taken[_SHOWN:] else "")

    def instead(self, page: int) -> list[str]:
        """Return the words read on a page that the file does not have there."""
        surplus = self._on_page[page] - Counter(self._pages[page - 1])
        return [word for word in surplus if self.extra[word] > 0]


def _joins(
    words: list[str], spare: Counter[str], wholes: Counter[str], nearby: Container[str]
) -> Iterator[list[str]]:
    """Yield each run of `spare` words that spells one of `wholes` nearby, and use both up."""
    for start in (n for n, word in enumerate(words) if spare[word] > 0):
        for end in range(start + 2, min(start + _LONGEST_JOIN, len(words)) + 1):
            parts = words[start:end]
            if spare[parts[-1]] < parts.count(parts[-1]):
                break
            if wholes[whole := "".join(parts)] > 0 and whole in nearby:
                spare.subtract(parts)
                wholes[whole] -= 1
                yield parts
                break


def _use_up(word: str, wholes: Counter[str], spare: Counter[str], known: Counter[str]) -> None:
    """Take a word from `wholes` as often as it can be spelled from `spare` words."""

    def is_part(part: str) -> bool:
        # A short word that is spare in one place and missing in another is in neither count.
        return spare[part] > 0 or (part.isalpha() and 1 < len(part) < 4 and part in known)

    while wholes[word] > 0 and any(spare[part] > 0 for part in _parts(word, is_part)):
        spare.subtract(_parts(word, is_part))
        wholes[word] -= 1


def _parts(word: str, is_part: Callable[[str], bool]) -> list[str]:
    """Return the fewest parts that spell a word, less any point between them, or else none."""
    best: dict[int, list[str]] = {0: []}
    for end in range(1, min(len(word), _LONGEST_WORD) + 1):
        parts = ((before, word[start:end].lstrip(".,")) for start, before in best.items())
        if ways := [[*before, part] for before, part in parts if is_part(part) and part != word]:
            best[end] = min(ways, key=len)
    return best.get(len(word), [])
