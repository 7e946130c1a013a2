"""Reading scans. Recognition is slow, so most tests share one small scan, recognised once."""

import json
import re
import subprocess
import sys
from functools import cache

import pytest
import typst
from PIL import Image, ImageDraw

from blackline.files import Unreadable
from blackline.read import pdf as pdf_reader
from blackline.read import read, scan
from blackline.read.options import Options
from blackline.read.pictures import has_scans, page_count, page_picture, whole_page
from blackline.read.scan import images
from tests.blackline import scans
from tests.blackline.documents import pdf, shown
from tests.marks import exhaustive

PAGE = "#set page(width: 5in, height: 2in, margin: 0.4in)\n#set underline(evade: false)\n"
RULE = "The limit is #strike[3,000 lots] #underline[6,000 contracts] in the spot month."
READ = "The limit is [-3,000 lots -]{+6,000 contracts +}in the spot month."
BILLS = ["FL_HB991", "IA_SF496", "MD_HB0026", "NE_LB704", "OK_HB1781", "TX_SB8"]


@cache
def jpeg():
    return scans.scan(pdf(PAGE + RULE))


@cache
def _recognised():
    read(scans.bound(jpeg()), "a.pdf", options := Options())
    return json.dumps(options.recognised)


def again(**options):
    return Options(recognised=json.loads(_recognised()), **options)


def with_picture(tmp_path, source):
    """A PDF in which `#picture` draws the scan over the whole page."""
    (tmp_path / "a.jpg").write_bytes(jpeg())
    picture = (
        '#let picture = place(dx: -0.4in, dy: -0.4in, image("a.jpg", width: 5in, height: 2in))\n'
    )
    (tmp_path / "a.typ").write_text(PAGE + picture + source)
    return typst.compile(str(tmp_path / "a.typ"))


@pytest.fixture
def no_engine(monkeypatch):
    _recognised()
    for module in (pdf_reader, scan):
        monkeypatch.setattr(module, "has_engine", lambda: False)


@pytest.mark.parametrize("name", [BILLS[0], *exhaustive(*BILLS[1:])])
def test_labelled_phrases_of_a_scanned_bill_have_the_right_mark(shared_data, name):
    folder = shared_data / "marked-pdfs"
    labels = json.loads((folder / "labels.json").read_text())["files"][f"{name}.pdf"]
    page = scans.scan((folder / f"{name}.pdf").read_bytes(), labels["page"], seed=name)
    changes = read(scans.bound(page), "bill.pdf").changes
    letters = [(c, change.op[0]) for change in changes for c in change.text if not c.isspace()]
    text, ops = ("".join(side) for side in zip(*letters, strict=True))
    right = [
        any(set(ops[p.start() : p.end()]) == {op} for p in re.finditer(re.escape(phrase), text))
        for status, op in (("inserted", "a"), ("deleted", "d"), ("unchanged", "k"))
        for phrase in ("".join(phrase.split()) for phrase in labels[status])
    ]
    assert sum(right) >= 0.8 * len(right)


def test_a_scan_is_read_again_without_the_engine(no_engine):
    done = []
    found = read(scans.bound(jpeg()), "a.pdf", again(progress=lambda *count: done.append(count)))
    assert shown(found.changes) == READ
    assert [(d.text, d.reason) for d in found.doubts] == [("3,000", "figure"), ("6,000", "figure")]
    assert [warning[:15] for warning in found.warnings] == ["Page 1: a scan."]
    assert done == [(1, 1)]


def test_a_correction_keeps_the_mark_of_its_word():
    old, new = (doubt.id for doubt in read(jpeg(), "a.jpg", again()).doubts)
    found = read(jpeg(), "a.jpg", again(corrections={old: "", new: "six thousand"}))
    assert shown(found.changes) == READ.replace("3,000 ", "").replace("6,000", "six thousand")
    assert [doubt.text for doubt in found.doubts] == ["", "six thousand"]


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_turned_page_is_read_and_its_words_are_shown_upright(degrees):
    turned = scans.saved([scans.opened(jpeg()).rotate(degrees, expand=True)], "PNG")
    found = read(turned, "a.png")
    assert shown(found.changes) == READ
    assert scans.opened(page_picture(turned, 1, whole_page(found.doubts, 1))).size == (1000, 400)
    word = scans.opened(page_picture(turned, 1, found.doubts[1].box))
    upright = scans.opened(page_picture(jpeg(), 1, read(jpeg(), "a.jpg", again()).doubts[1].box))
    a, b = (picture.convert("L").resize((24, 6)).tobytes() for picture in (word, upright))
    assert max(abs(x - y) for x, y in zip(a, b, strict=True)) < 30


def test_pages_of_an_image_are_given_square_pixels_and_turned_as_the_camera_says():
    fax = scans.saved([Image.new("1", (200, 100), 1)] * 2, "TIFF", dpi=(200, 100))
    assert (page_count(fax), images.page_of(fax, 2).size) == (2, (200, 200))
    (exif := Image.Exif())[0x0112] = 6
    photograph = scans.saved([Image.new("RGB", (200, 100))], "JPEG", exif=exif)
    assert images.page_of(photograph, 1).size == (100, 200)


def test_borders_are_not_marks_and_a_dark_heading_is_read():
    table = """#set text(size: 10pt)
        #table(columns: 2, fill: (_, row) => if row == 0 { luma(50) },
          text(white)[*Metal*], text(white)[*Limit*], [Gold], [#strike[25] #underline[40]])
        #block(width: 100%, stroke: (bottom: 0.6pt), inset: (bottom: 3pt))[It ends here.]"""
    found = read(scans.scan(pdf(PAGE + table)), "a.jpg")
    assert (found.before, found.after) == tuple(
        f"Metal\tLimit\nGold\t{limit}\n\nIt ends here." for limit in (25, 40)
    )


def test_line_numbers_are_not_figures_to_confirm():
    rows = "".join(f"{n} #h(2em) the fee is {n}.50 and \\ " for n in range(1, 6))
    found = read(scans.scan(pdf(PAGE + rows)), "a.jpg")
    assert [doubt.text for doubt in found.doubts] == ["1.50", "2.50", "3.50", "4.50", "5.50"]


def test_ink_that_gives_no_text_is_reported():
    ImageDraw.Draw(page := scans.opened(jpeg())).ellipse((600, 200, 780, 380), width=4)
    assert "Page 1: some ink gave no text" in read(scans.saved([page], "PNG"), "a.png").warnings[1]


def test_a_stamp_and_a_printed_page_are_read_with_a_scan(tmp_path):
    source = "#picture #v(3em) Received on June 3. #pagebreak() This page is printed."
    found = read(data := with_picture(tmp_path, source), "a.pdf", again())
    assert has_scans(data)
    assert (
        shown(found.changes).split() == f"{READ} Received on June 3. This page is printed.".split()
    )
    assert [warning[:15] for warning in found.warnings] == ["Page 1: a scan."]


def test_a_scanners_own_text_gives_way_to_the_picture(tmp_path):
    found = read(with_picture(tmp_path, "#place[The 1irnit is 3,OOO lots] #picture"), "a.pdf")
    assert (shown(found.changes), len(found.warnings)) == (READ, 1)


def test_print_on_a_background_is_no_scan(tmp_path):
    assert not has_scans(with_picture(tmp_path, "#picture #text(8pt, lorem(90))"))


def test_without_the_engine_the_extra_is_named(no_engine, tmp_path):
    extra = "pip install 'strikebook[ocr]'"
    for data, name in ((jpeg(), "a.jpg"), (with_picture(tmp_path, "#picture Filed"), "a.pdf")):
        with pytest.raises(Unreadable, match=re.escape(extra)):
            read(data, name)
    for source, text, page in (
        ("It is printed. #pagebreak() #picture", "It is printed.", "Page 2"),
        ("#place[The limit is 3,000 lots] #picture", "The limit is 3,000 lots", "Page 1"),
    ):
        found = read(with_picture(tmp_path, source), "a.pdf")
        [warning] = found.warnings
        assert found.after == text and warning.startswith(page) and extra in warning


def test_other_pdfs_can_be_read_while_a_scan_is_recognised(monkeypatch):
    def recognise(self, number, *_):
        assert not pdf_reader.PDFIUM.locked()
        raise Unreadable("Stopped.")

    monkeypatch.setattr(scan.Scans, "recognise", recognise)
    with pytest.raises(Unreadable, match="Stopped"):
        read(scans.bound(jpeg()), "a.pdf")


def test_starting_does_not_load_the_engine():
    check = "import sys, blackline.read; sys.exit(bool({'cv2', 'onnxruntime'} & set(sys.modules)))"
    subprocess.run([sys.executable, "-c", check], check=True)


def test_limits_and_damage_are_refused_with_their_cause():
    def refused(data, name, cause, options=None):
        with pytest.raises(Unreadable, match=cause):
            read(data, name, options)

    refused(jpeg()[:2000], "a.jpg", "damaged")
    refused(scans.saved([Image.new("L", (300, 200), 255)], "PNG"), "a.png", "No words")
    refused(jpeg(), "a.jpg", "stopped after 0 seconds", Options(seconds=0))
    refused(scans.saved([Image.new("1", (9000, 9000))], "PNG"), "a.png", "million pixels")
    tiny = [Image.new("1", (8, 8))] * 301
    refused(scans.saved(tiny, "TIFF"), "a.tif", "over 300 scanned pages")
    refused(scans.saved(tiny, "PDF"), "a.pdf", "over 300 scanned pages")


def test_pictures_are_only_of_pages_that_exist():
    data = pdf(PAGE + "One #pagebreak() Two")
    assert (page_count(data), has_scans(data), page_count(b"Two")) == (2, False, None)
    assert scans.opened(page_picture(data, 2, width=500)).size == (500, 200)
    with pytest.raises(Unreadable, match="no picture of page 3"):
        page_picture(data, 3)
