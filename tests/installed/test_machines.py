"""Two web processes and two workers that share only PostgreSQL, Redis and S3."""

import hashlib
import json
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import psycopg
import pytest
import requests

from tests.helpers import form_values, words
from tests.installed.installation import Installation
from tests.installed.services import (
    Redis,
    assert_nothing_lost_or_doubled,
    at_once,
    celery,
    database,
    free_ports,
    query,
)
from tests.strikebook.test_metrics import figures_in

pytestmark = pytest.mark.services
LIMIT = 30
PRICES, RULES = "admin/contracts/price/upload/", "admin/rules/rule/import/"
# Long enough to be handed to a worker.
BOOK = "".join(
    f"Rule 900.{n}. Duty {n}\n\nMembers shall behave." + "\n" * 7000 for n in range(10, 40)
)
RECEIPT = bytes(range(256)) * 8000
SET_UP = """
from audit.access.tokens import issue_token
from feeds.webhooks import issue_secret
import json
tokens = {{name: issue_token(name, "approver") for name in "ann bob 0 1 2".split()}}
print(json.dumps(tokens | {{"prometheus": issue_token("prometheus", "integration")}}))
ann = User.objects.get(username="ann")
ann.set_password("right")
ann.save()
types = ["filing.filed", "strikes.added"]
issue_secret(Webhook.objects.create(name="Desk", target="http://127.0.0.1:{port}/", types=types))
"""


def wait_until(condition, pause=0.2):
    """Wait longer than other tests do, since ten processes may share a busy core."""
    deadline = time.monotonic() + 600
    while not condition():
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(pause)


class Cluster:
    """Starts processes, each in a home folder of its own, and stops them at the end."""

    def __init__(self, folder, stack, variables):
        self.folder, self.stack, self.variables = folder, stack, variables
        self.database = variables["DATABASE_URL"]
        self.sql = partial(query, self.database)

    def machine(self, name):
        return Installation(self.folder / name, PGAPPNAME=name, **self.variables)

    def web(self, name):
        [port] = free_ports(1)
        serve = ["waitress", f"--listen=127.0.0.1:{port}", "strikebook.wsgi:application"]
        process = subprocess.Popen([sys.executable, "-m", *serve], env=self.machine(name).env)
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        process.url = f"http://127.0.0.1:{port}/"
        return process

    def worker(self, name):
        options = [
            "--pool",
            "threads",
            "--concurrency",
            "8",
            "--without-mingle",
            "--hostname",
            name,
        ]
        return self.stack.enter_context(celery(self.machine(name), "worker", *options))

    def beat(self, name):
        return self.stack.enter_context(celery(self.machine(name), "beat"))


class Gates:
    """Stops a process in the middle of a transaction, at a chosen write, until they are opened."""

    def __init__(self, url):
        self.connection, self.count = psycopg.connect(url, autocommit=True), 0
        self.connection.execute("""
            CREATE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                PERFORM pg_advisory_xact_lock_shared(TG_ARGV[0]::int); RETURN NEW;
            END $$
        """)

    def add(self, write, condition="true"):
        """Add a gate that is open, and return its number."""
        self.count += 1
        self.connection.execute(
            f"CREATE TRIGGER gate BEFORE {write} FOR EACH ROW WHEN ({condition}) "
            f"EXECUTE FUNCTION gate({self.count})"
        )
        return self.count

    def shut(self, gate):
        self.connection.execute("SELECT pg_advisory_lock(%s)", [gate])

    def wait_for(self, gate, process):
        stopped = """
            SELECT 1 FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE NOT granted
            AND datname = current_database() AND objid = %s AND application_name = %s
        """
        wait_until(lambda: self.connection.execute(stopped, [gate, process]).fetchone())

    def close(self):
        self.connection.close()


@contextmanager
def receiving():
    """A receiver of webhooks, with the messages that it has heard."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            server.heard.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(204)
            self.end_headers()

        def log_message(self, *args):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.heard = []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


class Caller(requests.Session):
    """A browser, or with a token a program, whose each request goes to the web process named."""

    def __init__(self, token=None, scheme="Token"):
        super().__init__()
        self.trust_env = False
        self.headers.update({"Authorization": f"{scheme} {token}"} if token else {})

    def on(self, web, path, data=None, **more):
        if data is None:
            return self.get(web.url + path, timeout=120, **more)
        csrf = {"X-CSRFToken": self.cookies.get("csrftoken", "")}
        more["headers"] = csrf | more.get("headers", {})
        return self.post(web.url + path, data, timeout=120, **more)

    def log_in(self, web, name, password):
        self.on(web, "admin/login/")
        return self.on(web, "admin/login/", {"username": name, "password": password})


def is_up(web):
    assert web.poll() is None
    with suppress(requests.ConnectionError):
        return Caller().on(web, "healthz").ok


def path_of(response):
    return response.request.path_url[1:]


@pytest.fixture(autouse=True)
def clock():
    """The real time, which the other processes have."""


@pytest.fixture
def cluster(sampled, priced, s3, tmp_path):
    with ExitStack() as stack:
        stack.callback((queue := Redis(tmp_path)).kill)
        receiver, public = stack.enter_context(receiving()), s3.new_bucket()
        variables = s3.variables() | {
            "DATABASE_URL": stack.enter_context(database(sampled)),
            "REDIS_URL": f"redis://127.0.0.1:{queue.port}/0",
            "STRIKEBOOK_SECRET_KEY": "the same on every machine",
            "STRIKEBOOK_PUBLIC_FOLDER": f"s3://{public}",
            "STRIKEBOOK_WEBHOOK_HOSTS": f"127.0.0.1:{receiver.server_port}",
            "STRIKEBOOK_API_REQUESTS_A_MINUTE": str(LIMIT),
            "STRIKEBOOK_RECONCILE_SECONDS": "4",
        }
        cluster = Cluster(tmp_path, stack, variables)
        cluster.redis, cluster.receiver, cluster.public = queue, receiver, public
        cluster.expected = priced[1]
        yield cluster


def test_the_work_is_whole_after_a_web_process_and_a_worker_are_killed(cluster, s3, silver_prices):
    sql, a, b = cluster.sql, cluster.web("web-a"), cluster.web("web-b")
    operator = cluster.machine("operator")
    tokens = json.loads(operator.python(SET_UP.format(port=cluster.receiver.server_port)))
    gates = cluster.stack.enter_context(closing(Gates(cluster.database)))
    importing = gates.add("INSERT ON rules_rule", "NEW.number = '900.30'")
    delivering = gates.add("UPDATE ON feeds_delivery")
    listing = gates.add("INSERT ON contracts_strikerun", "NEW.listed_on > '2011-09-01'")
    attaching = gates.add("INSERT ON filings_storedfile")
    # The first worker is alone until it has taken all the work, and every machine may run beat.
    doomed, beats = cluster.worker("worker-a"), [cluster.beat("beat-a"), cluster.beat("beat-b")]
    wait_until(lambda: is_up(a) and is_up(b))

    # A login, and a long import's upload, job and preview, cross from one machine to another.
    browser, ann, bob = Caller(), Caller(tokens["ann"]), Caller(tokens["bob"])
    browser.log_in(a, "ann", "right")
    [(cme,)] = sql("SELECT id FROM rules_exchange WHERE code = 'CME'")
    form = {"exchange": cme, "trade_date": "2016-01-04"}
    job = path_of(browser.on(b, RULES, form, files={"file": ("book.txt", BOOK)}))
    wait_until(lambda: sql("SELECT state FROM audit_job") == [("done",)])
    preview = browser.on(a, job)
    assert "Found 30 rules: 30 added" in words(preview)

    # So do a filing's steps and its package. Its webhook is sent, and that is not yet recorded.
    gates.shut(delivering)
    [(filing,)] = sql("SELECT id FROM filings_filing WHERE number = 'EXAMPLE-1'")
    for who, web, step in [(ann, a, "submit"), (bob, b, "approve"), (bob, a, "file")]:
        assert who.on(web, f"api/v1/filings/{filing}/{step}/", {}).status_code == 200
    assert ann.on(b, f"api/v1/filings/{filing}/package/?type=pdf").content.startswith(b"%PDF")
    gates.wait_for(delivering, "worker-a")

    gates.shut(importing)
    job = path_of(browser.on(b, RULES, form_values(preview) | {"save": ""}))
    gates.wait_for(importing, "worker-a")

    gates.shut(listing)
    preview = browser.on(a, PRICES, {"all_months": "on"}, files={"file": ("p.csv", silver_prices)})
    assert browser.on(b, PRICES, form_values(preview) | {"load": ""}).ok
    gates.wait_for(listing, "worker-a")

    cluster.worker("worker-b")
    wait_until(lambda: sql("SELECT 1 FROM pg_stat_activity WHERE application_name = 'worker-b'"))
    prometheus = Caller(tokens["prometheus"], "Bearer")
    figures = figures_in(prometheus.on(b, "metrics").text)
    assert figures["listing_lag_seconds COMEX"] > 0 and figures["jobs_unfinished"] == 1

    def attach(web):
        more = {"files": {"file": ("receipt.bin", RECEIPT)}, "headers": {"Idempotency-Key": "once"}}
        return ann.on(web, "api/v1/files/", {"filing": filing}, **more)

    gates.shut(attaching)
    with ThreadPoolExecutor(1) as pool:
        cut_off = pool.submit(attach, a)
        gates.wait_for(attaching, "web-a")
        for process in (a, doomed):
            process.kill()
            process.wait()
        assert isinstance(cut_off.exception(), requests.ConnectionError)
    gates.close()
    assert attach(b).status_code == 201

    # The dead worker's job and webhook are taken over after a minute. Meanwhile, a new machine.
    wait_until(partial(is_up, c := cluster.web("web-c")))
    assert_limits_are_shared(b, c, [tokens[name] for name in "012"])
    behind = "SELECT due_from FROM contracts_listing WHERE due_from < current_date - 1"
    while stands_at := sql(behind):  # from 2011 to the present, however long that takes
        wait_until(lambda: sql(behind) != stands_at, pause=0.5)
    assert_nothing_lost_or_doubled(cluster)
    wait_until(lambda: sql("SELECT state FROM audit_job") == [("done",)] * 2)
    assert sql("SELECT max(attempts) FROM audit_job") == [(2,)]
    assert "Found 30 rules: 30 added" in words(browser.on(c, job))
    assert sql("SELECT count(*) FROM rules_rule WHERE number LIKE '900.%'") == [(30,)]

    files = sql(f"SELECT id, name, sha256 FROM filings_storedfile WHERE filing_id = {filing}")
    assert [name for _, name, _ in files].count("receipt.bin") == 1 and len(files) > 2
    for pk, _, digest in files:
        assert sha256(ann.on(c, f"api/v1/files/{pk}/content/").content) == digest

    assert_all_is_delivered(cluster)
    posted = f"SELECT path, sha256 FROM publishing_posting WHERE filing_id = {filing}"
    wait_until(lambda: sql(posted))
    [(path, digest)] = sql(posted)
    pdf, content_type = s3.get(cluster.public, f"comex/{path}")
    assert (sha256(pdf), content_type) == (digest, "application/pdf")

    for beat in beats:
        beat.kill()
    assert_metrics_agree(b, c, [Caller(tokens[name]) for name in ("ann", "bob")])
    assert "intact" in operator.run("verify_audit")
    for kept in ("documents", "uploads", "secret_key", "cache", "*.sqlite3"):
        assert list(cluster.folder.glob(f"*/{kept}")) == []

    cluster.redis.kill()
    assert ann.on(b, "api/v1/exchanges/").ok
    assert figures_in(prometheus.on(c, "metrics").text)["queue_up"] == 0


def sha256(data):
    return hashlib.sha256(data).hexdigest()


def assert_limits_are_shared(one, other, tokens):
    # The limit is for a clock minute, so a burst that runs into the next one says nothing.
    for token in tokens:
        minute = time.time() // 60
        calls = [
            partial(Caller(token).on, web, "api/v1/exchanges/") for web in (one, other) * LIMIT
        ]
        statuses = sorted(response.status_code for response in at_once(*calls))
        if time.time() // 60 == minute:
            break
    assert statuses == [200] * LIMIT + [429] * LIMIT
    guesses = [Caller().log_in(web, "bob", "wrong").status_code for web in (one, other) * 3]
    assert guesses == [200] * 4 + [429] * 2


def assert_all_is_delivered(cluster):
    def is_done():
        events = "SELECT uuid FROM feeds_event WHERE type IN ('filing.filed', 'strikes.added')"
        since = "(SELECT min(event_id) FROM feeds_delivery)"
        due = {f"evt_{uuid.hex}" for (uuid,) in cluster.sql(f"{events} AND id >= {since}")}
        return due == {message["id"] for message in cluster.receiver.heard}

    wait_until(is_done, pause=0.5)
    types = [message["type"] for message in cluster.receiver.heard]
    # The one that the dead worker sent is sent again, since nobody knew that it had arrived.
    assert types.count("filing.filed") >= 2 and "strikes.added" in types


def assert_metrics_agree(one, other, callers):
    def are_settled():
        first, second = (
            figures_in(caller.on(web, "metrics").text)
            for caller, web in zip(callers, (one, other), strict=True)
        )
        idle = ["queue_depth celery", "webhooks_waiting", "jobs_unfinished", "changes_unsealed"]
        idle += ["listing_lag_seconds COMEX", "deliveries_failed webhook"]
        return first == second and not any(first[name] for name in idle)

    wait_until(are_settled, pause=3)
