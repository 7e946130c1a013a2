"""Rulebooks as exchanges print them."""

import re
import shutil
import subprocess

import pytest

from blackline.lines import Line
from blackline.read import read
from blackline.rulebook import split_rulebook
from blackline.sections import chapter_of, heading_of

BODY = """
Chapter 5 Trading
Rule 5.1 Hours
Trading opens at eight.
Rule 5.2 Orders Placed by Members for the
Accounts of Others
Each order names its account.
"""
RULES = {
    "5.1": ("Hours", "Trading opens at eight."),
    "5.2": ("Orders Placed by Members for the Accounts of Others", "Each order names its account."),
}


def split(text):
    found, warnings = split_rulebook([Line.plain(line) for line in text.splitlines()])
    texts = ((rule, " / ".join(line.text for line in rule.lines)) for rule in found)
    return {rule.number: (rule.heading.title, text) for rule, text in texts}, warnings


@pytest.mark.parametrize("title", ["", "Table of Contents\n"])
@pytest.mark.parametrize("page", ["", " 3", "\t3", " . . . . . 3", "........5-1"])
def test_contents_are_neither_rules_nor_text(title, page):
    contents = (
        f"{title}Chapter 5 Trading{page}\nRule 5.1 Hours{page}\n"
        f"Rule 5.2 Orders Placed by Members for\nthe Accounts of Others{page}"
    )
    assert split(contents + BODY) == (RULES, [])


def test_each_chapter_may_have_contents_with_headings_of_groups():
    second = """Chapter 6 Delivery
NOTICES
6.1 Tender
PAYMENT
6.2 Invoices
6.3 Interest
NOTICES
Rule 6.1 Tender
Notice is due at noon.
PAYMENT
Rule 6.2 Invoices
Payment is due next day.
(End Chapter 6)"""
    rules, warnings = split(BODY + second)
    assert rules == RULES | {
        "6.1": ("Tender", "Notice is due at noon."),
        "6.2": ("Invoices", "Payment is due next day."),
    }
    assert warnings == [
        "Left out headings of groups of rules: 'PAYMENT'.",
        "The contents list rules that were not found: 6.3.",
    ]


@pytest.mark.parametrize(
    "citation",
    [
        "Rule 5.2 (a) applies to spreads.",
        "Rule 9.4 Fines applies to late orders.",
        "These also apply:\nRule 5.2 Orders\nRule 7.1 Margins",
        "Hours are in the Notices Section of\nChapter 7.\nThey may change.",
        "Fines:\nRule 5.1\t100\nRule 5.2\t500",
    ],
)
def test_a_citation_at_the_start_of_a_line_is_text(citation):
    rules, warnings = split(BODY.replace("eight.", f"eight.\n{citation}"))
    text = " / ".join(["Trading opens at eight.", *citation.splitlines()])
    assert (rules, warnings) == (RULES | {"5.1": ("Hours", text)}, [])


@pytest.mark.parametrize(
    ("heading", "numbers"),
    [
        ("27107.-08. [RESERVED]", "27107 27108"),
        ("Rules 5.8 - 5.11 Reserved", "5.8 5.9 5.10 5.11"),
        ("35802.F. \u2013 H. [Reserved]", "35802.F 35802.G 35802.H"),
        ("116.09 through 116.11 (Reserved)", "116.09 116.10 116.11"),
        ("RULES 403 AND 405: RESERVED", "403 405"),
        ("63A03.-63A04. [RESERVED]", "63A03 63A04"),
    ],
)
def test_a_reserved_range_gives_each_of_its_rules(heading, numbers):
    assert list(split(heading)[0]) == numbers.split()


@pytest.mark.parametrize(
    "printed",
    ["19105. GRADES\n{}\n{}\n", "19105. GRADES {}\n{}\n", "{}\n19105. GRADES\n{}\n"],
)
def test_texts_for_earlier_and_later_months_are_both_kept(printed):
    early = "(FOR CONTRACT MONTHS BEFORE MAY 2034)", "No. 2 is par."
    late = "(FOR MAY 2034 AND LATER MONTHS)", "No. 1 is par."
    rules, warnings = split(
        f"19104. UNIT\nIt is a ton.\n{printed.format(*early)}{printed.format(*late)}"
    )
    assert (rules["19105"], warnings) == (("GRADES", " / ".join([*early, *late])), [])


def test_a_text_file_loses_its_running_footer_and_keeps_its_sentence():
    footer = "\n(c) Harbor Exchange         Page {} of 2\n"
    text = (
        "Rule 5.1 Hours\n"
        "Trading opens at eight on each business day, or at such other time as may be fixed by the"
        f"{footer.format(1)}\fBoard under Rule 2.4.{footer.format(2)}"
    )
    (rule,), warnings = split_rulebook(read(text.encode(), "a.txt").lines)
    (line,) = rule.lines
    assert line.text.endswith("fixed by the Board under Rule 2.4.") and not warnings


def test_a_chapter_with_no_numbered_rule_is_named():
    rules, warnings = split(f"Chapter 1 Definitions\nA member is a person who is admitted.{BODY}")
    assert rules == RULES
    assert warnings[-1] == (
        "'Chapter 1 Definitions' has no numbered rule, so the whole chapter was left out."
    )


def test_what_does_not_add_up_is_reported():
    rules = "".join(f"Rule 5.{n} Fees\nFee {n} is due.\n" for n in (1, 2, 3, 4, 5, 7, 7))
    text = f"These rules bind all members.\n{rules}More is due.\nRule 5.8 Fines\n"
    assert split(text)[1] == [
        "Left out 1 paragraph under no rule, from 'These rules bind all members.…'.",
        "Rule 5.7 is set out twice. The longer text was taken.",
        "Left out rules that have a heading and no text: 5.8.",
        "The numbering skips 5.6. Check that no heading was missed.",
    ]


def test_a_number_is_put_in_a_chapter_that_is_named():
    assert [chapter_of("27106"), chapter_of("27106", ["27"])] == ["271", "27"]
    assert [*map(chapter_of, ["1106103", "200101.A", "10B01", "417A"])] == [
        "1106",
        "200",
        "10B",
        "4",
    ]


def test_a_heading_may_name_its_exchange():
    heading = heading_of("CBOT Rule 588.H. (\u201cNon-Reviewable Ranges\u201d) Table")
    assert (heading.number, heading.title) == ("588.H", "Non-Reviewable Ranges")
    assert heading_of('CBOT Rule 589. ("Price Limits") is amended.') is None


def test_a_real_chapter_loses_its_page_number_and_nothing_else(shared_data):
    data = (shared_data / "rulebooks" / "CME-63A.txt").read_bytes()
    rules, warnings = split_rulebook(read(data, "a.txt").lines)
    assert (len(rules), warnings, {rule.chapter for rule in rules}) == (9, [], {"63A"})
    assert "does not open on the scheduled Expiration Day" in rules[7].lines[1].text


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
@pytest.mark.exhaustive
def test_every_rule_of_a_real_rulebook_has_the_words_that_pdftotext_finds(shared_data):
    (path,) = (shared_data / "rulebooks").glob("*.pdf")
    command = ["pdftotext", "-layout", "-f", "6", path, "-"]
    text = subprocess.run(command, capture_output=True, check=True).stdout.decode()
    # Google Docs parts a label from its text with a space of no width.
    text = re.sub(r"\n *\d+\n*\f", "\n", text.replace("\u200b", " "))
    passages = re.split(r"(?m)^ *(?=RULE \d+\.\d+ |CHAPTER \d+ )", text)
    expected = [passage.split() for passage in passages if passage.startswith("RULE")]

    rules, _ = split_rulebook(read(path.read_bytes(), path.name).lines)

    assert len(rules) == len(expected) == 81
    for rule, words in zip(rules, expected, strict=True):
        printed = ["RULE", rule.number, rule.heading.title, *(line.text for line in rule.lines)]
        assert " ".join(printed).split() == re.sub(r"(?<=\w-) ", "", " ".join(words)).split()
