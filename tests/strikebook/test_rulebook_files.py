import pytest
from django.core.management import CommandError

from rules.models import Exchange, Rule
from tests.helpers import command, day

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

    assert Rule.objects.get(key="NEW-1.10").version_on(day("2015-06-01")).text == "A nickel."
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
