import re
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from engine.terms import Terms
from rules.models import Exchange, Rule, RuleVersion
from rules.timeline import version_on
from rules.yaml_text import parse_yaml
from tests.helpers import command, day, draft, filed, step

pytestmark = pytest.mark.django_db

BOOK = """\
format: 1
exchange: {code: NEW, name: New Exchange, time_zone: UTC}
chapters:
  - number: 1
    title: Options
    rules:
      - number: 1.10
        title: Ticks
        baselines:
          - trade_date: 2015-01-02
            text: A dime.
            terms: {ticks: {tick: 0.10, multiplier: 100}}
filings:
  - number: 15-1
    subject: A smaller tick
    status: filed
    filed_on: 2015-05-01
    trade_date: 2015-06-01
    amendments:
      - {rule: 1.10, text: A nickel.}
"""


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "book.yaml").write_text(text)
        return command("load_rulebook", tmp_path / "book.yaml")

    return load


def test_a_file_loads_once(load):
    load(BOOK)

    assert version_on(Rule.objects.get(key="NEW-1.10"), day("2015-06-01")).text == "A nickel."
    assert "0 records added, 0 updated" in load(BOOK)


def test_a_file_cannot_change_what_was_filed(load):
    load(BOOK)

    with pytest.raises(CommandError, match="Line 20: NEW 15-1 has been filed"):
        load(BOOK.replace("A nickel.", "A cent."))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format: 1", "format: 2", "Line 1: format"),
        ("UTC", "Mars", "Line 2: time_zone: 'Mars' is not a time zone"),
        ("title: Ticks", "titel: Ticks", "Line 8: .*titel: there is no such field"),
        ("tick: 0.10", "tick: dime", "Line 12: .*'dime' is not a number"),
        ("2015-05-01", "05/01/2015", "Line 17: .*as a date such as"),
        ("rule: 1.10", "rule: 1.1", "Line 20: NEW has no rule 1.1"),
        ("text: A dime.", "text: [A dime.", "Line 12"),
    ],
)
def test_a_bad_file_gets_its_line_and_nothing_loads(load, old, new, cause):
    with pytest.raises(CommandError, match=cause):
        load(BOOK.replace(old, new))

    assert not Exchange.objects.filter(code="NEW").exists()


@pytest.mark.parametrize("code", ["COMEX", "CME", "IFUS"])
def test_an_exchange_written_out_loads_back_the_same(load, code):
    if code == "COMEX":
        step(
            "withdraw", filed("COMEX-116.02", "2013-01-02", "Gone.", number="T-3"), reason="A slip"
        )
        filed("COMEX-116.02", "2012-01-03", "First: 'one'.\n\n  Indented.", number="T-2")
        filed("COMEX-116.02", "2012-01-03", "Second.", number="T-1")
        draft("COMEX-116.02", "2014-01-02", "Not yet.", number="")
        draft("COMEX-116.01", "2014-01-02", "Nor this.", number="")
    text = command("dump_rulebook", code)
    assert "0 records added, 0 updated" in load(text)

    twin = text.replace(f"code: {code}\n", "code: TWIN\n", 1)
    load(twin)

    def versions(exchange):
        rows = RuleVersion.objects.filter(rule__chapter__exchange__code=exchange)
        fields = ("trade_date", "effective_on", "standing", "filing_number", "text", "terms")
        return list(rows.order_by("rule__number", "trade_date", "sequence").values_list(*fields))

    assert command("dump_rulebook", "TWIN") == twin
    assert versions("TWIN") == versions(code)


def test_an_unknown_exchange_is_not_dumped():
    with pytest.raises(CommandError, match=r"no exchange LME\. On record: CME, COMEX and IFUS"):
        command("dump_rulebook", "LME")


@pytest.mark.parametrize(("role", "status"), [("drafter", 403), ("approver", 200)])
def test_loading_over_rest_and_in_the_admin_takes_the_right_to_file(
    api_as, browser_as, role, status
):
    def file():
        return {"file": SimpleUploadedFile("book.yaml", BOOK.encode())}

    loaded = api_as(role).post("/api/v1/exchanges/load/", file(), format="multipart")
    page = browser_as(role).post("/admin/rulebooks/load/", file(), follow=True)

    assert loaded.status_code == page.status_code == status


def test_downloading_over_rest_and_in_the_admin(api_as, browser):
    url = "/api/v1/exchanges/CME/rulebook/"

    assert api_as("auditor").get(url).text == browser.get("/admin/rulebooks/CME.yaml").text
    assert api_as("integration").get(url).status_code == 403


def test_a_western_code_page_is_read_and_another_is_refused_not_garbled(tmp_path):
    (path := tmp_path / "book.yaml").write_bytes(BOOK.replace("New Ex", "Биржа").encode("cp1251"))
    with pytest.raises(CommandError, match=r"Line 2: .*Save it as UTF-8"):
        command("load_rulebook", path)

    path.write_bytes(BOOK.replace("New Exchange", "Marché à Terme").encode("cp1252"))
    command("load_rulebook", path)

    assert Exchange.objects.get(code="NEW").name == "Marché à Terme"


def test_the_manuals_examples_load(load):
    def blocks(page):
        text = (Path(__file__).parents[2] / "docs" / page).read_text()
        return re.findall(r"```yaml\n(.*?)```", text, re.DOTALL)

    load(*blocks("rulebook-files.md"))
    topics = [Terms.load(parse_yaml(block)[0]).all_topics[0].topic for block in blocks("terms.md")]

    assert Rule.objects.get(key="NEW-10.01").versions.count() == 2
    assert topics == ["months", "months", "strikes", "months"]


@pytest.mark.parametrize(
    ("replaced", "message"), [("A-2", "A-2 is later in the file"), ("A-3", "has no filing A-3")]
)
def test_a_replaced_filing_must_come_first(tmp_path, replaced, message):
    (file := tmp_path / "book.yaml").write_text(
        "format: 1\n"
        "exchange: {code: NEW, name: New Exchange, time_zone: UTC}\n"
        "filings:\n"
        f"  - {{number: A-1, subject: New, status: draft, replaces: {replaced}}}\n"
        "  - {number: A-2, subject: Old, status: draft}\n"
    )
    with pytest.raises(CommandError, match=message):
        command("load_rulebook", file)
