import re

from django.apps import apps
from django.urls import URLResolver, get_resolver

from tests.filings.drafts import rule


def patterns(resolver=None, prefix=""):
    for entry in (resolver or get_resolver()).url_patterns:
        text = prefix + str(entry.pattern).lstrip("^").rstrip("$")
        if isinstance(entry, URLResolver):
            yield from patterns(entry, text)
        elif entry.name or "healthz" in text:
            yield text, entry


def routes():
    """Each with the newest record of its kind, which is a secret one wherever there is one."""
    silver = rule("116.03")
    for text, entry in patterns():
        view = getattr(entry.callback, "cls", None)
        model = getattr(getattr(view, "queryset", None), "model", None)
        if found := re.match(r"admin/(\w+)/(\w+)/", text):
            model = apps.all_models[found[1]].get(found[2])
        record = model and model._base_manager.order_by("pk").last()
        values = {
            "key": "COMEX-SO"
            if re.search("products|listings", text)
            else getattr(record, "key", ""),
            "code": "COMEX",
            "rule_id": silver.pk,
            "exchange_id": silver.exchange.pk,
            "day": "2020-03-16",
            "app_label": "filings",
        }
        url = re.sub(
            r"\(\?P<(\w+)>[^)]*\)|<(?:\w+:)?(\w+)>",
            lambda m, v=values, r=record: str(v.get(m[1] or m[2], getattr(r, "pk", 1))),
            text,
        )
        if not re.match("admin/(logout|r/|password_change)|sso|calendar/", url):
            yield f"/{url}", entry
