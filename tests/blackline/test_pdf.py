import json
import re

import pypdfium2
import pytest

from blackline.read import read
from tests.blackline.documents import marks, pdf

LABELS = {"inserted": "a", "deleted": "d", "unchanged": "k"}
PLAIN = "#set underline(evade: false)\n"


@pytest.mark.parametrize(
    "name", ["FL_HB991", "IA_SF496", "MD_HB0026", "NE_LB704", "OK_HB1781", "TX_SB8"]
)
def test_every_label_of_a_real_bill_is_met(shared_data, name):
    folder = shared_data / "marked-pdfs"
    labels = json.loads((folder / "labels.json").read_text())["files"][f"{name}.pdf"]
    changes = read((folder / f"{name}.pdf").read_bytes(), "bill.pdf").changes
    letters = [(c, change.op[0]) for change in changes for c in change.text if not c.isspace()]
    text, ops = ("".join(side) for side in zip(*letters, strict=True))
    for status, op in LABELS.items():
        for phrase in labels[status]:
            places = re.finditer(re.escape("".join(phrase.split())), text)
            assert any(set(ops[p.start() : p.end()]) == {op} for p in places), (status, phrase)


def test_old_and_new_letters_that_touch_are_told_apart():
    source = PLAIN + "#underline[For three months, s]#strike[S]trike prices are listed."
    assert marks(pdf(source), "a.pdf") == "{+For three months, s+}[-S-]trike prices are listed."


def test_table_borders_are_not_marks():
    source = (
        PLAIN + "#table(columns: 2, inset: 2pt, [Gold], [#strike[5]#underline[10]], [Tin], [1])"
    )
    assert marks(pdf(source), "a.pdf") == "Gold\t[-5-]{+10+}\nTin\t1"


def test_line_numbers_headers_and_white_text_are_dropped_and_pages_rejoined():
    sentence = "and the strike prices of each month go on in steps " * 150 + "to the end."
    source = (
        '#set page(header: [Submission 11-200], numbering: "1")\n'
        f'#set par.line(numbering: "1")\nFirst {sentence} #text(white)[Unseen.]'
    )
    assert len(pypdfium2.PdfDocument(data := pdf(source))) > 1
    assert read(data, "a.pdf").after == f"First {sentence}"


def test_a_scan_is_reported():
    found = read(pdf("#rect(width: 100%, height: 50%, fill: gray)"), "a.pdf")
    assert (found.after, len(found.warnings)) == ("", 1)
    assert "probably a scan" in found.warnings[0]
