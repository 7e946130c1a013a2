import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.utils import timezone

from audit.errors import BadFile
from contracts.models import Price
from contracts.prices.loading import import_prices
from contracts.prices.rows import ReadOptions
from tests.helpers import answer, command, form_values, settle, table, words

pytestmark = pytest.mark.django_db

GOOD = "2011-06-17,SI,2011-12,35.739"
SETTLEMENT_FILE = """\
        FINAL POST-CLEARING PRICES AS OF 07/05/11 10:00 PM (CST)
MTH/                 ---- DAILY ---                        PT                     -------  PRIOR  DAY  -------
STRIKE     OPEN      HIGH      LOW       LAST      SETT    CHGE  ACTUAL VOL       SETT         VOL         INT
HG Copper Futures
JLY11      ----      ----      ----      ----    4.3000  +.0100          12     4.2900          10         100
SEP11      ----      ----      ----      ----    4.3200     NEW
QQ Something Else
JLY11      ----      ----      ----      ----     1.000    UNCH                  1.000
HX SEP11 Copper Options CALL
430        ----      ----      ----      ----     .1000    UNCH                  .1000
*** END OF REPORT ***
"""  # noqa: E501


def load(data, **options):
    return import_prices(data, "prices.csv", timezone.now(), ReadOptions(**options))


def stored():
    prices = Price.objects.order_by("date", "future", "month")
    return [f"{p.date},{p.future.code},{p.month},{p.settlement}" for p in prices]


def test_a_table_loads_digit_for_digit_and_only_once():
    rows = ["2011-06-17,HG,2011-07,4.1030", GOOD]

    assert load(table(*rows)).summary == "Loaded 2 new prices, 0 corrected, 0 unchanged."
    assert load(table(*rows)).summary == "Loaded 0 new prices, 0 corrected, 2 unchanged."
    assert stored() == rows


def test_a_corrected_price_keeps_its_history():
    load(table(GOOD))

    load(table("2011-06-17,SI,2011-12,35.793"))

    history = Price.objects.get().history.order_by("history_id")
    assert [str(row.settlement) for row in history] == ["35.739", "35.793"]
    assert history[1].history_change_reason == "Imported from prices.csv"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2011-06-31,SI,2011-12,35.7", "'2011-06-31' is not a date"),
        ("#N/A,SI,2011-12,35.7", "'#N/A' is not a date"),
        ("2011-06-16,SI,2011.1,35.7", "may be January or October"),
        ("2011-06-16,XX,2011-12,35.7", "There is no future 'XX'"),
        ("2011-06-16,SO,2011-12,35.7", "SO is an option; its future is SI"),
        ("2011-06-16,SI,2011-13,35.7", "'2011-13' is not a contract month"),
        ("2011-06-16,SI,2011-12,NaN", "'NaN' is not a number"),
        ("2011-06-16,SI,2011-12,", "There is no settlement"),
        ("2011-06-16,SI,2011-12,-1", "is not above zero"),
        ("2011-06-16,SI,2011-12,1,538.6", "more cells than headings"),
        ("2011-06-17,SI,2011-12,36", "is 36 here and 35.739 on line 2"),
        ("2031-06-17,SI,2031-12,36", "is in the future"),
    ],
)
def test_a_bad_row_gets_its_line_and_cause_and_nothing_loads(row, cause):
    with pytest.raises(BadFile, match=f"^Line 3: .*{cause}"):
        load(table(GOOD, row))

    assert stored() == []


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "not a text file"),
        (table(), "headings but no prices"),
        (b"date,product,settlement\n2011-06-17,SI,35", "Line 1: There is no column for month"),
    ],
)
def test_a_file_that_is_no_price_table_is_refused(data, cause):
    with pytest.raises(BadFile, match=cause):
        load(data)


def test_a_settlement_file_gives_its_day_and_the_business_day_before():
    report = load(SETTLEMENT_FILE.encode())

    assert stored() == [
        "2011-07-01,HG,2011-07,4.2900",  # over Independence Day
        "2011-07-05,HG,2011-07,4.3000",
        "2011-07-05,HG,2011-09,4.3200",
    ]
    assert report.notes == ["Passed over 1 future not on record."]


def test_a_settlement_file_with_a_cut_line_is_refused():
    with pytest.raises(BadFile, match=r"Line 6: .*cut or shifted"):
        load(SETTLEMENT_FILE.replace("4.3200     NEW", "4.32").encode())


def test_the_real_settlement_file(shared_data):
    command("import_prices", shared_data / "stlcomex-2017-01-06.txt", "--exchange", "COMEX")

    assert {"2017-01-06,GC,2017-02,1173.4", "2017-01-05,HG,2017-07,2.5525"} <= set(stored())


def test_a_dry_run_saves_nothing(tmp_path):
    (path := tmp_path / "prices.csv").write_bytes(table(GOOD))

    assert "Would load 1 new price" in command("import_prices", path, "--dry-run")
    assert stored() == []


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(CommandError, match=r"Cannot read .*gone.csv"):
        command("import_prices", tmp_path / "gone.csv")


def test_upload_over_rest(api):
    def upload(*rows):
        file = SimpleUploadedFile("prices.csv", table(*rows))
        return api.post("/api/v1/prices/import/", {"file": file}, format="multipart")

    assert answer(upload(GOOD, "x,SI,2011-12,1"), 400)["detail"].startswith("Line 3:")
    assert answer(upload(GOOD))["added"] == 1
    assert Price.history.get().history_user.username == "approver-1"


class TestUploadInTheAdmin:
    URL = "/admin/contracts/price/upload/"

    def upload(self, browser, *rows):
        return browser.post(self.URL, {"file": SimpleUploadedFile("prices.csv", table(*rows))})

    def test_a_bad_file_shows_its_line(self, browser):
        assert "Nothing was loaded. Line 3:" in words(self.upload(browser, GOOD, "x,SI,2011-12,1"))

    def test_it_previews_before_it_commits(self, browser):
        preview = self.upload(browser, GOOD)
        assert "Would load 1 new price" in words(preview)
        assert stored() == []

        done = browser.post(self.URL, {**form_values(preview), "load": ""})

        assert "Loaded 1 new price" in words(done)
        assert stored() == [GOOD]

    def test_an_ambiguous_date_is_settled_by_an_option_with_no_second_upload(self, browser):
        refused = self.upload(browser, "06/07/2011,SI,2011-12,35.739")
        assert "ambiguous: 2011-06-07 or 2011-07-06" in words(refused)

        preview = browser.post(self.URL, {**form_values(refused), "date_order": "dmy"})

        assert "Wed 2011-07-06 COMEX SI 2011-12 35.739" in words(preview)

    def test_a_ticket_cannot_name_another_file(self, browser):
        page = browser.post(self.URL, {"ticket": "../secret_key", "load": ""})

        assert "no longer here" in words(page)


@pytest.mark.parametrize(
    ("typed", "count"), [("silver", 3), ("SI 2020-03-13", 2), ("2020-05", 3), ("gc 2020-07", 0)]
)
def test_prices_are_found_by_future_date_and_month(browser, typed, count):
    settle("2020-03-13", "SI", "14.5", ["2020-05", "2020-07"])
    settle("2020-03-12", "SI", "14.5", ["2020-05"])
    settle("2020-03-12", "GC", "1500", ["2020-05"])

    assert browser.get("/admin/contracts/price/", {"q": typed}).context["cl"].result_count == count


def test_faults_of_every_kind_are_reported_together():
    rows = ["2011-06-17,SO,2011-12,35", "2031-06-17,SI,2031-12,35", "2011-06-17,SI,2011-12,3x"]

    with pytest.raises(BadFile, match=r"(?s)Line 2: SO is an option.*Line 3.*Line 4: '3x'"):
        import_prices(table(*rows, GOOD), "prices.csv", timezone.now(), ReadOptions())
    assert not Price.objects.exists()
