"""What we write, we read back, and so does a reader that is not ours."""

import shutil
import subprocess
from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from blackline import lines
from blackline.compare import compare_lines
from blackline.read import read
from blackline.write import FORMATS, write

AT = datetime(2011, 5, 20, tzinfo=UTC)
# Words that mean something to a format, to a blackline's conventions, or to a line breaker.
WORDS = """
    the strike price shall be listed at of and Exchange Rule STRIKE PRICES month. Trading day;
    $.05 $25.00 116.03(b) (a) (b) 1. 10:30 2,500 5% at-the-money day's well- - \u2013 [Reserved]
    <b> </del> &amp; & * ** _x_ ~~ ~ # | \\ ` $ = + > "quoted" “curly” § ® ≥ é fi office
    [ ] www.example.com underlined deleted unchanged.] #read("x") @ref
""".split()  # noqa: SIM905
phrases = st.lists(st.sampled_from(WORDS), min_size=1, max_size=40).map(" ".join)
cells = st.lists(st.sampled_from(WORDS), min_size=1, max_size=3).map(" ".join)
rows = st.lists(cells, min_size=3, max_size=3).map("\t".join)


@st.composite
def edited(draw, line):
    if "\t" in line:
        return "\t".join(draw(st.just(cell) | cells) for cell in line.split("\t"))
    words = line.split()
    for _ in range(draw(st.integers(0, 3))):
        at = draw(st.integers(0, len(words)))
        words[at : at + draw(st.integers(0, 3))] = draw(cells).split()
    return " ".join(words)


@st.composite
def two_texts(draw):
    old = draw(st.lists(phrases | rows, min_size=1, max_size=8))
    new = [draw(edited(line)) for line in old if draw(st.integers(0, 5))]
    new.insert(draw(st.integers(0, len(new))), draw(phrases | rows))
    return lines.join(old), lines.join(new)


@pytest.mark.parametrize("file_format", FORMATS)
@settings(max_examples=40)
@given(texts=two_texts(), brackets=st.booleans())
def test_both_texts_come_back_unchanged(file_format, texts, brackets):
    data = write(compare_lines(*texts), file_format, AT, "COMEX 11-200", brackets)
    document = read(data, f"out{FORMATS[file_format][0]}")
    assert (document.before, document.after) == texts
    assert document.warnings == []


@pytest.mark.parametrize("file_format", FORMATS)
def test_paragraphs_and_tables_survive_page_breaks(file_format):
    paragraph = "Strikes are listed at intervals of ${}.05 above and below the money. " * 9
    old, new = (
        lines.join(
            [f"({n}) {paragraph.replace('{}', str(n * k)).strip()}" for n in range(12)]
            + [f"Month {n}\t{n * k}\tlisted" for n in range(45)]
        )
        for k in (1, 2)
    )
    data = write(compare_lines(old, new), file_format, AT)
    document = read(data, f"out{FORMATS[file_format][0]}")
    assert (document.before, document.after) == (old, new)


@pytest.mark.skipif(not shutil.which("pandoc"), reason="pandoc is not installed")
def test_pandoc_accepts_and_rejects_our_tracked_changes_to_the_same_texts():
    old = "(a) The tick is $.05.\n\n(b) This goes.\n\nGold\t$5\n\n(c) Strikes stay listed."
    new = "(a) The tick is $.25.\n\nGold\t$10\n\n(b) Strikes stay listed.\n\n(c) This is new."
    data = write(compare_lines(old, new), "docx", AT)
    for choice, text in (("reject", old), ("accept", new)):
        command = ["pandoc", "--from=docx", "--to=plain", f"--track-changes={choice}"]
        printed = subprocess.run(command, input=data, capture_output=True, check=True).stdout
        assert printed.decode().replace("-", "").split() == text.split()
