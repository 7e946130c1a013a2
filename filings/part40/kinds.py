"""The kinds of filing, and the dates on which the regulation itself changed."""

import unicodedata
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Literal

from engine.errors import Refusal
from engine.text import join_words
from filings.part40.citations import citations, rules_out

# Inferred from the CFTC's register. Before it, there was no review, analysis or web posting.
TEN_DAYS_FROM = date(2011, 7, 16)
AMENDED_2024 = date(2024, 12, 9)

Timing = Literal[
    "ten days", "day before", "45 days", "on filing", "emergency", "weekly", "no notice"
]


@dataclass(frozen=True, slots=True)
class Kind:
    """A kind of filing under Part 40, such as a 40.6(a) rule certification."""

    regulation: str
    name: str
    timing: Timing
    # The value that a filing stores as its `kind`.
    code: str = field(default="", compare=False)
    # The words that the regulation asks such a filing to bear.
    label: str = field(default="", compare=False)

    def __str__(self) -> str:
        return f"{self.regulation} {self.name}"

    @property
    def is_reviewed(self) -> bool:
        return self.timing in {"ten days", "emergency", "45 days"}

    @property
    def is_submitted(self) -> bool:
        """Whether this kind is sent to the CFTC as a filing of its own.

        A change that goes in a weekly notice, or that needs no notice, is not.
        """
        return self.timing not in {"weekly", "no notice"}

    @property
    def is_for_products(self) -> bool:
        return self in (NEW_PRODUCT, PRODUCT_APPROVAL)


WEEKLY = Kind("40.6(d)", "weekly notice", "weekly", "weekly")
NO_NOTICE = Kind("40.6(e)", "change without notice", "no notice", "no_notice")
DELISTING = Kind("40.6(a)", "delisting with no open interest", "on filing", "delisting")
EMERGENCY = Kind(
    "40.6(a)(6)", "emergency rule", "emergency", "emergency", "Emergency Rule Certification"
)
NEW_PRODUCT = Kind("40.2", "product certification", "day before", "new_product")
CERTIFICATION = Kind("40.6(a)", "rule certification", "ten days", "certification")
PRODUCT_APPROVAL = Kind("40.3", "request for product approval", "45 days", "product_approval")
RULE_APPROVAL = Kind("40.5", "request for rule approval", "45 days", "rule_approval")
AGRICULTURAL = Kind(
    "40.4", "request to approve an agricultural change", "45 days", "agricultural_approval"
)
EXEMPT_AGRICULTURAL = Kind(
    "40.4(b)", "certification of an exempt agricultural change", "ten days", "agricultural_exempt"
)
NON_MATERIAL = Kind(
    "40.4(b)(5)",
    "certification of a non-material agricultural change",
    "ten days",
    "agricultural_non_material",
    "Non-Material Agricultural Rule Change",
)
# The kinds that reach the CFTC. Keep the order: the calculator's URL names a kind by its index.
KINDS = (
    CERTIFICATION,
    DELISTING,
    EMERGENCY,
    WEEKLY,
    NEW_PRODUCT,
    PRODUCT_APPROVAL,
    RULE_APPROVAL,
    AGRICULTURAL,
    EXEMPT_AGRICULTURAL,
    NON_MATERIAL,
)
ALL_KINDS = (*KINDS, NO_NOTICE)
BY_CODE = {kind.code: kind for kind in ALL_KINDS}

# The kind for each citation. The longest citation that matches decides.
_CITED = {
    "40.2": NEW_PRODUCT,
    "40.3": PRODUCT_APPROVAL,
    "40.4": AGRICULTURAL,
    "40.4(b)": EXEMPT_AGRICULTURAL,  # (3) and (4): trading hours, and binding orders
    "40.4(b)(1)": WEEKLY,
    "40.4(b)(2)": NO_NOTICE,
    "40.4(b)(5)": NON_MATERIAL,
    "40.5": RULE_APPROVAL,
    "40.6(a)": CERTIFICATION,
    "40.6(a)(6)": EMERGENCY,
    "40.6(a)(6)(ii)": CERTIFICATION,  # standards for responding to a future emergency
    "40.6(a)(9)": DELISTING,
    "40.6(d)": WEEKLY,
    "40.6(d)(3)": NO_NOTICE,  # the number of 40.6(e) before the 2024 amendments
    "40.6(e)": NO_NOTICE,
}
# The 2024 amendments also swapped the two paragraphs on emergencies.
_CITED_BEFORE_2024 = _CITED | {"40.6(a)(6)(i)": CERTIFICATION, "40.6(a)(6)(ii)": EMERGENCY}
# For each kind, the other kinds that one filing may cite alongside it without ambiguity.
_CITED_WITH = {
    EMERGENCY: {CERTIFICATION},
    DELISTING: {CERTIFICATION},
    AGRICULTURAL: {RULE_APPROVAL},
    EXEMPT_AGRICULTURAL: {CERTIFICATION},
    NON_MATERIAL: {CERTIFICATION, EXEMPT_AGRICULTURAL},
    WEEKLY: {EXEMPT_AGRICULTURAL},
    NO_NOTICE: {EXEMPT_AGRICULTURAL},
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


def kind_of(regulation: str, delisting: bool = False, on: date | None = None) -> Kind:
    """Return the kind of filing that a citation names, or refuse if it names none.

    The citation may be written as in a letter: '40.6', '§ 40.2(a)' or '40.6(a), delisting'.
    """
    if not (cited := kinds_cited(regulation, on)):
        known = join_words(sorted({kind.regulation for kind in ALL_KINDS}), "or")
        raise UnknownRegulation(f"No deadline is known for '{regulation}'. Cite {known}.")
    before, said, _ = regulation.lower().partition("delist")
    delisting = delisting or bool(said and not rules_out(before))
    return DELISTING if delisting and cited[0] is CERTIFICATION else cited[0]


def kinds_cited(regulation: str, on: date | None = None) -> list[Kind]:
    """Return the kinds that a citation names, as Part 40 was numbered on `on` (by default, now).

    The first kind governs. There are more only if the citation names kinds that cannot be one
    filing.
    """
    return list(_kinds_cited(regulation, bool(on and on < AMENDED_2024)))


@lru_cache(maxsize=256)  # every save of a filing asks, and most cite the same few paragraphs
def _kinds_cited(regulation: str, before_2024: bool) -> list[Kind]:
    table = _CITED_BEFORE_2024 if before_2024 else _CITED
    # Pasted text brings full-width brackets, odd spaces and invisible marks.
    plain = (
        c for c in unicodedata.normalize("NFKC", regulation) if unicodedata.category(c) != "Cf"
    )
    texts = (found.text for found in citations(" ".join("".join(plain).split())))
    cited = {text: kind for text in texts if (kind := _look_up(text, table))}
    exact = [
        kind
        for text, kind in cited.items()
        if not any(other.startswith(f"{text}(") and cited[other] != kind for other in cited)
    ]
    implied = {other for kind in exact for other in _CITED_WITH.get(kind, ())}
    return [kind for kind in dict.fromkeys(exact) if kind not in implied]


def code_of(regulation: str, on: date | None = None) -> str:
    """Return the code that a filing stores as its kind, or "" if the citation names no kind.

    A delisting is stored as a certification, because the products' open interest decides whether it
    is effective on filing, and the wording of the citation does not.
    """
    cited = (CERTIFICATION if kind is DELISTING else kind for kind in kinds_cited(regulation, on))
    return next((kind.code for kind in cited), "")


def doubt_about(regulation: str, on: date | None = None) -> str:
    """Return a warning if a citation can be read in two ways, and otherwise ""."""
    cited = kinds_cited(regulation, on)
    if len(cited) > 1:
        return f"It cites {join_words(f'a {kind}' for kind in cited)}, and is read as the first."
    if cited != kinds_cited(regulation):
        return (
            f"Paragraphs (i) and (ii) of 40.6(a)(6) changed places on {AMENDED_2024}, and this is "
            "read as they stood before."
        )
    return ""


def _look_up(citation: str, table: dict[str, Kind]) -> Kind | None:
    if citation == "40.6":
        return CERTIFICATION
    starts = [start for start in table if f"{citation}(".startswith(f"{start}(")]
    return table[max(starts, key=len)] if starts else None
