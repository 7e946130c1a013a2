"""Saving a ledger as text, so that the daily run need not read every stored strike run."""

from collections.abc import Collection, Iterable
from datetime import date
from functools import lru_cache

from pydantic_core import from_json, to_json

from engine.actions import Action, Kind
from engine.expiry_name import ExpiryName, parse_underlying
from engine.ledger import Flag, Ledger, MonthState
from engine.months import OptionMonth
from engine.strike_set import StrikeSet

# A run writes the same few hundred days many thousands of times.
iso = lru_cache(maxsize=4096)(date.isoformat)


def months_with_removals(actions: Iterable[Action], on: date) -> set[ExpiryName]:
    """Return the months still live from which an action removes strikes.

    A removal applies to strikes by the day they were listed, which a checkpoint does not keep.
    """
    months = (action.month for action in actions if action.kind is Kind.REMOVED_STRIKE)
    return {month for month in months if month and month.latest_end >= on}


def dump(ledger: Ledger, on: date, without: Collection[ExpiryName] = ()) -> str:
    """Return as JSON the ledger's months and strikes on `on`, without months long expired.

    The months in `without` get null for their strikes.
    """
    ledger.open(on)
    rows = [
        (
            str(month),
            str(state.option.underlying),
            iso(state.option.last_trade_date),
            iso(state.since),
            state.flag,
            state.detail,
            state.version_id,
            None if month in without else ledger.strikes[month].spans,
        )
        for month, state in ledger.months.items()
        if month.latest_end >= on
    ]
    return to_json(rows).decode()


def load(text: str, on: date) -> Ledger:
    """Rebuild a ledger from the text that `dump` wrote, without months long expired by `on`.

    A month whose strikes were left out has no entry in the ledger's `strikes`.
    """
    ledger = Ledger()
    for name, future, expiry, since, flag, detail, version_id, spans in from_json(text):
        option = _option(name, future, expiry)
        if (month := option.month).latest_end >= on:
            ledger.months[month] = MonthState(
                date.fromisoformat(since), option, flag and Flag(flag), detail, version_id
            )
            if spans is not None:
                ledger.strikes[month] = StrikeSet((), spans)
    return ledger


# An exchange's products have a few hundred expiries between them.
@lru_cache(maxsize=4096)
def _option(name: str, future: str, expiry: str) -> OptionMonth:
    return OptionMonth(ExpiryName.parse(name), parse_underlying(future), date.fromisoformat(expiry))
