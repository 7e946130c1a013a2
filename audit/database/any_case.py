"""Matching text in any case on SQLite, whose LIKE knows the cases of only A to Z."""

from typing import Any

from django.db.models.lookups import IContains


class ContainsInAnyCase(IContains):
    """The `icontains` lookup, with which CAFÉ finds Café on SQLite as it does on PostgreSQL."""

    def as_sqlite(self, compiler: Any, connection: Any) -> Any:
        if not isinstance(self.rhs, str) or self.rhs.isascii():
            return self.as_sql(compiler, connection)
        column, params = compiler.compile(self.lhs)
        return f"{column} GLOB %s", (*params, f"*{''.join(map(_any_case, self.rhs))}*")


def _any_case(character: str) -> str:
    """Return the GLOB pattern that matches one character, in either case."""
    # The capital of ß is two letters, which a set of characters cannot hold.
    cases = {one for one in (character, character.lower(), character.upper()) if len(one) == 1}
    return f"[{''.join(sorted(cases))}]" if len(cases) > 1 or character in "*?[" else character
