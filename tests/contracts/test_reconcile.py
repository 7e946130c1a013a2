import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from contracts.models import Price
from tests.contracts.test_prices import SETTLEMENT_FILE
from tests.helpers import answer, command, strikes, table, words

pytestmark = pytest.mark.django_db

# The worked copper ladder for July 2011 at 4.1030, in cents.
JULY = strikes("330 to 375 by 5", "390 to 430 by 1", "450 to 495 by 5")


def upload(chains):
    lines = SETTLEMENT_FILE.replace("07/05/11", "06/20/11").replace("4.2900", "4.1030").splitlines()
    lines = lines[:5]
    for month, chain in chains.items():
        lines += [f"HX {month} Copper Options CALL", *(f"{strike}      ----" for strike in chain)]
    return SimpleUploadedFile("stlcomex", "\n".join([*lines, "*** END OF REPORT ***"]).encode())


def test_it_finds_months_and_strikes_on_one_side_only(api):
    file = upload({"JLY11": [*JULY[1:], 500], "DEC19": [400]})

    found = answer(api.post("/api/v1/listings/reconcile/", {"file": file}, format="multipart"))

    (copper,) = (row["differences"] for row in found["products"])
    assert copper["scale"] == "100"
    assert copper["months_exchange_lacks"][:2] == ["2011-08", "2011-09"]
    assert copper["months_rules_lack"] == ["2019-12"]
    assert copper["strikes"] == [
        {"month": "2011-07", "exchange_lacks": ["3.30"], "rules_lack": ["5.00"]}
    ]
    assert not Price.objects.exists()


def test_by_upload_in_the_admin(browser_as):
    page = browser_as("auditor").post(
        "/admin/contracts/listing/reconcile/", {"file": upload({"JLY11": JULY})}
    )

    assert "The exchange lacks 21 months and 0 strikes" in words(page)


def test_comex_lacked_nothing_that_the_copper_rules_call_for(shared_data):
    out = command("reconcile", shared_data / "stlcomex-2017-01-06.txt", "--product", "COMEX-HX")

    assert (
        "the exchange lacks 0 months and 0 strikes that the rules call for, and lists 0 months"
        in out
    )
    assert "2018-11" not in out  # the newest month, which equals its ladder


def test_a_price_table_is_not_a_settlement_file(tmp_path):
    (path := tmp_path / "prices.csv").write_bytes(table("2011-06-17,SI,2011-12,35.739"))

    with pytest.raises(CommandError, match="not a CME settlement file"):
        command("reconcile", path)
