"""A request for each route and admin page that can change rule text, terms or listings."""

from contracts.models import Future, Product
from rules.models import (
    Exchange,
    Holiday,
)
from tests.filings.live import baseline
from tests.filings.rye import RULES as RYE
from tests.filings.rye import import_rye
from tests.helpers import answer, day, draft, product, step

RULES = b"Rule 115.09. Conduct\n\nMembers shall behave."
RULEBOOK = b"""format: 1
exchange: {code: COMEX, name: "Commodity Exchange, Inc.", time_zone: America/Chicago}
"""
HOLIDAY = {"date": "2020-04-28", "name": "A closure"}
YEARS = {"market": "XNYS", "first_year": 2061, "last_year": 2061}
CALENDAR = {"name": "Tokyo", "complete_from": "2020-01-01", "complete_through": "2020-12-31"}
COUNTRY = {"place": "JP", "first_year": 2020, "last_year": 2021}
READING_ = {"place": "115.01", "fault": "Silent", "choice": "Loud", "reason": "Custom"}
STRIKE = {"month": "2020-06", "starts_on": "2020-03-17", "reason": "Asked for"}
COPY = {"code": "OGM", "name": "Mini", "chapter": "199", "trade_date": "2020-04-01"}


def make_targets(api):
    """Make the records that the changes act on, and return their ids."""
    withheld = {"product": "COMEX-OG", "kind": "month_not_listed", "rule": "COMEX-115.02"}
    version = baseline("COMEX-115.01")
    Product.objects.create(
        chapter=version.rule.chapter, code="OGX", name="Spare", future=product("COMEX-OG").future
    )
    approval = draft("COMEX-115.05", "2020-03-10", "Reworded.", number="T-2")
    approval.regulation = "40.5"
    approval.save()
    stayed = step("record", draft("COMEX-116.05", "2020-03-16", "Reworded.", number="T-3"))
    import_rye(confirm_sure=True)
    import_rye([line.replace("172", "173").replace("RYO", "RYW") for line in RYE])
    london = Exchange.by_code("COMEX").calendars.create(**CALENDAR | {"name": "London"})
    return {
        "exchange": Exchange.by_code("COMEX").pk,
        "namedcalendar": london.pk,
        "calendardate": london.dates.create(date="2020-04-13", name="Easter Monday").pk,
        "holiday": Holiday.objects.get(exchange__code="COMEX", date="2020-04-10").pk,
        "chapter": version.rule.chapter_id,
        "rule": version.rule_id,
        "ruleversion": version.pk,
        "reading": answer(api.post("/api/v1/readings/", READING_ | {"version": version.pk}), 201)[
            "id"
        ],
        "future": Future.objects.get(key="COMEX-GC").pk,
        "product": product("COMEX-OGX").pk,
        "exchangeaction": answer(api.post("/api/v1/actions/", withheld | STRIKE), 201)["id"],
        "draft": draft("COMEX-115.04", "2020-03-02", "Reworded.").pk,
        "built_on": baseline("COMEX-116.03").pk,
        "in_effect": step("record", approval).pk,
        "stayed": step("stay", stayed, on=day("2020-03-13")).pk,
    }


def over_rest(ids):
    """Each change as its route's name, method, path and body."""
    edits = {
        "exchange": ("exchanges/COMEX", {"lists_next_day_at": "18:00"}),
        "holiday": (f"holidays/{ids['holiday']}", {"date": "2020-04-09"}),
        "namedcalendar": (f"calendars/{ids['namedcalendar']}", {"complete_through": "2021-12-31"}),
        "calendardate": (f"calendar-dates/{ids['calendardate']}", {"date": "2020-04-14"}),
        "chapter": ("chapters/COMEX-115", {"title": "Other"}),
        "rule": ("rules/COMEX-115.01", {"title": "Other"}),
        "ruleversion": (f"versions/{ids['ruleversion']}", {"text": "Other."}),
        "reading": (f"readings/{ids['reading']}", {"choice": "Other"}),
        "future": ("futures/COMEX-GC", {"hold_factor": "9"}),
        "product": ("products/COMEX-OGX", {"agricultural": True}),
        "exchangeaction": (f"actions/{ids['exchangeaction']}", {"month": "2020-08"}),
    }
    for name, (path, body) in edits.items():
        yield f"{name}-detail", "patch", path, body
        yield f"{name}-detail", "put", path, body
        if name not in {"exchange", "chapter", "rule", "future"}:
            yield f"{name}-detail", "delete", path, {}
    action = {"product": "COMEX-SO", "kind": "extra_month", "rule": "COMEX-116.02"}
    new = {
        "holiday": ("holidays", HOLIDAY | {"exchange": "COMEX"}),
        "namedcalendar": ("calendars", CALENDAR | {"exchange": "COMEX"}),
        "calendardate": ("calendar-dates", HOLIDAY | {"calendar": ids["namedcalendar"]}),
        "ruleversion": (
            "versions",
            {"rule": "COMEX-115.01", "trade_date": "2019-01-02", "text": "A."},
        ),
        "reading": ("readings", READING_ | {"version": ids["ruleversion"], "place": "Other"}),
        "product": ("products", COPY | {"chapter": "COMEX-115", "future": "COMEX-GC"}),
        "exchangeaction": ("actions", action | STRIKE | {"month": "2020-10"}),
    }
    yield from ((f"{name}-list", "post", path, body) for name, (path, body) in new.items())
    yield "exchange-fill-holidays", "post", "exchanges/COMEX/fill-holidays", YEARS
    yield "namedcalendar-fill", "post", f"calendars/{ids['namedcalendar']}/fill", COUNTRY
    yield "exchange-load", "post", "exchanges/load", {"file": (RULEBOOK, "a.yaml")}
    rules = {"file": (RULES, "a.txt"), "exchange": "COMEX", "trade_date": "2020-01-02"}
    yield "chapter-upload", "post", "chapters/import", rules
    yield "product-copy", "post", "products/COMEX-OG/copy", COPY | {"future": "COMEX-GC"}
    rye, months = "chapter-proposals/COMEX-172", {"like": {"months": "COMEX-HX"}}
    yield "chapter-proposals-product", "post", f"{rye}/product", {"future_code": "RY"}
    yield "chapter-proposals-assume", "post", f"{rye}/assume", months
    sure = "chapter-proposals/confirm-sure"
    yield "chapter-proposals-confirm-sure", "post", sure, {"exchange": "COMEX"}
    corrected = f"versions/{ids['built_on']}/correct-terms"
    yield "ruleversion-correct-terms", "post", corrected, {"terms": {}}
    yield "ruleversion-confirm", "post", f"versions/{ids['ruleversion']}/confirm", {"terms": {}}
    ending = {"ends_on": "2020-04-01"}
    yield "exchangeaction-end", "post", f"actions/{ids['exchangeaction']}/end", ending
    for name, (filing, body) in steps(ids).items():
        yield f"filing-{name}-step", "post", f"filings/{filing}/{name}", body


def steps(ids):
    later = {"trade_date": "2020-07-01"}
    in_effect = {name: (ids["in_effect"], {}) for name in ("stay", "object", "withdraw")}
    moved = dict.fromkeys(("move", "extend"), (ids["in_effect"], later))
    return {"record": (ids["draft"], {}), "lift": (ids["stayed"], {}), **in_effect, **moved}


def in_the_admin(ids):
    """Each change as its page's name, its path, and what is typed over the form as it opens."""
    apps = dict.fromkeys(("future", "product", "exchangeaction"), "contracts")

    def path(name, rest):
        return f"/admin/{apps.get(name, 'rules')}/{name}/{rest}"

    edits = {
        "exchange": {"lists_next_day_at": "18:00"},
        "holiday": {"name": "Other"},
        "namedcalendar": {"complete_through": "2021-12-31"},
        "calendardate": {"name": "Other"},
        "chapter": {"title": "Other"},
        "rule": {"title": "Other"},
        "ruleversion": {"text": f"{baseline('COMEX-115.01').text} See also the Bylaws."},
        "reading": {"choice": "Other"},
        "future": {"hold_factor": "9"},
        "product": {"agricultural": "on"},
        "exchangeaction": {"month": "2020-08"},
    }
    for name, typed in edits.items():
        yield f"{name}_change", path(name, f"{ids[name]}/change/"), typed
        if name not in {"exchange", "chapter", "rule", "future"}:
            yield f"{name}_delete", path(name, f"{ids[name]}/delete/"), {}
            chosen = {"action": "delete_selected", "_selected_action": ids[name], "post": "yes"}
            yield f"{name}_changelist", path(name, ""), chosen
    shown = {"shown": "COMEX 2020-04-28", "exchange": ids["exchange"]}
    yield "holiday_add", path("holiday", "add/"), HOLIDAY | shown
    calendar = ids["namedcalendar"]
    yield (
        "namedcalendar_add",
        path("namedcalendar", "add/"),
        CALENDAR | {"exchange": ids["exchange"]},
    )
    yield "namedcalendar_fill", path("namedcalendar", f"{calendar}/fill/"), COUNTRY
    yield "calendardate_add", path("calendardate", "add/"), HOLIDAY | {"calendar": calendar}
    version = {"rule": ids["rule"], "trade_date": "2019-01-02", "text": "A."}
    yield "ruleversion_add", path("ruleversion", "add/"), version
    confirming = path("ruleversion", f"{ids['ruleversion']}/confirm/")
    yield "ruleversion_confirm", confirming, {"terms": "{}"}
    reading = READING_ | {"version": ids["ruleversion"], "place": "Other"}
    yield "reading_add", path("reading", "add/"), reading
    future = {"future": ids["future"]}
    yield "product_add", path("product", "add/"), COPY | future | {"chapter": ids["chapter"]}
    yield "product_copy", path("product", f"{ids['product']}/copy/"), COPY | future
    month = STRIKE | {"month": "2024-11", "rule": ids["rule"]}
    kind = f"add/?product={ids['product']}&kind=extra_month"
    yield "exchangeaction_add", path("exchangeaction", kind), month
    ending = {"last_day": "2020-04-01", "reason": "Over"}
    yield "exchangeaction_end", path("exchangeaction", f"{ids['exchangeaction']}/end/"), ending
    yield "exchange_fill", path("exchange", f"{ids['exchange']}/fill-holidays/"), YEARS
    rules = {"file": (RULES, "a.txt"), "exchange": ids["exchange"], "trade_date": "2020-01-02"}
    yield "rule_import", path("rule", "import/"), rules
    yield "filing_proposals", f"/admin/filings/filing/proposals/{ids['exchange']}/", {}
    correction = {"terms.strikes.schedules.0.band.each_side": "21", "reason": "Why"}
    page = f"/admin/filings/changerequest/correct-terms/{ids['built_on']}/"
    yield "changerequest_correct_terms", page, correction
    yield "rulebook-load", "/admin/rulebooks/load/", {"file": (RULEBOOK, "a.yaml")}
    for name, (filing, body) in steps(ids).items():
        yield f"filing_{name}", f"/admin/filings/filing/{filing}/{name}/", body | {"reason": "Why"}
