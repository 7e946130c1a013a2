"""What the tests of services share."""

from datetime import timedelta

import pytest

from tests.helpers import table
from tests.installed.installation import Installation, wait_until
from tests.installed.services import LAST_PRICED, STORED, SeaweedFS, database, query


@pytest.fixture(scope="session")
def s3(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AWS_EC2_METADATA_DISABLED", "true")
        server = SeaweedFS(tmp_path_factory.mktemp("s3"))
        try:
            wait_until(server.is_ready, pause=0.5)
            yield server
        finally:
            server.kill()


@pytest.fixture(scope="session")
def sampled(tmp_path_factory):
    """The name of a database that holds the sample, with no prices."""
    with database() as url:
        site = Installation(tmp_path_factory.mktemp("sampled"), DATABASE_URL=url)
        site.run("migrate")
        site.run("load_sample", "--no-prices")
        yield url.rpartition("/")[2]


@pytest.fixture(scope="session")
def silver_prices():
    days = (LAST_PRICED - timedelta(n) for n in range(300))
    return table(*(f"{d},SI,,{30 + d.toordinal() * 7 % 90 / 10}" for d in days))


@pytest.fixture(scope="session")
def priced(sampled, silver_prices, tmp_path_factory):
    """A database with a year of silver prices and nothing listed, and what one quiet run lists."""
    home = tmp_path_factory.mktemp("priced")
    (home / "p.csv").write_bytes(silver_prices)
    with database(sampled) as url:
        Installation(home, DATABASE_URL=url).run("import_prices", home / "p.csv", "--all-months")
        with database(name := url.rpartition("/")[2]) as quiet:
            Installation(home, DATABASE_URL=quiet).run(
                "run_listings", "--through", "2012-01-03", "--product", "COMEX-SO"
            )
            expected = query(quiet, STORED)
        yield name, expected
