"""Records that a file saves together are as they would be if it saved them one by one."""

from collections import defaultdict
from datetime import UTC, date, datetime
from pathlib import Path

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from audit.errors import BadFile
from audit.models import Change
from audit.trail.verifying import verify
from contracts.models import Listing
from feeds.models import Event
from filings.models import Filing
from rules.models import Exchange, TermsReference
from rules.yaml_text import write_yaml
from strikebook.rulebooks.dumping import dump_rulebook
from strikebook.rulebooks.filings import FilingLoader
from strikebook.rulebooks.loading import load_file
from strikebook.rulebooks.writing import Writer

pytestmark = pytest.mark.django_db

BOOK = Path(__file__).with_name("every_kind.yaml").read_text()
NOW = datetime(2026, 6, 1, 15, tzinfo=UTC)


def load(text):
    return load_file(text.encode(), "book.yaml", NOW)


def one_by_one(monkeypatch):
    put = Writer.put
    monkeypatch.setattr(Writer, "put", lambda *a, **key: put(*a, **key | {"may_wait": False}))
    monkeypatch.setattr(FilingLoader, "_stands_alone", lambda *_: False)


def histories():
    """Return every change to each record, with the ids in it turned into places in their tables."""
    changes = list(Change.objects.filter(exchange="NEW").order_by("history_id"))
    first = {change.model: change.record_id for change in reversed(changes)}
    found = defaultdict(list)
    for change in changes:
        values = dict(change.values)
        for field in change.model._meta.get_fields():
            if field.is_relation and (ids := values.get(field.name)):
                ids = ids if field.many_to_many else [ids]
                values[field.name] = [pk - first[field.related_model] for pk in ids]
        place = change.kind, change.record_id - first[change.model]
        found[place].append((change.action, change.record, change.reason, values))
    return found


def outcome(text):
    with transaction.atomic():
        report = load(text)
        events = Event.objects.filter(exchange="NEW").order_by("pk").values_list("type", "data")
        references = TermsReference.objects.filter(key__startswith="NEW-")
        found = {
            "report": report,
            "histories": histories(),
            "events": [(kind, data | {"filing": None}) for kind, data in events],
            "references": sorted(references.values_list("version__rule__key", "key")),
            "listings": Listing.objects.filter(product__key__startswith="NEW-").count(),
            "dump": dump_rulebook(Exchange.objects.get(code="NEW")),
        }
        transaction.set_rollback(True)
    return found


def test_each_record_has_the_same_history_and_effects(monkeypatch):
    together = outcome(BOOK)
    one_by_one(monkeypatch)

    assert together == outcome(BOOK)
    assert len(together["events"]) == 13
    assert any("17-2: The filing governs from" in line for line in together["report"].warnings)


def test_the_chain_is_intact_and_a_second_load_changes_nothing():
    load(BOOK)

    assert verify().problems == []
    assert str(load(BOOK)) == "book.yaml: 0 records added, 0 updated."


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("code: YF", "code: XF", "Line 12: NEW XF is given twice."),
        ("code: YO", "code: XO", "Line 58: There is already a product NEW-XO."),
        ("2016-06-01", "2016-01-04", "Line 49: NEW 2.02, baseline of 2016-01-04 is given twice."),
        ("filings: [17-2]", "price: 25, use_paragraph: (a)", "Line 48: price: The reading of"),
        ("rule: 2.02}]", "rule: 2.09}]", "Line 62: The terms name the rule 2.09"),
        (
            "each_side: 20}}]}}",
            "each_side: 20}}]}, elsewhere: [{topic: ticks, rule: 9}]}",
            "Line 73: terms: The terms name the rule 9",
        ),
        ("2017-01-03", "2027-01-03", "Line 64: Only a filing dated before today is history"),
    ],
)
def test_a_waiting_record_is_refused_at_its_line(old, new, cause):
    with pytest.raises(BadFile) as refusal:
        load(BOOK.replace(old, new, 1))

    assert cause in str(refusal.value)
    assert not Exchange.objects.filter(code="NEW").exists()


def test_a_new_rule_makes_listings_due_and_cancels_the_approval_of_a_filing_that_prints_it():
    load(BOOK)
    listings = Listing.objects.filter(product__key__startswith="NEW-")
    listings.update(due_from=date(2020, 1, 3), listed_through=date(2020, 1, 2))
    draft = Filing.objects.get(number="", products__code="XO")
    draft.advance(status="approved")
    rule = "{number: 1.02, title: New, baselines: [{trade_date: 2019-01-02, text: New.}]}"

    load(
        BOOK.replace("    rules:\n", f"    rules:\n      - {rule}\n", 1).replace(
            "      - {code: XN", "      - {code: XZ, name: Z, future: XF}\n      - {code: XN"
        )
    )

    assert listings.get(product__code="XO").due_from == date(2019, 1, 2)
    assert Filing.objects.get(pk=draft.pk).status == "in_review"


def test_more_products_and_filings_take_no_more_queries():
    def queries(code, count):
        terms = {"months": {"groups": [{"nearest": 3}]}}
        baseline = {"trade_date": "2015-01-02", "text": "Three months.", "terms": terms}
        dates = {"filed_on": "2016-01-04", "trade_date": "2016-02-01", "status": "filed"}
        book = {
            "format": 1,
            "exchange": {"code": code, "name": code, "time_zone": "UTC"},
            "futures": [{"code": f"F{n}", "name": "Futures"} for n in range(count)],
            "chapters": [
                {
                    "number": n,
                    "title": "Options",
                    "products": [{"code": f"O{n}", "name": "Options", "future": f"F{n}"}],
                    "rules": [{"number": f"{n}.01", "title": "Months", "baselines": [baseline]}],
                }
                for n in range(count)
            ],
            "filings": [
                {"number": n, "subject": "Months", "products": [f"O{n}"], **dates}
                | {"amendments": [{"rule": f"{n}.01", "text": "Three.", "terms": terms}]}
                for n in range(count)
            ],
        }
        with CaptureQueriesContext(connection) as captured:
            load(write_yaml(book))
            load(write_yaml(book))
            dump_rulebook(Exchange.objects.get(code=code))
        return sum(query["sql"].startswith("SELECT") for query in captured)

    assert queries("FEW", 2) == queries("MANY", 8)
