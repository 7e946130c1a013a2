"""The files in examples/, loaded together on the sample."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from contracts.contract_loader import ContractLoader, contract_of
from contracts.models import Future, Product
from engine.expiry_name import ContractMonth, ExpiryName
from filings.checks import text_and_terms
from filings.checks.context import CheckContext
from filings.models import Filing
from rules.models import Exchange, RuleVersion
from tests.conftest import NOW
from tests.contracts.silver import ask
from tests.helpers import command, day, listed, product, run, settle, strikes

pytestmark = pytest.mark.django_db

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.yaml"))
# Wheat follows corn's rule, and the yen cross the euro's.
FAMILIES = {
    "CL": "NYMEX-LO",
    "NG": "NYMEX-ON",
    "ZC": "CBOT-OZC",
    "KE": "CBOT-OZC",
    "ES": "CME-ES",
    "6E": "CME-6E",
    "AJY": "CME-6E",
}


@pytest.fixture(autouse=True, scope="module")
def examples(module_db):
    """Load the examples once for this module, and give the versions that they added."""
    sample = list(RuleVersion.objects.values_list("pk", flat=True))
    command("load_rulebook", *EXAMPLES)
    return RuleVersion.objects.exclude(pk__in=sample)


def rows_of(path):
    rows = list(csv.DictReader(path.read_text().splitlines()))
    assert rows
    return rows


def future(key):
    return ContractLoader().future_contract(Future.objects.get(key=key))


def expiries(rows):
    contracts = {key: contract_of(product(key)) for key in {key for key, _, _ in rows}}
    nearest = (contracts[key].months(day(on))[0] for key, _, on in rows)
    return [
        (key, str(option.month), str(option.last_trade_date))
        for (key, _, _), option in zip(rows, nearest, strict=True)
    ]


def test_every_published_expiry(shared_data):
    table = csv.reader((shared_data / "other-expiries.csv").read_text().splitlines()[1:])
    rows = [(FAMILIES[future], month, on) for future, month, on in table]

    assert rows
    assert expiries(rows) == rows


def test_holidays_and_weekends_move_each_family_its_own_way():
    rows = [
        ("CME-ES", "2026-06", "2026-06-18"),
        ("CME-ES", "2027-06", "2027-06-17"),
        ("IFUS-SB", "2021-07", "2021-06-15"),
        ("IFUS-SB", "2021-03", "2021-02-16"),  # the 15th is Washington's Birthday
        ("IFUS-SB", "2021-06", "2021-05-17"),  # and this one a Saturday
    ]

    assert expiries(rows) == rows


def test_each_lists_its_three_nearest_months_and_a_ladder_from_2016(api):
    for key in {*FAMILIES.values(), "IFUS-SB"}:
        months = [m["month"] for m in ask(api, "months", key=key, on="2016-01-04")["months"]]
        ladder = ask(api, "ladder", key=key, on="2016-01-04", month=months[0], price="40.25")

        assert months[:3] == [str(ContractMonth.parse(months[0]) + n) for n in range(3)]
        assert "assumed" in ladder["explanation"]


def test_every_published_futures_expiry(shared_data):
    rows = rows_of(shared_data / "futures-expiries.csv")
    contracts = {key: future(key) for key in {row["future"] for row in rows}}

    for row in rows:
        nearest = contracts[row["future"]].months(day(row["last_trade_date"]))[0]
        found = str(nearest.month), str(nearest.last_trade_date)
        assert found == (row["month"], row["last_trade_date"]), row


def test_every_published_weekly_expiry(shared_data):
    weeklies = Product.objects.filter(name__contains="weekly")
    contracts = {weekly.future.key: contract_of(weekly) for weekly in weeklies}

    for row in rows_of(shared_data / "weekly-expiries.csv"):
        contract, ends = contracts[row["future"]], day(row["last_trade_date"])
        months = contract.months(contract.calendar.shift(ends, -3))
        found = [str(option.underlying) for option in months if option.last_trade_date == ends]
        assert len(found) == (row["listed"] == "yes"), row
        assert not row["underlying"] or found == [row["underlying"]], row


@pytest.mark.parametrize(
    ("key", "count", "first", "last"),
    [
        ("COMEX-GC", 22, "2017-01", "2022-12"),
        ("COMEX-SI", 19, "2017-01", "2021-12"),
        ("COMEX-HG", 39, "2017-01", "2021-12"),
        ("NYMEX-CL", 77, "2017-02", "2025-12"),
        ("NYMEX-NG", 155, "2017-02", "2029-12"),
        ("CBOT-ZC", 15, "2017-03", "2019-12"),
        ("CBOT-ZS", 23, "2017-01", "2020-11"),
        ("CBOT-ZN", 3, "2017-03", "2017-09"),
        ("CBOT-ZB", 3, "2017-03", "2017-09"),
        ("CME-ES", 5, "2017-03", "2018-03"),
        ("CME-HE", 12, "2017-02", "2018-06"),
        ("CME-GF", 8, "2017-01", "2017-11"),
        ("CME-GE", 44, "2017-01", "2026-12"),
        ("CME-DC", 24, "2017-01", "2018-12"),
    ],
)
def test_futures_list_the_months_of_the_settlement_files_of_2017_01_06(key, count, first, last):
    months = [str(one.month) for one in future(key).months(day("2017-01-06"))]

    assert (len(months), months[0], months[-1]) == (count, first, last)


@pytest.mark.parametrize(
    ("key", "month", "ends"),
    [
        ("CME-GE", "2017-01", "2017-01-16"),  # a US holiday, and London is open
        ("CME-GE", "2020-04", "2020-04-09"),  # over Good Friday and Easter Monday
        ("CME-BTC", "2024-03", "2024-03-28"),  # Good Friday
        ("CME-BTC", "2025-12", "2025-12-24"),  # Boxing Day in London, then Christmas
        ("CME-GF", "2017-11", "2017-11-16"),  # the Thursday before Thanksgiving
        ("CME-GF", "2018-05", "2018-05-24"),  # Memorial Day is the Monday before the 31st
        ("CME-DC", "2017-03", "2017-04-04"),  # announced on the 5th of the next month
        ("CME-DC", "2018-06", "2018-07-03"),  # announced the day after Independence Day
    ],
)
def test_futures_that_count_on_other_calendars_or_around_holidays(key, month, ends):
    contract = future(key)
    found = contract.months(contract.calendar.shift(day(ends), -1))[0]

    assert (str(found.month), str(found.last_trade_date)) == (month, ends)


@pytest.mark.parametrize(
    ("key", "name", "code", "ends", "underlying"),
    [
        ("COMEX-OGW", "2026-05-01", "OG1K26", "2026-05-01", "2026-06"),
        ("COMEX-SOW", "2026-05-11", "M2SK26", "2026-05-11", "2026-07"),
        ("COMEX-HXW", "2026-05-15", "H3EK26", "2026-05-15", "2026-07"),
        ("CBOT-ZBW", "2016-01-01", "US1F16", "2015-12-31", "2016-03"),
        ("CBOT-ZBW", "2016-02-26", "US4G16", "2016-02-26", "2016-06"),
        ("CBOT-ZNW", "2024-01-15", "VY3F24", "2024-01-16", "2024-03"),
        ("CME-ESW", "2019-09-27", "EW4U19", "2019-09-27", "2019-12"),
        ("CME-EW", "2017-03", "EWH17", "2017-03-31", "2017-06"),
        ("NYMEX-LOW", "2017-01-13", "LO2F17", "2017-01-13", "2017-02"),
        ("NYMEX-LOW", "2017-01-20", "LO3F17", "2017-01-20", "2017-03"),
        ("NYMEX-CD", "2017-01-06", "CD06F17", "2017-01-06", "2017-02"),
        ("NYMEX-WA", "2017-02", "WAG17", "2017-01-19", "2017-02/2017-03"),
        ("CBOT-CDF", "2017-09", "CDFU17", "2017-08-25", "2017-12"),
        ("CBOT-CDF", "2017-10", "CDFV17", "2017-09-22", "2018-12"),
        ("CME-E0", "2017-01", "E0F17", "2017-01-13", "2018-03"),
    ],
)
def test_an_option_has_its_code_last_day_and_future(key, name, code, ends, underlying):
    contract, month = contract_of(product(key)), ExpiryName.parse(name)
    on = contract.calendar.shift(day(ends), -1)
    option = contract.find_month(on, month, contract.months(on))

    assert contract.code_of(on, month) == code
    assert (str(option.last_trade_date), str(option.underlying)) == (ends, underlying)


def test_no_option_exercises_into_an_expired_future():
    options = list(Product.objects.exclude(future__chapter=None))
    loader = ContractLoader(options)

    for contract in map(loader.contract, options):
        for on in map(day, ["2016-01-04", "2020-03-16", "2026-06-15"]):
            assert not any(contract.underlying_fault(on, one) for one in contract.months(on))


def test_a_spread_lists_strikes_through_zero():
    settle("2017-01-05", "CL", "53.76", ["2017-02"])
    settle("2017-01-05", "CL", "54.06", ["2017-03"])
    run("NYMEX-WA", "2017-01-06", since="2017-01-06")

    found = listed("NYMEX-WA", "2017-01-06")["2017-02"]

    assert sorted(map(Decimal, found)) == strikes("-0.80 to 0.20 by 0.05")


def test_the_e_mini_has_uneven_bands():
    ladder = contract_of(product("CME-ES")).ladder(
        day("2024-03-01"), ContractMonth.parse("2024-03"), Decimal(5000)
    )

    assert list(ladder.strikes) == strikes(
        "2500 to 6500 by 100", "3000 to 6000 by 50", "3750 to 5500 by 10", "4250 to 5250 by 5"
    )


def test_the_text_of_each_rule_agrees_with_its_terms(examples):
    findings = []
    for exchange in Exchange.objects.all():
        filing = Filing.objects.create(
            exchange=exchange, subject="Every rule", trade_date=NOW.date()
        )
        filing.products.set(Product.objects.filter(chapter__exchange=exchange))
        case = CheckContext(filing, NOW.date())
        case.versions = list(examples.filter(rule__chapter__exchange=exchange))
        findings += [f"{one.place}: {one.message}" for one in text_and_terms.check(case)]

    assert not findings, "\n".join(findings)


def test_the_samples_monthly_options_keep_their_own_rules(examples):
    assert examples.filter(rule__key="COMEX-115.11").exists()
    assert not examples.filter(rule__key__regex=r"^COMEX-11[567]\.0").exists()
