"""The encoding of many rows by column must match that of one row, since both are hashed."""

from datetime import UTC, datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from django.core.exceptions import ValidationError
from django.db import models
from hypothesis import given, settings
from hypothesis import strategies as st

from audit.database import columns
from audit.models import Change
from audit.trail import chain
from audit.trail.serialization import as_json, canonical, encode, json_objects
from rules.fields import ExactDecimalField
from rules.models import RuleVersion

CHICAGO = ZoneInfo("America/Chicago")
TEXT = st.text('"\\%{}\n\x00\x7f é€\u2028😀a1', max_size=4)
DECIMALS = st.builds(
    lambda digits, exponent: Decimal(digits).scaleb(exponent),
    st.sampled_from([0, 1, 10, 41, 410, -35739, 123456789]),
    st.integers(-15, 2),
)
MOMENTS = st.datetimes(timezones=st.sampled_from([UTC, CHICAGO])).map(
    lambda at: at.replace(year=2020)
)
VALUES = {
    "text": (models.TextField(), TEXT),
    "number": (models.BigIntegerField(), st.integers() | st.booleans()),
    "flag": (models.BooleanField(), st.booleans() | st.integers(0, 1)),
    "day": (models.DateField(), st.dates() | st.just("2011-06-17")),
    "at": (models.DateTimeField(), MOMENTS),
    "request": (models.UUIDField(), st.uuids()),
    "price": (ExactDecimalField(), DECIMALS),
    "padded": (models.DecimalField(max_digits=30, decimal_places=15), DECIMALS),
    "terms": (models.JSONField(), st.dictionaries(TEXT, TEXT, max_size=2) | TEXT | st.integers()),
}
ROWS = st.fixed_dictionaries({name: values for name, (_, values) in VALUES.items()})


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(ROWS, min_size=1, max_size=4), st.sets(st.sampled_from(list(VALUES))))
def test_rows_encoded_by_column_are_as_if_encoded_alone(rows, empty):
    rows = [*rows, rows[0] | dict.fromkeys(empty)]
    fields = {name: field for name, (field, _) in VALUES.items()}

    together = json_objects({n: as_json(f, [row[n] for row in rows]) for n, f in fields.items()})

    assert together == [encode({n: canonical(fields[n], row[n]) for n in row}) for row in rows]


def test_values_that_are_equal_but_not_alike_stay_apart():
    twice = [datetime(2020, 11, 1, 1, 30, tzinfo=CHICAGO, fold=fold) for fold in (0, 1)]
    assert as_json(models.DateTimeField(), twice) == [
        '"2020-11-01T06:30:00+00:00"',
        '"2020-11-01T07:30:00+00:00"',
    ]
    assert as_json(ExactDecimalField(), [Decimal("4.1"), Decimal("4.10")]) == ['"4.1"', '"4.10"']
    assert as_json(models.JSONField(), [1, True, 1.0]) == ["1", "true", "1.0"]


@pytest.mark.parametrize("number", ["NaN", "1234567890123", "0.1234567890123456"])
def test_a_number_that_its_field_refuses_is_refused_in_a_column(number):
    with pytest.raises(ValidationError):
        as_json(ExactDecimalField(), [Decimal(1), Decimal(number)])


@pytest.mark.django_db
def test_columns_are_read_as_django_reads_them():
    for model in (Change, RuleVersion):
        rows, names = model.objects.order_by("pk"), [f.name for f in model._meta.concrete_fields]
        assert list(zip(*columns.read(rows, names), strict=True)) == list(rows.values_list(*names))
    assert columns.read(Change.objects.none(), ["at", "kind"]) == [(), ()]


@pytest.mark.django_db
def test_changes_sealed_together_have_the_hashes_that_each_has_alone():
    end, previous = chain.digest(), ""
    for change in Change.objects.order_by("position"):
        assert change.hash == (previous := chain.link_hash(previous, change))
    assert end == f"{Change.objects.count()}:{previous}"
