import pytest

from tests.installed.installation import Installation
from tests.installed.test_backup import SILVER

IN_PAIRS = """
from django.core.management import call_command
from contracts.management.commands import run_listings
run_listings.BATCH = 2
call_command("run_listings", "--through", "2011-06-20")
"""


@pytest.mark.exhaustive
def test_several_batches_are_each_listed_and_reported_once_on_a_live_exchange(tmp_path):
    site = Installation(tmp_path)
    site.run("migrate")
    site.load_silver()
    site.run("go_live", "COMEX")

    lines = site.python(IN_PAIRS).splitlines()

    reported = [line.partition(":")[0] for line in lines if not line.startswith(" ")]
    assert len(reported) == len(set(reported)) == 8
    assert site.python(SILVER) == "61"
    assert "intact" in site.run("verify_audit")
