"""A record's values in one form, the same on every database, for hashing and comparing."""

import json
import re
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, time
from decimal import Decimal
from functools import cache
from itertools import repeat
from json.encoder import encode_basestring
from typing import Any
from uuid import UUID

from django.apps import apps
from django.db import models

from audit.database.columns import Column, converted
from engine.numbers import MAX_PLACES, MAX_WHOLE_DIGITS, plain, trimmed

_ENCODER = json.JSONEncoder(ensure_ascii=False, sort_keys=True, separators=(",", ":"))
_PLAIN_DECIMAL = re.compile(rf"-?[0-9]{{1,{MAX_WHOLE_DIGITS}}}(?:\.[0-9]{{1,{MAX_PLACES}}})?")


def tracked_models() -> list[Any]:
    """Return every model that keeps history."""
    return [m for m in apps.get_models() if hasattr(m._meta, "simple_history_manager_attribute")]


@cache
def tracked_fields(model: Any) -> list[Any]:
    """Return the fields that a model's history keeps, apart from the primary key."""
    kept = {field.attname for field in model.history.model._meta.concrete_fields}
    return [f for f in model._meta.concrete_fields if f.attname in kept and not f.primary_key]


@cache
def linked_fields(model: Any) -> list[Any]:
    """Return the many-to-many fields that a model's history keeps."""
    return list(model.history.model._history_m2m_fields)


def canonical(field: Any, value: Any) -> Any:
    """Return a field's value in a form for JSON that is the same on every database."""
    if value is None or isinstance(field, models.JSONField):
        return value
    match value := field.to_python(value):
        case str() | int():  # first for speed, since most values are one of these
            return value
        case datetime():
            return value.astimezone(UTC).isoformat()
        case date() | time():
            return value.isoformat()
        case Decimal():
            return trimmed(value) if isinstance(field, models.DecimalField) else plain(value)
        case UUID():
            return str(value)
    return value


def state_of(model: Any, row: Any) -> dict[str, Any]:
    """Return the tracked values of `row`, by field name, in canonical form.

    `row` is a record of the model, or one of its history rows.
    """
    state = {f.name: canonical(f, getattr(row, f.attname)) for f in tracked_fields(model)}
    for field in linked_fields(model):
        column = "pk" if isinstance(row, model) else field.m2m_reverse_name()
        state[field.name] = sorted(getattr(row, field.name).values_list(column, flat=True))
    return state


def encode(value: Any) -> str:
    """Return a value as compact JSON with sorted keys, the form in which it is hashed."""
    return _ENCODER.encode(value)


def states(model: Any, columns: Mapping[str, Column]) -> list[str]:
    """Return what `encode(state_of(...))` does, for many records at once.

    `columns` has the values of each tracked field by its name, and for each many-to-many field, the
    sorted ids.
    """
    texts = {f.name: as_json(f, columns[f.name]) for f in tracked_fields(model)}
    texts |= {f.name: list(map(encode, columns[f.name])) for f in linked_fields(model)}
    return json_objects(texts)


def as_json(field: Any, values: Column) -> list[str]:
    """Return each of a field's values in canonical form, as JSON."""
    kinds = set(map(type, values))
    if kinds == {str} and isinstance(field, models.CharField | models.TextField):
        if values[0] == values[-1] and values.count(values[0]) == len(values):
            return [encode_basestring(values[0])] * len(values)
        return list(map(encode_basestring, values))
    if kinds == {int} and isinstance(field, models.IntegerField):
        return list(map(str, values))
    if kinds == {Decimal} and field.get_internal_type() == "ExactDecimalField":
        digits = list(map(str, values))
        if all(map(_PLAIN_DECIMAL.fullmatch, digits)):
            return list(map(encode_basestring, digits))
    return converted(lambda value: encode(canonical(field, value)), values)


def json_objects(columns: Mapping[str, Sequence[str]]) -> list[str]:
    """Return an object for each row, as `encode` writes it, from its members' JSON by name."""
    parts: list[Any] = []
    between = "{"
    for name in sorted(columns):
        texts = columns[name]
        between += f"{encode(name)}:"
        if texts and texts.count(texts[0]) == len(texts):
            between += f"{texts[0]},"
        else:
            parts += repeat(between), texts
            between = ","
    end = [f"{between[:-1]}}}"] * len(texts)
    return list(map("".join, zip(*parts, end, strict=False)))
