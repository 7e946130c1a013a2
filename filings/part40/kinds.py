"""The kinds of filing, and the dates on which the regulation itself changed."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Literal

from engine.errors import Refusal
from engine.prose import listed

# Inferred from the CFTC's register. Before it, there was no review, analysis or web posting.
TEN_DAYS_FROM = date(2011, 7, 16)
AMENDED_2024 = date(2024, 12, 9)

Timing = Literal["ten days", "day before", "45 days", "on filing", "emergency", "weekly"]


@dataclass(frozen=True, slots=True)
class Kind:
    regulation: str
    name: str
    timing: Timing

    def __str__(self) -> str:
        return f"{self.regulation} {self.name}"


WEEKLY = Kind("40.6(d)", "weekly notice", "weekly")
DELISTING = Kind("40.6(a)", "delisting with no open interest", "on filing")
EMERGENCY = Kind("40.6(a)(6)", "emergency rule", "emergency")
NEW_PRODUCT = Kind("40.2", "product certification", "day before")
CERTIFICATION = Kind("40.6(a)", "rule certification", "ten days")
PRODUCT_APPROVAL = Kind("40.3", "request for product approval", "45 days")
RULE_APPROVAL = Kind("40.5", "request for rule approval", "45 days")
AGRICULTURAL = Kind("40.4", "request to approve an agricultural change", "45 days")
KINDS = (
    CERTIFICATION,
    DELISTING,
    EMERGENCY,
    WEEKLY,
    NEW_PRODUCT,
    PRODUCT_APPROVAL,
    RULE_APPROVAL,
    AGRICULTURAL,
)
# The most exact citation first. 40.4(b)(5) certifies that an agricultural change is not material.
_CITED = {
    "40.6(a)(6)": EMERGENCY,
    "40.6(d)": WEEKLY,
    "40.6(a)": CERTIFICATION,
    "40.4(b)(5)": CERTIFICATION,
    "40.2": NEW_PRODUCT,
    "40.3": PRODUCT_APPROVAL,
    "40.4": AGRICULTURAL,
    "40.5": RULE_APPROVAL,
}

CORE_PRINCIPLES = {
    1: "Designation as contract market",
    2: "Compliance with rules",
    3: "Contracts not readily subject to manipulation",
    4: "Prevention of market disruption",
    5: "Position limitations or accountability",
    6: "Emergency authority",
    7: "Availability of general information",
    8: "Daily publication of trading information",
    9: "Execution of transactions",
    10: "Trade information",
    11: "Financial integrity of transactions",
    12: "Protection of markets and market participants",
    13: "Disciplinary procedures",
    14: "Dispute resolution",
    15: "Governance fitness standards",
    16: "Conflicts of interest",
    17: "Composition of governing boards",
    18: "Recordkeeping",
    19: "Antitrust considerations",
    20: "System safeguards",
    21: "Financial resources",
    22: "Diversity of board of directors",
    23: "Securities and Exchange Commission",
}


class UnknownRegulation(Refusal):
    code = "unknown_regulation"


def kind_of(regulation: str, delisting: bool = False) -> Kind:
    """From a citation as letters give it, such as '40.6', '§ 40.2(a)' or '40.6(a), delisting'."""
    found = re.search(r"(?<![\d.])40\.\d+(?:\(\w+\))*", "".join(regulation.lower().split()))
    cited = "40.6(a)" if found and found[0] == "40.6" else found[0] if found else ""
    for start, kind in _CITED.items():
        if cited == start or cited.startswith(f"{start}("):
            delisting = delisting or "delist" in regulation.lower()
            return DELISTING if delisting and kind is CERTIFICATION else kind
    known = listed(sorted({kind.regulation for kind in KINDS}), "or")
    raise UnknownRegulation(f"No deadline is known for '{regulation}'. Cite {known}.")
