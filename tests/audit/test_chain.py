import hashlib
import io
import json
import zipfile

import pytest
from django.core.management import CommandError
from django.db import connection, transaction

from audit.files import document_store
from audit.models import Change, Counter
from audit.records import Locked
from audit.trail import chain, screening
from audit.trail.serialization import tracked_models
from audit.trail.verifying import verify
from contracts.models import Product
from filings.models import Notice
from rules.models import Holiday, Reading, Rule
from tests.filings.drafts import clean, person, sent
from tests.helpers import answer, command, settle

pytestmark = pytest.mark.django_db


def sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)
        assert cursor.rowcount


def test_every_way_of_writing_leaves_the_record_intact(api):
    settle("2020-03-13", "SI", "14.50", ["2020-05", "2020-07"])
    settle("2020-03-13", "SI", "14.5", ["2020-05"])
    settle("2020-03-13", "SI", "14.60", ["2020-07"])
    settle("2020-03-16", "SI", "1460", ["2020-07"])
    answer(api.patch("/api/v1/futures/COMEX-SI/", {"hold_factor": "4"}))
    sent(clean())
    Notice.objects.get().filings.add(draft := clean("20-002"))
    draft.delete()
    clean("20-003").readings.add(reading := Reading.objects.filter(filings=None).first())
    reading.delete()
    person().groups.clear()
    assert verify().problems == []


@pytest.mark.parametrize(
    ("statement", "named"),
    [
        (
            "UPDATE rules_historicalrule SET title = 'X' WHERE number = '116.03'",
            r"History row \d+ of rule COMEX 116.03 Strike Prices, .* altered: its title",
        ),
        ("UPDATE filings_historicalfiling SET history_change_reason = 'X'", "altered: its reason"),
        ("DELETE FROM rules_historicalrule WHERE number = '116.03'", "116.03 .* was removed"),
        (
            "UPDATE rules_ruleversion SET text = 'X' WHERE filing_number = '11-200'",
            "COMEX 116.03, filing 11-200, .* altered with no record: its text",
        ),
        ("UPDATE filings_filing SET status = 'draft' WHERE number = '11-200'", "its status"),
        ("DELETE FROM filings_filing_products", "altered with no record: its products"),
        ("DELETE FROM filings_historicalfiling_products", "altered: its products"),
        ("DELETE FROM filings_step", "was removed with no record"),
        ("INSERT INTO auth_group (name) VALUES ('x')", "was added with no record"),
        ("UPDATE audit_change SET reason = 'X' WHERE position = 7", r"Change 7 \(.*\) was altered"),
        ("DELETE FROM audit_change WHERE position = 7", "Change 7 was removed from the chain"),
        ("DELETE FROM audit_change WHERE position > 99", "removed from the end of the chain"),
    ],
)
def test_tampering_in_the_database_is_named(statement, named):
    chain.seal()
    sql(statement)
    with pytest.raises(CommandError, match=named):
        command("verify_audit")


def test_a_sound_trail_passes_without_a_look_at_each_row():
    for model in tracked_models():
        changes = Change.objects.filter(kind=model._meta.label_lower)
        assert screening.is_as_recorded(model, changes, screening.Window(None, None)), model


def test_tampering_is_named_once_wherever_the_windows_fall(monkeypatch):
    monkeypatch.setattr(screening, "BATCH", 100)
    chain.seal()
    first, edge, last = (Holiday.objects.order_by("pk")[n].pk for n in (0, 99, 300))
    sql(f"UPDATE rules_historicalholiday SET id = {last} WHERE id = {first}")
    sql(f"UPDATE rules_holiday SET id = -1 WHERE id = {edge}")
    sql("DELETE FROM audit_change WHERE position = 101 AND kind = 'rules.holiday'")

    removed, moved, stray, gone, added, unrecorded = verify().problems

    assert removed == "Change 101 was removed from the chain."
    assert moved.endswith("was altered: its record.") and stray.endswith("is not in the chain.")
    assert gone.endswith("in rules_holiday, was removed with no record.")
    assert added == "Row -1 of rules_holiday was added with no record."
    assert unrecorded.endswith("of rules_holiday was added with no record.")


def test_a_document_altered_or_removed_on_disk_is_named(settings, tmp_path):
    settings.HOME = tmp_path
    word, pdf, *_ = sent(clean(confidential_text="So that the versions differ.")).files.all()
    (document_store.folder() / word.sha256).write_bytes(b"Other")
    (document_store.folder() / pdf.sha256).unlink()
    first, second = verify().problems
    assert "comex-20-001.docx" in first and "was altered" in first
    assert "comex-20-001.pdf" in second and "is missing" in second


def test_a_digest_kept_elsewhere_exposes_a_chain_that_was_rewritten():
    kept = command("verify_audit").split()[-1]
    clean()
    assert verify(kept).intact

    sql("UPDATE audit_change SET record = 'Forged' WHERE position = 7")
    sql("UPDATE audit_change SET position = NULL")
    Counter.objects.all().delete()
    assert verify().intact
    with pytest.raises(CommandError, match="rewritten or cut short"):
        command("verify_audit", "--digest", kept)


@pytest.mark.parametrize("attempt", ["save", "delete"])
def test_the_record_is_only_added_to(attempt):
    for row in (Change.objects.first(), Rule.history.first()):
        with pytest.raises(Locked), transaction.atomic():
            getattr(row, attempt)()


def test_deleting_a_product_cannot_take_it_off_a_filing(api):
    assert answer(api.delete("/api/v1/products/IFUS-ZG/"), 409)["code"] == "in_use"
    assert Product.objects.filter(filings__number="17-95").count() == 4


def test_an_examiner_can_check_the_download_alone(api_as):
    filing = sent(clean())
    archive = zipfile.ZipFile(
        io.BytesIO(api_as("auditor").get(f"/api/v1/filings/{filing.pk}/examiner/").content)
    )
    sums = [line.split("  ") for line in archive.read("SHA256SUMS").decode().splitlines()]
    assert all(hashlib.sha256(archive.read(name)).hexdigest() == digest for digest, name in sums)
    assert {file.sha256 for file in filing.files.all()} <= {digest for digest, _ in sums}
    steps = json.loads(archive.read("steps.json"))["steps"]
    assert ("approve", "approver") in [(step["kind"], step["by"]) for step in steps]

    links = json.loads(archive.read("chain.json"))
    for entry in links:
        text = json.dumps(entry["link"], sort_keys=True, ensure_ascii=False, separators=(",", ":"))
        assert (
            hashlib.sha256(f"{entry['previous_hash']}\n{text}".encode()).hexdigest()
            == entry["hash"]
        )
    assert {entry["link"]["kind"].split(".")[1] for entry in links} == {
        *["filing", "amendment", "ruleversion", "step", "storedfile"]
    }
