"""Real closes give the same listings in one go, day by day, and when stopped and resumed."""

from datetime import timedelta

import pytest
from django.db import transaction

from contracts.listings import working_out
from contracts.listings.writing import ListingWriter
from contracts.models import Checkpoint, MonthEntry, StrikeRun
from tests.helpers import command, day, run

pytestmark = pytest.mark.django_db
# Silver fell by a third in these weeks, months expired, and filing 11-200 took effect.
FIRST, LAST = "2011-04-25", "2011-06-30"


@pytest.fixture
def load(shared_data, tmp_path):
    header, *rows = (shared_data / "front-month-closes.csv").read_text().splitlines()

    def load(first, last):
        chosen = [row for row in rows if first <= row[:10] <= last and ",SI," in row]
        if chosen:
            (tmp_path / "closes.csv").write_text("\n".join([header, *chosen]))
            command("import_prices", tmp_path / "closes.csv", "--all-months")

    return load


def outcome_of(replay):
    with transaction.atomic():
        replay()
        months = MonthEntry.objects.values_list("month", "since", "last_trade_date", "flag")
        runs = StrikeRun.objects.values_list(
            "month", "listed_on", "first", "step", "count", "price"
        )
        found = sorted(months), sorted(runs)
        transaction.set_rollback(True)
    return found


@pytest.mark.exhaustive
def test_every_way_of_getting_there_ends_alike(load, monkeypatch):
    monkeypatch.setattr(working_out, "STRETCH", timedelta(days=20))

    def in_one_go():
        load(FIRST, LAST)
        out = command("run_listings", "--through", LAST, "--product", "COMEX-SO")
        assert "COMEX-SO: listed through 2011-05-13 (26%)" in out

    def day_by_day(checkpoints=True):
        for offset in range((day(LAST) - day(FIRST)).days):
            today = day(FIRST) + timedelta(offset)
            load(str(today), str(today))
            run("COMEX-SO", str(today + timedelta(1)))
            if not checkpoints:
                Checkpoint.objects.all().delete()

    def killed_and_resumed():
        load(FIRST, LAST)
        save = ListingWriter.save

        def die_in_the_second_stretch(writer):
            had_some = StrikeRun.objects.exists()
            save(writer)
            if had_some:
                raise KeyboardInterrupt

        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(ListingWriter, "save", die_in_the_second_stretch)
            run("COMEX-SO", LAST)
        run("COMEX-SO", LAST)

    expected = outcome_of(in_one_go)

    assert len(expected[1]) > 100
    assert outcome_of(day_by_day) == expected
    assert outcome_of(lambda: day_by_day(checkpoints=False)) == expected
    assert outcome_of(killed_and_resumed) == expected
