"""Word templates that cannot be used, and what is said of each."""

import io

import pytest
from docx.opc.constants import RELATIONSHIP_TYPE

from blackline.files import Unreadable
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
    zipped,
)
from tests.blackline.letters import written


def refusal(template):
    with pytest.raises(Unreadable) as refused:
        written(template)
    return str(refused.value)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("{{ subjekt }}", "no field named 'subjekt'. The nearest is 'subject'"),
        (word_field("MERGEFIELD trade_day"), "'trade_day'. The nearest is 'trade_date'"),
        (control("numbr"), "'numbr'. The nearest is 'number'"),
        ("Re: {{ subject", "'Re: {{ subject' are unclosed"),
        ("{subject}", "needs two braces"),
        ("{% if subject %}", "is code"),
        ("{{ 7*7 }}", "'{{ 7*7 }}' is not the name of a field"),
        ("{{ subject|upper }}", "The nearest field is 'subject'"),
        ("{{ body }} {{ body }}", "more than once"),
        (text_box(run("{{ body }}")), "cannot hold a letter"),
        (word_field('DDEAUTO program "topic"'), "a field, DDEAUTO,"),
        (word_field('INCLUDETEXT "other.docx"'), "a field, INCLUDETEXT,"),
        ('<w:fldSimple w:instr="includepicture logo.png"/>', "a field, INCLUDEPICTURE,"),
        ("<w:r><w:object/></w:r>", "embedded (OLE) object"),
        (f"<w:ins>{run('New')}</w:ins>", "tracked changes"),
    ],
)
def test_a_template_is_refused_with_the_cause(line, cause):
    assert cause in refusal(letterhead(line))


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (["Sincerely,", "/s/ A Name", "Director"], "signer '/s/ A Name / Director'"),
        (["{{ body }}", "Best,", "", "A Name", "cc: Staff"], "signer 'A Name' would"),
        (["{{ body }}", "Yours truly,\n\nA Name"], "signer 'A Name' would"),
        (["{{ body }}", "A Name", "General Counsel"], "signer 'A Name / General Counsel'"),
        ([*LETTER, "A Name"], "signer 'A Name' would"),
        ([text_box(run("/s/ A Name"))], "Replace it with {{ signature }}"),
        (["May 20, 2011"], "date 'May 20, 2011' would be on every letter"),
        (["Legal\tDate: 5/20/11"], "Replace it with {{ date }}"),
        (["PRX Submission No. 11-200"], "number 'Submission No. 11-200'"),
        (["RE:\tOat futures"], "Re: line 'RE: Oat futures'"),
        (["Re: Regulation 40.6(a). {{ subject }}"], "regulation '40.6(a)'"),
        (["Dear Sir:", "We amend oats.", "Sincerely,"], "letter 'We amend oats.'"),
    ],
)
def test_what_is_true_of_only_one_letter_is_refused_by_name(typed, cause):
    assert cause in refusal(letterhead(*typed))


def test_a_date_in_a_header_and_a_signature_s_picture_are_refused():
    template = letterhead(*LETTER[:-1])
    template.sections[0].header.paragraphs[0].text = "20 May 2011 | Page 2"
    logo = next(p for n, p in parts_of(saved(template)).items() if n.endswith(".png"))
    template.add_table(1, 2).cell(0, 1).paragraphs[0].add_run().add_picture(io.BytesIO(logo))
    said = refusal(template)
    assert "In a header, the typed date" in said and "one person's signature" in said


def test_a_linked_picture_is_refused():
    template = letterhead()
    key = template.part.relate_to("logo.png", RELATIONSHIP_TYPE.IMAGE, is_external=True)
    picture = f'<w:r><w:pict><v:shape><v:imagedata r:id="{key}"/></v:shape></w:pict></w:r>'
    append(template.add_paragraph(), picture)
    assert "links to an external file, logo.png" in refusal(template)


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"word/vbaProject.bin": b"x"}, "macros"),
        ({"word/media/big.bin": bytes(21 * 2**20)}, "unzips to over 20 MB"),
        ({"word/document.xml": b"<w:document"}, "damaged"),
        ({"word/theme/theme1.xml": b"<!DOCTYPE a []><a/>"}, "declares entities"),
        ({"[Content_Types].xml": b"<Types/>"}, "not a Word file"),
    ],
)
def test_a_file_that_is_no_plain_word_file_is_refused(parts, cause):
    assert cause in refusal(zipped(parts_of(saved(letterhead())) | parts))
