"""Splitting a printed rulebook or chapter into its rules, and saying what does not add up."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby, pairwise

from blackline.changes import Change
from blackline.contents import Contents, find_contents, is_unused
from blackline.editions import on_pages, one_of_each
from blackline.headings import find_citations, with_whole_titles
from blackline.lines import Line
from blackline.read.tidying import without_page_marks
from blackline.rule_numbers import between, is_under
from blackline.sections import (
    Section,
    chapter_heading,
    chapter_of,
    heading_of,
    is_title,
    looks_like_heading,
    sections,
)

_END = re.compile(r"(?i)[(\[]?end (?:of )?chapter(?: \w+)?[)\]]?\.?")
_ANNEX = re.compile(r"(?i)(?:appendix|annex|exhibit)\b|interpretations? (?:&|and) special notices")
_NAMED_CHAPTER = re.compile(r"(?i)\bchapter (\d{1,4}[A-Z]?)\b")
_MOST_NAMED = 10


def split_rulebook(
    lines: list[Line], chapter: str = "", chapters: Iterable[str] = ()
) -> tuple[list[Section], list[str]]:
    """Return a rulebook's rules with any changes accepted, and warnings of what was left out.

    A rule under no chapter heading goes in `chapter`. If that is empty, its number decides, with
    the help of the exchange's `chapters` and those that the document names.
    """
    found = without_page_marks(
        [replace(x, runs=[Change("keep", x.after)]) for x in lines if x.after]
    )
    contents = find_contents(found)
    # A blank stands for the contents, so that no rule runs on past them.
    found = [Line([]) if n in contents.indexes else line for n, line in enumerate(found)]
    found = list(_without_running_chapters(list(with_whole_titles(found, contents))))
    cited = {id(found[index]) for index in find_citations(found)}
    printed = sections(
        found,
        lambda line: not line.text or bool(_END.fullmatch(line.text)),
        lambda x: id(x) in cited,
    )
    named = {*chapters, *(name for line in found for name in _NAMED_CHAPTER.findall(line.text))}
    for section in printed:
        section.chapter = section.chapter or chapter or chapter_of(section.number, named)
    captions = _trim(printed, contents)
    warnings = [*_left_out(found, printed, captions), *_without_rules(found, printed)]
    distinct = one_of_each([one for section in printed for one in _each_number(section)], warnings)
    warnings += _missing(distinct, contents)
    return [x for x in distinct if x.lines or is_unused(x.heading.title)], warnings


def _without_running_chapters(found: list[Line]) -> Iterator[Line]:
    """Drop a chapter's heading where it is only printed again at the top of a page."""
    number, title, in_rule, was_repeated = "", "", False, False
    for line, following in pairwise([*found, Line([])]):
        chapter = chapter_heading(line.text, line.heading)
        if chapter and (chapter[0] != number or not in_rule):
            number, title, in_rule = chapter[0], chapter[1] or following.text, False
        elif (chapter and chapter[1] in {"", title} and line.text[-1] != ".") or (
            was_repeated and line.text == title
        ):
            was_repeated = True
            continue
        in_rule, was_repeated = in_rule or bool(heading_of(line.text, line.heading)), False
        yield line


def _trim(printed: list[Section], contents: Contents) -> list[Line]:
    """Cut from each rule what only follows it, and return the headings of groups that were cut.

    An appendix follows the last rule of a chapter.
    """
    captions = []
    for section, following in zip(printed, [*printed[1:], None], strict=False):
        text = section.lines
        if following is None or following.chapter != section.chapter:
            starts = (n for n, x in enumerate(text) if _ANNEX.match(x.text) and is_title(x.text))
            del text[next(starts, len(text)) or len(text) :]
        elif text and (len(text) > 1 or is_unused(section.heading.title)):
            last = text[-1]
            is_listed = last.text.casefold() in contents.captions
            if (is_listed or last.heading) and looks_like_heading(last.text) and not last.is_row:
                captions.append(text.pop())
    return captions


def _each_number(section: Section) -> Iterator[Section]:
    """Yield a section for each number of a reserved range, or else the section itself."""
    heading = section.heading
    for number in (heading.number, *heading.others):
        own = replace(heading, number=number, others=())
        yield replace(section, heading=own, lines=list(section.lines))


def _left_out(found: list[Line], printed: list[Section], captions: list[Line]) -> Iterator[str]:
    """Warn of each passage that is under no rule, other than title pages and chapters' titles."""
    used = {id(line) for section in printed for line in (section.line, *section.lines)}
    titles = {title for x in printed for title in (x.chapter_title, x.heading.title)}
    groups = (group for is_used, group in groupby(found, lambda x: id(x) in used) if not is_used)
    passages = [text for group in groups if (text := [x for x in group if _is_text(x, titles)])]
    for text in passages[:_MOST_NAMED]:
        many = f"{len(text):,} paragraph{'s' * (len(text) > 1)}"
        yield f"Left out {many} under no rule{on_pages(text[0])}, from '{text[0].text[:60]}…'."
    if more := passages[_MOST_NAMED:]:
        yield f"Left out {len(more):,} more passage{'s' * (len(more) > 1)} under no rule."
    if captions:
        yield f"Left out headings of groups of rules: {_listed(repr(x.text) for x in captions)}."


def _without_rules(found: list[Line], printed: list[Section]) -> Iterator[str]:
    """Warn of each chapter that has text and no numbered rule, such as one of definitions."""
    with_rules = {section.chapter for section in printed}
    in_rules = {id(line) for section in printed for line in section.lines}
    for line, following in pairwise(x for x in found if id(x) not in in_rules):
        chapter = chapter_heading(line.text, line.heading)
        if chapter and chapter[0] not in with_rules and _is_text(following, set()):
            yield f"'{line.text}' has no numbered rule, so the whole chapter was left out."


def _is_text(line: Line, titles: set[str]) -> bool:
    text = line.text
    if text in titles or chapter_heading(text, line.heading) or _END.fullmatch(text):
        return False
    is_sentence = text.endswith((".", ";", ":")) and not is_title(text[:-1])
    return line.is_row or is_sentence or len(text) > 150


def _missing(rules: list[Section], contents: Contents) -> Iterator[str]:
    """Warn of the rules that the contents, a heading or the numbering lead one to expect."""
    numbers = {rule.number for rule in rules}
    if absent := [number for number in contents.titles if number not in numbers]:
        yield f"The contents list rules that were not found: {_listed(absent)}."
    empty = [
        rule.number
        for rule, following in zip(rules, [*rules[1:], None], strict=False)
        if not (rule.lines or is_unused(rule.heading.title))
        and not (following and is_under(following.number, rule.number))
    ]
    if empty:
        yield f"Left out rules that have a heading and no text: {_listed(empty)}."
    for rule in rules:
        pairs = pairwise([rule.line, *rule.lines])
        if unread := [x for before, x in pairs if _is_heading_of_none(x, before, numbers)]:
            yield (
                f"'{unread[0].text[:60]}'{on_pages(unread[0])} does not fit the numbering, so it "
                f"was read as text of Rule {rule.number} and not as a heading."
            )
    steps = [
        skipped
        for rule, following in pairwise(rules)
        if rule.chapter == following.chapter and following.number not in contents.titles
        if (skipped := between(rule.number, following.number)) is not None
    ]
    # Many rulebooks leave numbers free, so a gap is notable only where gaps are rare.
    gaps = [skipped for skipped in steps if skipped]
    skipped = [n for gap in gaps if len(gap) < 3 for n in gap if n not in numbers]
    if skipped and len(gaps) * 5 <= len(steps):
        yield f"The numbering skips {_listed(skipped)}. Check that no heading was missed."


def _is_heading_of_none(line: Line, before: Line, numbers: set[str]) -> bool:
    """Tell whether a line follows a sentence, with a title and a number that no rule has."""
    heading = heading_of(line.text, line.heading)
    is_new = heading and heading.title and heading.number not in numbers
    return bool(is_new) and before.text.endswith(".")


def _listed(items: Iterable[str]) -> str:
    found = list(items)
    more = len(found) - _MOST_NAMED
    return ", ".join(found[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")
