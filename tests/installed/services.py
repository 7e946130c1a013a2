"""PostgreSQL databases, and a Redis and an S3 server that the tests start on loopback."""

import json
import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from datetime import date, timedelta
from threading import Barrier
from uuid import uuid4

import boto3
import psycopg
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError

from tests.installed.installation import wait_until

SERVER = os.environ.get("CI_DATABASE_URL", "postgres://postgres@127.0.0.1/postgres")
LAST_PRICED = date(2011, 12, 30)
STORED = """
    SELECT month, listed_on, first::text, step::text, count FROM contracts_strikerun
    WHERE listed_on < '2012-01-04' ORDER BY 1, 2, 3, 4
"""
HEARD = """
    SELECT sum((run->>'count')::int) FROM feeds_event, jsonb_array_elements(data->'runs') run
    WHERE type = 'strikes.added'
"""


def query(url, statement):
    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


@contextmanager
def database(template="template1"):
    query(SERVER, f"CREATE DATABASE {(name := f'strikebook_{uuid4().hex}')} TEMPLATE {template}")
    try:
        yield f"{SERVER.rpartition('/')[0]}/{name}"
    finally:
        query(SERVER, f"DROP DATABASE {name} WITH (FORCE)")


def free_ports(count):
    with ExitStack() as held:
        bound = [held.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [one.getsockname()[1] for one in bound]


class Redis:
    def __init__(self, folder):
        [self.port], self.folder = free_ports(1), folder
        self.start()

    def start(self):
        arguments = [
            "--port",
            str(self.port),
            "--bind",
            "127.0.0.1",
            "--save",
            "",
            "--dir",
            self.folder,
        ]
        self.process = subprocess.Popen(
            ["redis-server", *arguments], stdout=subprocess.PIPE, text=True
        )
        assert any("Ready to accept" in line for line in self.process.stdout)

    def kill(self):
        with self.process:  # closes its pipe and waits, and may be repeated
            self.process.kill()


class SeaweedFS:
    """An S3 server that knows one pair of keys."""

    KEYS = {"accessKey": "strikebook", "secretKey": "only-for-tests"}

    def __init__(self, folder):
        identity = {"name": "tests", "credentials": [self.KEYS], "actions": ["Admin"]}
        (folder / "s3.json").write_text(json.dumps({"identities": [identity]}))
        parts = ("master", "volume", "filer", "s3")
        names = [f"{part}.port{kind}" for part in parts for kind in ("", ".grpc")]
        ports = dict(zip(names, free_ports(len(names)), strict=True))
        self.endpoint = f"http://127.0.0.1:{ports['s3.port']}"
        options = ports | {
            "ip": "127.0.0.1",
            "ip.bind": "127.0.0.1",
            "s3.ip.bind": "127.0.0.1",
            "master.telemetry": "false",
            "s3.port.iceberg": 0,
            "s3.config": "s3.json",
            "s3.localSocket": "s3.sock",
            "filer.localSocket": "filer.sock",
            "dir": ".",
            "master.volumeSizeLimitMB": 64,
            "volume.max": 200,  # each bucket takes several
            "volume.minFreeSpace": 0,
        }
        command = ["weed", "server", "-s3", *(f"-{name}={v}" for name, v in options.items())]
        with (folder / "log").open("w") as log:
            self.process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
        self.client = boto3.client(
            "s3",
            "us-east-1",
            endpoint_url=self.endpoint,
            aws_access_key_id=self.KEYS["accessKey"],
            aws_secret_access_key=self.KEYS["secretKey"],
            config=Config(proxies={}, retries={"total_max_attempts": 1}),
        )

    def is_ready(self):
        assert self.process.poll() is None, "SeaweedFS has stopped."
        try:
            self.client.put_object(Bucket=self.new_bucket(), Key="ready", Body=b"Ready")
        except (BotoCoreError, ClientError):
            return False
        return True

    def new_bucket(self):
        self.client.create_bucket(Bucket=(name := uuid4().hex))
        return name

    def variables(self):
        """The settings of an installation that keeps its documents in a new bucket."""
        return {
            "STRIKEBOOK_S3_BUCKET": self.new_bucket(),
            "STRIKEBOOK_S3_ENDPOINT": self.endpoint,
            "STRIKEBOOK_S3_REGION": "us-east-1",
            "STRIKEBOOK_S3_ACCESS_KEY_ID": self.KEYS["accessKey"],
            "STRIKEBOOK_S3_SECRET_ACCESS_KEY": self.KEYS["secretKey"],
            "AWS_EC2_METADATA_DISABLED": "true",
            "NO_PROXY": "127.0.0.1",
        }

    def get(self, bucket, key):
        """A file's content and its type."""
        answer = self.client.get_object(Bucket=bucket, Key=key)
        return answer["Body"].read(), answer["ContentType"]

    def kill(self):
        self.process.kill()
        self.process.wait()


@contextmanager
def celery(site, *arguments):
    command = [sys.executable, "-m", "celery", "--app", "strikebook", "--quiet", *arguments]
    with subprocess.Popen(command, env=site.env) as process:
        try:
            yield process
        finally:
            process.kill()


def listed_through(site):
    silver = (
        "SELECT listed_through FROM contracts_listing JOIN contracts_product ON id = product_id"
    )
    return query(site.database, f"{silver} WHERE code = 'SO'")[0][0] or date.min


def assert_nothing_lost_or_doubled(site):
    wait_until(lambda: listed_through(site) > LAST_PRICED + timedelta(5))
    assert query(site.database, STORED) == site.expected
    assert query(site.database, HEARD) == [(sum(row[-1] for row in site.expected),)]


def at_once(*calls):
    barrier = Barrier(len(calls))
    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(lambda call: (barrier.wait(), call())[1], calls))
