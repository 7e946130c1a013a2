"""Real workers on PostgreSQL, and on a Redis that each test starts."""

import signal
from datetime import date
from uuid import uuid4

import pytest
import redis

from tests.feeds.slow_servers import dripping
from tests.installed.installation import Installation, wait_until
from tests.installed.services import (
    LAST_PRICED,
    Redis,
    assert_nothing_lost_or_doubled,
    at_once,
    celery,
    database,
    listed_through,
    query,
)
from tests.installed.test_backup import EARLIER, RELEASED, SILVER, unpack
from tests.installed.test_upgrade import SIGN_ON, check_upgraded

pytestmark = pytest.mark.services


@pytest.fixture
def site(priced, tmp_path):
    queue = Redis(tmp_path)
    with database(priced[0]) as url:
        variables = {"DATABASE_URL": url, "REDIS_URL": f"redis://127.0.0.1:{queue.port}/0"}
        site = Installation(tmp_path, STRIKEBOOK_RECONCILE_SECONDS="1", **variables)
        site.redis, site.database, site.expected = queue, url, priced[1]
        yield site
    queue.kill()


def worker(site):
    return celery(site, "worker", "--pool", "solo", "--without-mingle", "--hostname", uuid4().hex)


def test_a_worker_killed_mid_run_is_carried_on_by_another(site):
    with worker(site):
        wait_until(lambda: listed_through(site) > date.min, pause=0.01)
    assert listed_through(site) < LAST_PRICED
    with worker(site):
        assert_nothing_lost_or_doubled(site)


def test_work_queued_in_a_redis_that_restarts_empty_is_still_done(site):
    with worker(site) as process, celery(site, "beat"):
        wait_until(lambda: query(site.database, "SELECT 1 FROM audit_heartbeat"), pause=0.01)
        process.send_signal(signal.SIGSTOP)
        site.redis.kill()
        site.redis.start()
        process.send_signal(signal.SIGCONT)
        assert_nothing_lost_or_doubled(site)
        # And it hears of new work afterwards.
        (then,) = query(site.database, "SELECT now()")[0]
        wait_until(lambda: query(site.database, "SELECT max(at) FROM audit_heartbeat")[0][0] > then)


def test_two_workers_that_take_one_product_list_it_once(site):
    site.python(
        "from contracts.tasks import *; "
        "[list_products.delay(due_products(timezone.now())) for _ in range(4)]"
    )
    assert redis.Redis(port=site.redis.port).llen("celery") == 4
    with worker(site), worker(site):
        assert_nothing_lost_or_doubled(site)


def test_deliveries_have_their_own_queue_which_a_plain_worker_takes_too(site):
    queue = redis.Redis(port=site.redis.port)
    with dripping(b"HTTP/1.1 200 OK\r\n\r\n") as receiver:
        site.allow_webhooks_to(receiver.port)
        site.owe_a_webhook(receiver.port)
        site.python(
            "from feeds.tasks import deliver; from filings.tasks import remind; "
            "deliver.delay(); remind.delay()"
        )
        assert (queue.llen("celery"), queue.llen("deliveries")) == (0, 2)
        with worker(site):
            wait_until(receiver.hung_up.is_set)


def test_serving_on_both_with_many_people_at_once(site):
    tokens = [site.run("create_token", f"user-{n}", "--role", "approver").strip() for n in range(2)]
    site.token = tokens[0]
    with site.serving(stop_with=signal.SIGKILL):
        draft = f"filings/{site.ask('filings/?number=EXAMPLE-1')[1]['results'][0]['id']}"
        site.ask(f"{draft}/submit/", {})
        for name in ("approve", "file"):
            answers = at_once(
                *(lambda t=t, n=name: site.ask(f"{draft}/{n}/", {}, t) for t in tokens)
            )
            assert sorted(status for status, _ in answers) == [200, 422]

        def write(number):
            for serial in range(8):
                new = {
                    "exchange": "CME",
                    "subject": "S",
                    "number": f"{number}-{serial}",
                    "filed_on": "2011-01-03",
                }
                assert (
                    site.ask(f"filings/{site.ask('filings/', new)[1]['id']}/record/", {})[0] == 200
                )

        heard = []

        def listen():
            cursor = 0

            def more():
                nonlocal cursor
                page = site.ask(f"events/?type=filing.filed&exchange=CME&after={cursor}")[1]
                cursor = page["cursor"]
                heard.extend(event["data"]["number"] for event in page["results"])
                return len(heard) >= 33

            wait_until(more, pause=0)

        at_once(listen, *(lambda n=n: write(n) for n in range(4)))
        assert sorted(heard) == sorted(
            ["11-323", *(f"{n}-{s}" for n in range(4) for s in range(8))]
        )

        # An effective date, with nobody present.
        assert_nothing_lost_or_doubled(site)
        months = site.ask("products/COMEX-SO/listing/?on=2011-06-20")[1]["months"]
        new = [s for month in months for s in month["strikes"] if s["listed_on"] == "2011-06-20"]
        assert {strike["filing"] for strike in new} == {"11-200"}
    assert "intact" in site.run("verify_audit")
    assert query(site.database, "SELECT count(*) FROM filings_step WHERE kind = 'approve'") == [
        (1,)
    ]


def test_a_backup_of_the_release_restores_into_postgresql(tmp_path):
    old = unpack(RELEASED, tmp_path / "old").home
    with database() as url:
        site = Installation(tmp_path / "new", DATABASE_URL=url, **SIGN_ON)
        site.run("restore", old / "backup.zip")
        site.run("migrate")
        check_upgraded(site, (old / "digest").read_text())


def test_an_installation_moves_from_sqlite_to_postgresql_with_its_chain(tmp_path):
    old = unpack(EARLIER[0], tmp_path / "old")
    old.run("migrate")
    digest = old.run("backup", tmp_path / "backup.zip").split()[-1]
    with database() as url:
        new = Installation(tmp_path / "new", DATABASE_URL=url)
        assert new.run("restore", tmp_path / "backup.zip").split()[-1] == digest
        assert new.python(SILVER) == "61"
        new.run("create_token", "after", "--role", "auditor")
        assert "intact" in new.run("verify_audit", "--digest", digest)
