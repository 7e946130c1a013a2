"""An installation and a backup that release 0.1.0 made.

Beside the sample they hold an exchange action, a user with a sign-on subject, and two drafts: T-1
under `40.6( d )` and T-2 under `40.6(a), not 40.6(d)`.
"""

import json

import pytest

from tests.installed.installation import Installation
from tests.installed.test_backup import RELEASED, SILVER, unpack
from tests.marks import exhaustive

STATE = """
import json
from audit.models import Access
from filings.models import Filing
from rules.models import Exchange
print(json.dumps({
    "kinds": dict(Filing.objects.filter(number__startswith="T-").values_list("number", "kind")),
    "without_kind": Filing.history.filter(kind="").count(),
    "live": [exchange.code for exchange in Exchange.objects.all() if exchange.live_since],
    "identities": list(Access.objects.exclude(subject="").values_list("issuer", "subject")),
}))
"""
SEARCH = (
    "from django.utils.timezone import now; from search.finding import find; "
    "print(*(hit.shown.title for hit in find('116.03', lambda _: True, now()).hits))"
)
ISSUER = "https://id.example.com"
SIGN_ON = {
    "STRIKEBOOK_OIDC_ISSUER": ISSUER,
    "STRIKEBOOK_OIDC_CLIENT_ID": "id",
    "STRIKEBOOK_OIDC_CLIENT_SECRET": "secret",
}


def check_upgraded(site, digest):
    assert json.loads(site.python(STATE)) == {
        "kinds": {"T-1": "weekly", "T-2": "certification"},
        "without_kind": 0,
        "live": [],
        "identities": [[ISSUER, "subject-1"]],
    }
    site.run("go_live", "COMEX")
    assert "intact" in site.run("verify_audit", "--digest", digest)
    assert site.python(SILVER) == "61"
    assert "COMEX 11-200" in site.python(SEARCH)


@pytest.mark.parametrize("route", ["restore", *exhaustive("migrate")])
def test_it_stays_in_set_up_gains_what_is_new_and_can_go_live(tmp_path, route):
    old = unpack(RELEASED, tmp_path / "old").home
    if route == "migrate":
        site = Installation(old, **SIGN_ON)
        site.run("migrate")
    else:
        site = Installation(tmp_path / "new", **SIGN_ON)
        site.run("restore", old / "backup.zip")
        site.run("migrate")
    check_upgraded(site, (old / "digest").read_text())
