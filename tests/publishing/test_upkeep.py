"""The worker's upkeep of the configured folder, and the record of postings."""

import hashlib
import shutil
from datetime import timedelta

import pytest
from django.core.management import CommandError

from audit.files import document_store
from audit.models import Change
from filings.models import Filing
from publishing.models import Posting
from publishing.tasks import publish_sites
from tests.conftest import NOW
from tests.filings.drafts import MONTHS, clean, sent
from tests.filings.live import live
from tests.helpers import answer, command, day, settle, step, words
from tests.publishing.sites import read

pytestmark = pytest.mark.django_db


@pytest.fixture
def site(settings, tmp_path):
    settings.PUBLIC_FOLDER = str(tmp_path)
    return tmp_path / "comex"


def health(api, code="COMEX"):
    sites = answer(api.get("/api/v1/status/"))["public_sites"]
    return next(site for site in sites if site["exchange"] == code)


def test_a_filing_is_posted_once_at_the_next_tick(site, api, browser, clock):
    publish_sites()
    filing = sent(clean())
    live()
    assert "Posted on the public site Not yet" in words(browser.get(filing.get_absolute_url()))
    assert health(api)["ok"]

    clock.shift(timedelta(minutes=5))
    assert health(api)["unposted"] == 1
    assert "1 filing not posted" in words(browser.get("/admin/"))

    publish_sites()
    clock.shift(timedelta(hours=2))
    assert "Check that the worker is running" in words(browser.get("/admin/status/"))
    publish_sites()
    (posting,) = answer(api.get("/api/v1/postings/?number=20-001"))["results"]
    assert posting["posted_at"].startswith("2020-03-16T15:05")
    assert posting["sha256"] == hashlib.sha256((site / posting["path"]).read_bytes()).hexdigest()
    assert answer(api.get(f"/api/v1/filings/{filing.pk}/"))["posted_at"] == posting["posted_at"]
    assert "public site 2020-03-16 15:05" in words(browser.get(filing.get_absolute_url()))
    assert "Posting of COMEX 20-001" in api.get(f"/api/v1/filings/{filing.pk}/history/").text
    assert Change.objects.get(kind="publishing.posting", record_id=posting["id"]).channel == "task"
    assert health(api)["ok"] and "out of date" not in words(browser.get("/admin/"))


def test_the_rulebook_turns_at_the_exchange_s_midnight_on_the_effective_day(site, clock):
    filing = clean(effective_on=day("2020-04-05"), filed_on=day("2020-03-13"))
    step("record", filing)

    def rule_at(moment):
        clock.move_to(moment)
        publish_sites()
        return read(site, "rules/117.02/index.html")

    # New York is four hours behind.
    assert MONTHS not in rule_at("2020-04-05T03:59Z")
    made_from_the_record = (site / "filings/20-001/public-version.pdf").read_bytes()
    sunday = rule_at("2020-04-05T04:00Z")
    assert MONTHS in sunday and "Earlier trade dates follow the previous version" in sunday

    shutil.rmtree(site)
    publish_sites()
    assert read(site, "rules/117.02/index.html") == sunday
    assert (site / "filings/20-001/public-version.pdf").read_bytes() == made_from_the_record
    monday = rule_at("2020-04-06T04:00Z")
    assert MONTHS in monday and "Earlier trade dates" not in monday


def test_workers_that_each_have_a_folder_both_keep_it_current(site, tmp_path_factory):
    """Each machine is played by what stands at the configured path during its turn."""
    disks = tmp_path_factory.mktemp("disks")

    def tick_on(machine):
        if (disks / machine).exists():
            (disks / machine).rename(site)
        publish_sites()
        return site.rename(disks / machine)

    tick_on("a"), tick_on("b")
    step("record", clean(filed_on=day("2020-03-13")))
    copies = [(tick_on(m) / "filings/20-001/public-version.pdf").read_bytes() for m in "ab"]
    posting = Posting.objects.get(filing__number="20-001")
    assert {hashlib.sha256(copy).hexdigest() for copy in copies} == {posting.sha256}


def test_a_tick_with_no_change_makes_two_queries_for_each_exchange(site, django_assert_num_queries):
    publish_sites()
    settle("2020-03-13", "SI", "14.5", ["2020-05"])
    with django_assert_num_queries(1 + 2 * len(list(site.parent.iterdir()))):
        publish_sites()


def test_one_exchange_s_failure_is_shown_and_stops_no_other(site, api, browser):
    (cme := site.with_name("cme")).mkdir()
    (cme / "theirs.txt").touch()
    publish_sites()
    assert "theirs.txt" in health(api, "CME")["problem"] and health(api)["ok"]
    assert not Posting.objects.filter(filing__exchange__code="CME").exists()
    for page in ("/admin/", "/admin/status/", "/admin/publishing/posting/"):
        assert "theirs.txt" in words(browser.get(page))

    (cme / "theirs.txt").unlink()
    publish_sites()
    assert health(api, "CME")["ok"] and Filing.objects.get(number="11-323").posting


def test_a_filing_whose_document_is_lost_is_not_recorded_as_posted(site, api):
    kept = sent(clean()).files.get(confidential=False, name__endswith=".pdf")
    data = kept.read()
    (document_store.folder() / kept.sha256).unlink()
    with pytest.raises(CommandError, match=r"20-001/public-version\.pdf: .* is missing"):
        command("publish", "COMEX", site)
    publish_sites()
    assert (site / "index.html").exists() and "is missing" in health(api)["problem"]
    assert not Posting.objects.filter(filing__number="20-001").exists()

    document_store.keep(data)
    publish_sites()
    assert Posting.objects.get(filing__number="20-001").posted_at >= NOW


def test_the_command_records_postings_only_for_a_public_folder(site, tmp_path):
    assert "No posting was recorded" in command("publish", "COMEX", tmp_path / "preview")
    assert not Posting.objects.exists()
    command("publish", "COMEX", site)
    command("publish", "CME", tmp_path / "elsewhere", "--record")
    assert {"11-200", "11-323"} <= {posting.filing.number for posting in Posting.objects.all()}


def test_an_unknown_exchange_is_refused_before_any_folder_is_made(tmp_path):
    with pytest.raises(CommandError, match="There is no exchange NOPE"):
        command("publish", "NOPE", tmp_path / "site")
    assert list(tmp_path.iterdir()) == []


def test_with_no_folder_nothing_is_posted_and_nothing_is_amiss(api, browser, clock):
    clock.shift(timedelta(days=1))
    publish_sites()
    filing = Filing.objects.get(number="11-200")
    assert answer(api.get("/api/v1/status/"))["public_sites"] == []
    assert answer(api.get(f"/api/v1/filings/{filing.pk}/"))["posted_at"] is None
    assert "Posted on" not in words(browser.get(filing.get_absolute_url()))
    assert "out of date" not in words(browser.get("/admin/"))
