"""Sorting chapters and rules in the database as people count, with 2 before 10."""

from string import ascii_uppercase, digits
from typing import Any

from django.db.models import CharField, Expression, F, Func, Value
from django.db.models.functions import Length, NullIf


def by_number(field: str) -> list[Expression | F]:
    """Return an ordering by the digits that a number starts with. One that has none is last."""
    # Trimming is the one way to count those digits that SQLite and PostgreSQL share.
    rest = Func(F(field), Value(digits), function="LTRIM", output_field=CharField())
    return [NullIf(Length(field) - Length(rest), 0).asc(nulls_last=True), F(field)]


def rules_by_number() -> list[Any]:
    """Return an ordering of rules by exchange and number: 2.2, 2.10, 10.1, and then the unnumbered.

    An index on `Rule` has the same expressions, so a change to them needs a migration. They are
    written as SQL, since SQLite uses no index for an expression with parameters.
    """
    number = "UPPER(%(expressions)s)"
    first, rest = _split(number, digits)
    between, rest = _split(rest, f"{ascii_uppercase}.()-")
    rest = f"LTRIM({rest}, '0')"
    second, _ = _split(rest, digits)
    parts = (f"COALESCE(NULLIF(LENGTH({first}), 0), 99)", first, between, f"LENGTH({second})", rest)
    exchange, _ = _split("%(expressions)s", ascii_uppercase + digits)
    return [
        Func(F("key"), template=exchange, output_field=CharField()),
        F("unnumbered"),
        *(Func(F("number"), template=sql, output_field=CharField()) for sql in parts),
        F("key"),
    ]


def _split(text: str, characters: str) -> tuple[str, str]:
    """Return SQL for the start of a text that has only some characters, and for the rest."""
    rest = f"LTRIM({text}, '{characters}')"
    return f"SUBSTR({text}, 1, LENGTH({text}) - LENGTH({rest}))", rest
