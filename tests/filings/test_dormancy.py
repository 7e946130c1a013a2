import pytest

from contracts.models import Activity, Price
from tests.contracts.silver import ask
from tests.helpers import command, words

pytestmark = pytest.mark.django_db
MONTHS = [f"2016-{n:02}" for n in range(6, 13)] + [f"2017-{n:02}" for n in range(1, 6)]


@pytest.fixture
def load(tmp_path):
    def load(*rows, header="date,product,month,settlement,Volume,Open Interest"):
        (tmp_path / "prices.csv").write_text("\n".join([header, *rows]))
        return command("import_prices", tmp_path / "prices.csv")

    return load


def test_filing_17_95_clears_the_dormancy_that_imported_figures_show(api, browser, load):
    load(*(f"{month}-15,ZG,2017-12,1250,0,0" for month in MONTHS))

    before, after = (
        ask(api, "dormancy", key="IFUS-ZG", on=on) for on in ("2017-06-09", "2017-06-12")
    )

    assert (before["status"], before["since"]) == ("dormant", "2017-06-01")
    assert after["status"] == "not_dormant"
    assert "Filing 17-95 recertified it" in after["explanation"]
    page = words(browser.get("/admin/filings/filing/dormancy/?on=2017-06-09"))
    assert "100 oz gold options Dormant" in page
    assert "Mini gold options Unknown" in page


def test_a_futures_volume_is_not_taken_for_its_options(load):
    out = load("2011-06-17,SI,2011-12,35.739,90000,N/A", '2011-06-17,SO,,,"1,200",30')

    assert "of the futures SI were not kept" in out
    assert list(Activity.objects.values_list("product__code", "volume")) == [("SO", 1200)]


def test_a_type_column_tells_a_future_from_an_option_of_the_same_code(load):
    rows = ["2017-06-09,ZG,2017-12,1250,900,900,Future", "2017-06-09,ZG,2017-12,12.5,3,7,Option"]

    load(*rows, header="date,product,month,settlement,vol,oi,type")

    assert (Price.objects.get().settlement, Activity.objects.get().volume) == (1250, 3)


def test_a_settlement_file_gives_the_options_own_figures(shared_data):
    command("import_prices", shared_data / "stlcomex-2017-01-06.txt")

    copper = Activity.objects.filter(product__code="HX", date="2017-01-05")

    # The file's own totals for calls and for puts.
    assert sum(row.volume for row in copper) == 51 + 16
    assert sum(row.open_interest for row in copper) == 1073 + 1690
