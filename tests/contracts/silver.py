"""Silver around filing 11-200, which most listing tests start from."""

from tests.helpers import answer, settle, strikes

SILVER = ["2011-07", "2011-09", "2011-12", "2012-03", "2012-05"]
SILVER += [f"{year}-{month}" for year in range(2012, 2017) for month in ("07", "12")]
BEFORE = strikes("34.75 to 36.75 by 0.05")
FAR = strikes("31.25 to 33.50 by 0.25", "33.70 to 37.70 by 0.10", "37.75 to 40.00 by 0.25")


def silver(on, price="35.739", months=SILVER):
    return settle(on, "SI", price, months)


def month_on(api, on, month):
    return ask(api, "listing", on=on, month=month)["months"][0]


def ask(api, route, status=200, key="COMEX-SO", **query):
    return answer(api.get(f"/api/v1/products/{key}/{route}/", query), status)
