"""A word that had to be broken across the lines of a PDF is read back as one word."""

from datetime import UTC, datetime

import pytest

from blackline.compare import compare_lines
from blackline.read import read
from blackline.write import write

ADDRESS = "https://example.com/" + "rules/116/silver/" * 12 + "index"
SHORTER = "https://example.com/rules/116/silver/strikes/weekly/2011/june"
ROW = "\t".join(["see Supercalifragilisticexpialidocious Settlement 1,000,000,000.00 pre- and"] * 6)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (f"See {ADDRESS} for more.", f"See {ADDRESS} {ADDRESS} for more."),
        (f"See {ADDRESS} for more.", f"See {ADDRESS.replace('116', '117', 7)} for more."),
        (f"{'Rules are posted. ' * 4}{SHORTER}", f"{'Rules are posted. ' * 4}{SHORTER}/20"),
        (ROW, ROW.replace("docious", "dociously", 2)),
    ],
    ids=["two in a row", "changed within", "broken at a slash", "in narrow cells"],
)
def test_a_broken_word_gains_no_space_and_its_neighbours_keep_theirs(old, new):
    written = write(compare_lines(old, new), "pdf", datetime(2011, 5, 20, tzinfo=UTC))

    document = read(written, "blackline.pdf")

    assert (document.before, document.after, document.warnings) == (old, new, [])
