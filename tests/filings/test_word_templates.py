"""Uploading an exchange's Word template, and what then goes out on it."""

import pypdfium2
import pytest
from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management.base import CommandError
from django.db import connection
from django.utils import timezone

from audit.files import document_store
from blackline.read import office
from filings.drafting.amending import amend
from filings.models import Notice, Status, WeeklyNotice, WordTemplate
from filings.papers.word_templates import TEMPLATE_FIELDS, use_template
from rules.models import Exchange
from tests.blackline.letterheads import LETTER, letterhead, saved, words_in
from tests.filings.drafts import clean, person, rule, sent, with_tick
from tests.helpers import answer, command, step, words

pytestmark = pytest.mark.django_db
URL = "/api/v1/word-templates/"
PRAIRIE = saved(letterhead(*LETTER))
PDF = b"%PDF from LibreOffice"


@pytest.fixture(autouse=True)
def nothing_converted():
    cache.clear()


@pytest.fixture
def no_office(monkeypatch):
    monkeypatch.setattr(office, "find_office", lambda: None)


@pytest.fixture
def template():
    return use_template(Exchange.objects.get(code="COMEX"), PRAIRIE, "prairie.docx", timezone.now())


def upload(api, data=PRAIRIE, url=URL, **more):
    file = SimpleUploadedFile("prairie.docx", data)
    return api.post(url, {"exchange": "COMEX", "file": file, **more}, format="multipart")


def package(api, filing, file_format="docx"):
    return api.get(f"/api/v1/filings/{filing.pk}/package/", {"type": file_format})


def approved(*args, **values):
    return step("approve", step("submit", clean(*args, **values), person()), person())


def printed(data):
    return " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(data))


def test_an_upload_reaches_the_package_the_request_and_a_notice(api):
    filing = clean(confidential_text="Costs", subject="{{ number }} & <b>")
    made = answer(upload(api, change_reason="New brand"), 201)
    assert made["fields_used"] == ["body", "date", "signatory", "subject"] and made["in_use"]
    assert answer(api.get(f"{URL}{made['id']}/history/"))["results"][0]["reason"] == "New brand"
    assert api.get(f"{URL}{made['id']}/download/").content == PRAIRIE
    letter = words_in(package(api, filing).content)
    assert "Prairie Exchange" in letter and "Ladies and" in letter and "Dear " not in letter
    assert letter.count("{{ number }} &amp; &lt;b&gt;") == 2  # on the cover sheet and after Re:
    notice = Notice.objects.create(exchange=filing.exchange, number="1", issued_on="2020-03-16")
    for url in (f"filings/{filing.pk}/confidential-request", f"notices/{notice.pk}/document"):
        other = words_in(api.get(f"/api/v1/{url}/", {"type": "docx"}).content)
        assert "Prairie Exchange" in other and "Secretariat" not in other


def test_a_refused_template_names_its_field_and_changes_nothing(api):
    filing = approved()
    refusal = answer(upload(api, saved(letterhead("{{ signer }}"))), 400)
    assert "no field named 'signer'" in refusal["detail"]
    assert "not a Word file" in answer(upload(api, b"%PDF-1.7"), 400)["detail"]
    filing.refresh_from_db()
    assert filing.status == Status.APPROVED and not WordTemplate.objects.exists()


def test_a_change_of_layout_cancels_approvals_and_leaves_what_was_filed(api, no_office):
    filed = sent(clean())
    before, waiting = package(api, filed).content, approved("20-002", "2020-05-04")
    first = answer(upload(api), 201)
    waiting.refresh_from_db()
    assert waiting.status == Status.IN_REVIEW and package(api, filed).content == before
    step("approve", waiting, person())
    assert "already uses" in answer(upload(api), 422)["detail"]
    answer(api.post(f"{URL}remove/", {"exchange": "COMEX"}), 201)
    waiting.refresh_from_db()
    assert waiting.status == Status.IN_REVIEW
    assert "Prairie" not in words_in(package(api, waiting).content)
    answer(api.post(f"{URL}{first['id']}/restore/"), 201)
    history = [(row["name"], row["in_use"]) for row in answer(api.get(URL))["results"]]
    assert history == [("prairie.docx", False), ("", False), ("prairie.docx", True)]


def test_without_libreoffice_the_pdf_is_in_our_layout_and_says_so(
    api, browser, template, no_office
):
    filing, said = clean(), "LibreOffice is not installed."
    draft = package(api, filing, "pdf")
    assert said in draft["Strikebook-Warning"] and "NOT ON THE EXCH" in printed(draft.content)
    assert said in answer(api.get(f"{URL}{template.pk}/"))["pdf_note"]
    page = f"{filing.get_absolute_url()}documents/"
    assert said in words(browser.get(page))
    sent(filing)
    assert {f.name[-4:] for f in filing.files.all() if said in f.warnings} == {".pdf"}
    kept = package(api, filing, "pdf")
    assert said in kept["Strikebook-Warning"] and "NOT ON THE EXCH" not in printed(kept.content)
    assert said in words(browser.get(page))


def test_a_blackline_and_the_register_name_the_characters_that_no_font_has(api):
    filing = clean(subject="Months of \u0378")
    amend(filing, rule("117.02"), "Months are listed by \u0379.")
    blackline = api.get(f"/api/v1/filings/{filing.pk}/document/?type=pdf")
    assert "(U+0379)" in blackline["Strikebook-Warning"]
    assert "(U+0378)" in api.get("/api/v1/register/export/?type=pdf")["Strikebook-Warning"]


def test_a_pdf_names_the_characters_that_no_font_has(api):
    # No font has a glyph for a code point that Unicode has not assigned.
    filing = clean(explanation="Caf\u00e9 \u0378 and \u0379.")
    assert "Strikebook-Warning" not in package(api, filing)
    draft = package(api, filing, "pdf")
    assert "(U+0378)" in draft["Strikebook-Warning"]
    assert "CHARACTERS HAVE NO FONT" in printed(draft.content)
    kept = sent(filing).files.filter(name__endswith=".pdf").first()
    assert "has \u0378 (U+0378), \u0379 (U+0379), so this PDF shows a box" in kept.warnings
    assert "NO FONT" not in printed(kept.read())


def test_a_libreoffice_that_fails_does_not_stop_the_filing(
    browser, template, monkeypatch, tmp_path
):
    monkeypatch.setattr(office, "find_office", lambda: str(tmp_path / "absent"))
    filing = sent(clean())
    assert filing.status == Status.FILED
    assert "could not be started" in filing.files.filter(name__endswith=".pdf").first().warnings
    assert "So the latest PDF is in" in words(browser.get(template.get_absolute_url()))


@pytest.mark.parametrize("channel", ["api", "browser"])
def test_filing_converts_once_and_before_its_transaction(request, channel, template, monkeypatch):
    filing, depths = approved(filed_on="2020-03-17"), []

    def convert(documents, seconds):
        depths.append(len(connection.atomic_blocks))
        return [PDF] * len(documents)

    monkeypatch.setattr(office, "to_pdfs", convert)
    start = "/api/v1/filings" if channel == "api" else "/admin/filings/filing"
    request.getfixturevalue(channel).post(f"{start}/{filing.pk}/file/")
    assert depths == [len(connection.atomic_blocks)]
    assert [file.read() for file in filing.files.filter(name__endswith=".pdf")] == [PDF, PDF]


@pytest.mark.parametrize("channel", ["api", "browser"])
def test_so_does_a_weekly_notice(request, channel, monkeypatch, clock):
    filing = sent(with_tick("0.0005", "$2.50", regulation="40.6(d)", trade_date="2020-03-17"))
    request.getfixturevalue("template")
    clock.move_to("2020-03-24T15:00Z")
    depths = []

    def convert(documents, seconds):
        depths.append(len(connection.atomic_blocks))
        return [PDF] * len(documents)

    monkeypatch.setattr(office, "to_pdfs", convert)
    url = f"/admin/filings/weeklynotice/compile/{filing.exchange_id}/2020-03-17/"
    week = {"exchange": "COMEX", "week_of": "2020-03-17", "number": "20-050"}
    client = request.getfixturevalue(channel)
    client.post("/api/v1/weekly-notices/send/" if channel == "api" else url, week)
    assert depths == [len(connection.atomic_blocks)]
    assert WeeklyNotice.objects.get().files.get(name__endswith=".pdf").read() == PDF


@pytest.mark.skipif(not office.find_office(), reason="LibreOffice is not installed")
def test_with_libreoffice_the_pdf_matches_the_template(api, template):
    response = api.get(f"{URL}preview/", {"exchange": "COMEX"})
    pages = pypdfium2.PdfDocument(response.content)
    cover, letter = (pages[n].get_textpage().get_text_range() for n in (0, 1))
    assert "Strikebook-Warning" not in response and round(pages[1].get_width()) == 595  # A4
    assert "Prairie Exchange" in letter and "1 Grain Street" in letter and "Page 1" in letter
    assert "Prairie" not in cover and "PREVIEW" in cover and "Rule Numbers: 100.01" in cover


def test_a_file_is_previewed_with_every_field_and_nothing_is_kept(api_as):
    auditor, filing = api_as("auditor"), clean(subject="Copper months")
    names = answer(auditor.get(f"{URL}fields/"))["names"]
    assert names == TEMPLATE_FIELDS
    every = saved(letterhead(*(f"{{{{ {name} }}}}" for name in names)))
    assert "{{" not in words_in(upload(auditor, every, f"{URL}preview/", type="docx").content)
    real = upload(auditor, url=f"{URL}preview/", type="docx", filing=filing.pk)
    assert "Copper months" in words_in(real.content) and not WordTemplate.objects.exists()
    assert upload(auditor).status_code == 403


def test_staff_download_the_starter_and_upload_it_in_the_admin(browser, browser_as):
    page = f"/admin/filings/wordtemplate/exchange/{Exchange.objects.get(code='COMEX').pk}/"
    starter = browser.get(f"{page}starter/").content

    def post(client, data):
        return client.post(page, {"file": SimpleUploadedFile("ours.docx", data)}, follow=True)

    assert "no field named 'nmber'" in words(post(browser, saved(letterhead("{{ nmber }}"))))
    assert post(browser_as("auditor"), starter).status_code == 403
    assert "The papers of COMEX now use ours.docx." in words(post(browser, starter))
    assert "ours.docx" in words(browser.get("/admin/filings/wordtemplate/"))
    assert "now use Strikebook's own layout" in words(browser.post(f"{page}remove/", follow=True))


def test_the_audit_finds_a_template_that_was_altered(template):
    path = document_store.folder() / template.sha256
    path.write_bytes(b"altered")
    try:
        with pytest.raises(CommandError, match="prairie"):
            command("verify_audit")
    finally:
        path.write_bytes(PRAIRIE)
