import sqlite3
import tarfile
from contextlib import closing
from pathlib import Path

import pytest

from tests.installed.installation import Installation

# The home folder of an earlier commit: CONTRIBUTING.md says how to add one.
EARLIER = sorted(Path(__file__).with_name("earlier").glob("*.tar.xz"))
RELEASED = Path(__file__).with_name("earlier") / "cd25fc9.tar.xz"
SILVER = (
    "from contracts.models import *; from contracts.listings.queries import read_listing; "
    "from datetime import date; "
    "print(len(read_listing(Product.objects.get(code='SO'), date(2011, 6, 20)).months[0].strikes))"
)


def unpack(archive, home):
    with tarfile.open(archive) as files:
        files.extractall(home, filter="data")
    return Installation(home)


def rows(home):
    with closing(sqlite3.connect(home / "strikebook.sqlite3")) as database:
        tables = [
            name
            for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
        ]
        return {
            name: database.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for name in tables
        }


@pytest.mark.parametrize("archive", EARLIER, ids=lambda path: path.name)
@pytest.mark.exhaustive
def test_a_database_from_an_earlier_commit_migrates_whole(tmp_path, archive):
    site = unpack(archive, tmp_path)
    before = rows(tmp_path)
    site.run("migrate")
    after = rows(tmp_path)
    assert all(after[table] >= count for table, count in before.items())
    # This holds every record, history row and document against what that commit wrote.
    assert "intact" in site.run("verify_audit", "--digest", (tmp_path / "digest").read_text())
    assert site.python(SILVER) == "61"


@pytest.mark.exhaustive
def test_a_backup_restores_into_an_empty_installation_only(tmp_path):
    old, new, file = (
        unpack(EARLIER[0], tmp_path / "old"),
        Installation(tmp_path / "new"),
        tmp_path / "b.zip",
    )
    old.run("migrate")
    digest = old.run("backup", file).split()[-1]
    assert new.run("restore", file).split()[-1] == digest
    assert new.python(SILVER) == "61"

    (tmp_path / "cut.zip").write_bytes(file.read_bytes()[:5000])
    for name, cause in (("b.zip", "already holds records"), ("cut.zip", "it is damaged")):
        assert cause in new.start("restore", tmp_path / name).communicate(timeout=120)[1]
