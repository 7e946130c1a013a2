"""Writing papers on a Word template."""

import io
from dataclasses import replace

import docx
import pypdfium2
import pytest
from docx.enum.section import WD_SECTION
from docx.shared import Inches, Pt, RGBColor

from blackline.compare import compare_lines
from blackline.paper import (
    Bar,
    Box,
    Fields,
    Form,
    Letterhead,
    Part,
    heading,
    paragraphs,
)
from blackline.read.word.parts import W, printed
from blackline.template import read_template
from blackline.template.starter import starter
from blackline.write.paper import write_paper
from blackline.write.paper_word import to_word
from tests.blackline.letterheads import (
    LETTER,
    append,
    control,
    letterhead,
    parts_of,
    run,
    saved,
    text_box,
    word_field,
    words_in,
    zipped,
)
from tests.blackline.letters import AT, ONLY_LETTER, OWN_LETTER, VALUES, written

OWN_LINES = [
    "March 16",
    "VIA PORTAL",
    "Secretary\nCommodity Futures Trading Commission",
    "Re: Certification. Oats\nSubmission 20-1",
    "Dear Secretary:",
    "It amends {{ number }}.",
    "It certifies.",
    "Sincerely,",
    "/s/ General Counsel",
    "Enclosed: Exhibit A",
]
COVER = Part("Cover", [Form([Bar("Rules"), Box("Certification", True, "40.6"), Box("Approval")])])
EXHIBIT = Part("Exhibit A", compare_lines("Ten strikes.\na\tb", "Twenty strikes.\na\tc"))
PACKAGE = replace(ONLY_LETTER, parts=[COVER, *ONLY_LETTER.parts, EXHIBIT], mark="DRAFT")


def opened(data):
    return docx.Document(io.BytesIO(data))


def lines(data):
    return [paragraph.text for paragraph in opened(data).paragraphs if paragraph.text]


def test_a_bare_letterhead_takes_the_whole_letter_and_braces_in_it_stay_literal():
    assert lines(written(letterhead("Legal Department", ""))) == ["Legal Department", *OWN_LINES]


def test_the_starter_prints_each_piece_once():
    letter = opened(written(starter(Letterhead("PRX"))))
    assert [paragraph.text for paragraph in letter.paragraphs] == OWN_LINES


def test_pieces_that_a_template_lays_out_are_not_repeated_and_the_rest_fall_in_order():
    assert lines(written(letterhead(*LETTER))) == [
        "March 16",
        "VIA PORTAL",
        LETTER[1],
        "Re: Oats",
        "Submission 20-1",
        "Ladies and Gentlemen:",
        "It amends {{ number }}.",
        "It certifies.",
        "Very truly yours,",
        "General Counsel",
        "Enclosed: Exhibit A",
    ]


def test_without_a_body_field_the_text_goes_above_the_closing():
    found = lines(written(letterhead("{{ date }}", "Dear Sir:", "Respectfully submitted,")))
    assert found[4:] == ["Dear Sir:", *OWN_LINES[5:7], "Respectfully submitted,", *OWN_LINES[8:]]


def test_a_signatory_in_the_letterhead_is_no_signature():
    assert lines(written(letterhead("{{ signatory }}"))) == ["General Counsel", *OWN_LINES]


def test_words_beside_the_body_field_stay_on_their_sides_of_the_text():
    found = lines(written(letterhead("Dear Sir: {{ body }} Sincerely,")))
    assert found[4:8] == ["Dear Sir: ", *OWN_LINES[5:7], " Sincerely,"]


def test_a_notice_and_a_letter_to_another_office_take_only_the_letterhead():
    template = letterhead("Legal Department", "", *LETTER[1:])
    notice = replace(ONLY_LETTER, parts=[Part("Notice", paragraphs("Oats change."), True)])
    assert lines(written(template, notice)) == ["Legal Department", "Notice", "Oats change."]
    request = replace(ONLY_LETTER, parts=[Part("", OWN_LETTER, True, has_own_addressee=True)])
    assert lines(written(template, request)) == ["Legal Department", *OWN_LINES]


def test_the_letter_can_go_in_a_table_beside_a_sidebar():
    template = letterhead()
    side, main = template.add_table(1, 2).rows[0].cells
    side.text, main.text = "No. {{ number }}", "{{ body }}"
    side, main = opened(written(template)).tables[0].rows[0].cells
    assert (side.text, [p.text for p in main.paragraphs]) == ("No. 20-1", OWN_LINES)


@pytest.mark.parametrize(
    "xml",
    [
        run("On {") + run("{ trade_", "<w:b/>") + run("date }") + run("}."),
        run("On {{Trade\u00a0Date}}."),
        run("On ") + word_field(r" MERGEFIELD  TradeDate \* MERGEFORMAT ") + run("."),
        run("On ") + '<w:fldSimple w:instr="MERGEFIELD &quot;trade date&quot;"/>' + run("."),
        run("On ") + control("trade_date") + run("."),
        text_box(run("On {{ trade_date }}.")),
    ],
)
def test_a_field_is_filled_however_word_holds_it(xml):
    template = letterhead(xml)
    append(template.sections[0].first_page_footer.paragraphs[0], xml)
    letter = opened(written(template))
    assert printed(letter.paragraphs[0]._p) == "On April 6."
    assert printed(letter.sections[0].first_page_footer._element).endswith("StreetOn April 6.")


def test_several_fields_share_a_run_and_a_value_may_have_several_lines():
    found = lines(written(letterhead("{{number}}/{{ trade_date }}: {{ contacts }}!")))
    assert found[0] == "20-1/April 6: Legal\nCompliance!"


def test_only_the_letter_has_the_letterhead_and_every_page_is_marked_and_numbered():
    appendix = Part("Appendix", paragraphs("Costs."), mark="CONFIDENTIAL")
    package = opened(written(letterhead(), replace(PACKAGE, parts=[*PACKAGE.parts, appendix])))
    cover, letter, exhibit, last = package.sections
    assert [s.left_margin.inches for s in package.sections] == [1, 1.5, 1, 1]
    assert {round(section.page_width.mm) for section in package.sections} == {210}
    heads = [cover.header, letter.first_page_header, letter.header, exhibit.header, last.header]
    assert [printed(head._element) for head in heads] == [
        "DRAFT",
        " Prairie ExchangeDRAFT",
        "Prairie Exchange, continuedDRAFT",
        "DRAFT",
        "CONFIDENTIAL",
    ]
    assert "<pic:pic" in letter.first_page_header._element.xml
    assert "PAGE" not in cover.footer._element.xml
    for foot in (letter.first_page_footer, letter.footer, exhibit.footer):
        assert 'w:instr="PAGE"' in foot._element.xml
    runs = [r for paragraph in package.paragraphs for r in paragraph.runs]
    assert [r.text for r in runs if r.font.strike] == ["Ten"]
    assert [r.text for r in runs if r.underline] == ["Twenty"]


def test_the_text_takes_the_format_of_the_body_field():
    template = letterhead()
    paragraph = template.add_paragraph()
    paragraph.add_run("{{ body }}").font.name = "Garamond"
    paragraph.paragraph_format.first_line_indent = Inches(0.5)
    paragraph.paragraph_format.space_after = Pt(14)
    style = opened(written(template)).paragraphs[5].style
    layout = style.paragraph_format
    assert (style.font.name, layout.first_line_indent.inches) == ("Garamond", 0.5)
    assert layout.space_after.pt == 14


def test_a_dotx_with_no_styles_at_all_still_rules_its_tables():
    template = letterhead()
    template.styles.element[:] = []
    parts = parts_of(saved(template))
    types = parts["[Content_Types].xml"].replace(b"document.main", b"template.main")
    package = opened(written(zipped(parts | {"[Content_Types].xml": types}), PACKAGE))
    assert [len(table._tbl.find(f".//{W}tblBorders")) for table in package.tables] == [4, 6]


def test_an_empty_second_section_is_the_continuation_sheet():
    template = docx.Document()
    template.sections[0].header.paragraphs[0].text = "Letterhead"
    second = template.add_section(WD_SECTION.NEW_PAGE)
    second.header.is_linked_to_previous = False
    second.header.paragraphs[0].text = "Continued"
    (section,) = opened(written(template)).sections
    assert section.different_first_page_header_footer
    heads = (section.first_page_header, section.header)
    assert [printed(head._element) for head in heads] == ["Letterhead", "Continued"]


def test_a_continuous_section_keeps_its_margins_and_holds_the_text():
    template = letterhead("Masthead")
    template.add_section(WD_SECTION.CONTINUOUS).left_margin = Inches(2)
    sections = opened(written(template, PACKAGE)).sections
    assert [section.left_margin.inches for section in sections] == [1, 1.5, 2, 1]
    assert "It certifies." in [paragraph.text for paragraph in sections[2].iter_inner_content()]


def test_fixed_words_that_suit_every_letter_stay():
    above = ["A Name, General Counsel", "Designated on May 1, 2004", "{{ body }}", "Please call."]
    below = ["Sincerely,", "{{ exchange_name }}", "By: /s/ {{ signatory }}", "cc: The Director"]
    template = read_template(saved(letterhead(*above, *below)), [*VALUES, "exchange_name"])
    found = lines(to_word(ONLY_LETTER, AT, template))
    assert [line for line in found if "/s/" in line] == ["By: /s/ General Counsel"]
    assert {*above[:2], above[3], below[3]} <= set(found)


def test_headings_take_heading_2_only_if_the_template_changes_or_uses_it():
    paper = replace(ONLY_LETTER, parts=[Part("", [heading("Purpose")], True)])
    stock, changed, used = letterhead(), letterhead(), letterhead()
    changed.styles["Heading 2"].font.color.rgb = RGBColor(0, 80, 80)
    used.add_heading("Legal Department", 2)
    styles = [opened(written(one, paper)).paragraphs[-1].style for one in (stock, changed, used)]
    assert [style.name for style in styles] == ["Letter Heading", "Heading 2", "Heading 2"]


def test_the_letter_is_page_1_unless_the_template_prints_a_total():
    def starts(data):
        return [s._sectPr.xpath("w:pgNumType/@w:start") for s in opened(data).sections]

    assert starts(written(letterhead(), PACKAGE)) == [[], ["1"], []]
    assert starts(write_paper(PACKAGE, "docx", AT)) == [[], ["1"]]
    assert starts(written(letterhead(word_field("NUMPAGES")), PACKAGE)) == [[], [], []]


def test_what_is_not_printed_is_left_out_aloud():
    template = letterhead(run("Open") + run("Hush", "<w:vanish/>"), word_field("FILENAME", "Ref"))
    template.core_properties.title = template.core_properties.keywords = "Hush"
    template.sections[0].even_page_header.paragraphs[0].text = "Hush"
    append(template.add_paragraph(), word_field(r'DATE \@ "d MMMM"', "1 May"))
    append(template.paragraphs[0], '<w:r><w:commentReference w:id="0"/></w:r>')
    assert read_template(saved(template), VALUES).notes[:4] == [
        "Its comments are left out.",
        "Hidden text in the body is left out.",
        "Word's FILENAME field in the body is fixed at the text that it last showed.",
        "Word's DATE field gives the letter's date, and not the day it is opened.",
    ]
    letter = written(template)
    assert lines(letter)[:4] == ["Open", "Ref", "March 16", "VIA PORTAL"]
    assert "Hush" not in words_in(letter) and "FILENAME" not in words_in(letter)


def test_a_form_s_ticks_survive_in_the_text_of_both_formats():
    paper = replace(PACKAGE, parts=[COVER, Part("Facts", [Fields([("A", "b")])])])
    cells = opened(write_paper(paper, "docx", AT)).tables[0].columns[0].cells
    assert [cell.text for cell in cells] == [
        "Rules",
        "\u2612 Certification\t40.6",
        "\u2610 Approval",
    ]
    text = pypdfium2.PdfDocument(write_paper(paper, "pdf", AT))[0].get_textpage().get_text_range()
    assert "\u2612 Certification" in text and "\u2610 Approval" in text
