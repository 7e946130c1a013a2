"""The CFTC's business days, which follow federal holidays and not the exchange's."""

from datetime import date, datetime, time
from functools import cache
from zoneinfo import ZoneInfo

import holidays

from engine.business_days import Calendar

WASHINGTON = ZoneInfo("America/New_York")
OPENS, CLOSES = time(8, 15), time(16, 45)
_YEARS = range(1975, 2100)


@cache
def cftc_calendar() -> Calendar:
    # The default category. The register counts one-off federal closures as business days.
    closed = dict(holidays.country_holidays("US", years=_YEARS, language="en_US"))
    return Calendar("The CFTC", closed, date(_YEARS[0], 1, 1), date(_YEARS[-1], 12, 31))


def washington_date(moment: datetime) -> date:
    return moment.astimezone(WASHINGTON).date()
