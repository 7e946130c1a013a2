"""The listing job, and the check of what it stored. These run inside an installation."""

from datetime import date
from io import StringIO

from django.core.management import call_command

from benchmarks import market
from contracts.listings.queries import read_listing
from contracts.models import Product


def run(day: date) -> None:
    call_command("run_listings", "--through", str(day), stdout=StringIO())


def check(products: int, days: list[date], whole_line: bool = False) -> int:
    """Check each expiry, strike and listing date against `market`, and count the strikes."""
    return sum(
        _check_product(option, code, days)
        for option in market.options(products, whole_line)
        for code in option.product_codes
    )


def _check_product(option: market.Option, code: str, days: list[date]) -> int:
    product = Product.objects.get(key=f"{market.CODE}-{code}")
    stored = {
        month.entry.month: (
            month.entry.last_trade_date,
            [(strike.strike, strike.run.listed_on) for strike in month.strikes],
        )
        for month in read_listing(product, days[-1]).months
    }
    expiries = option.expiries(code, days[-1])
    expected = {
        name: (
            expiries[name].last_day,
            [(option.step * steps, day) for steps, day in sorted(strikes.items())],
        )
        for name, strikes in option.strikes(code, days).items()
    }
    assert stored == expected, f"{product.key} is listed wrongly on {days[-1]}."
    return sum(len(strikes) for _, strikes in stored.values())
