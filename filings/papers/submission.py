"""What one letter submits: a filing, or every part of a joint filing."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from blackline.lines import split
from contracts.models import Future, Product
from engine.text import join_words
from filings.models import Filing, StandardParagraphs, Status, StoredFile
from filings.papers import parts
from filings.papers.blacklines import shown_amendments
from filings.papers.correspondent import Correspondent
from filings.part40 import kinds
from filings.part40.contents import CONTENTS, Contents
from filings.regulation.timing import filing_day, kind_of


@dataclass
class Submission:
    """A filing as its papers present it, with the other parts that share its letter."""

    filing: Filing
    today: date
    # Wording to try in place of the exchange's own, for a preview.
    trying: StandardParagraphs | None = None
    _reached: dict[int, list[Product | Future]] = field(default_factory=dict, init=False)

    @cached_property
    def filings(self) -> list[Filing]:
        return self.filing.sent_together()

    @property
    def lead(self) -> Filing:
        """The part that gives the letter its words, letterhead and standard paragraphs."""
        return self.filings[0]

    @property
    def is_joint(self) -> bool:
        return len(self.filings) > 1

    @property
    def has_several_products(self) -> bool:
        return sum(len(self.reached(filing)) for filing in self.filings) > 1

    @cached_property
    def day(self) -> date:
        return filing_day(self.lead, self.today)

    @cached_property
    def kind(self) -> kinds.Kind:
        return kind_of(self.lead, self.today) or kinds.CERTIFICATION

    @property
    def contents(self) -> Contents:
        """What the letter must say. A change under 40.6(e) has no letter, and so no contents."""
        return CONTENTS[self.kind]

    @property
    def is_sent(self) -> bool:
        return self.kind is not kinds.NO_NOTICE

    @cached_property
    def paragraphs(self) -> StandardParagraphs:
        if self.trying:
            return self.trying
        if self.lead.is_history:  # today's signatory, wording and portal were not used for it
            return StandardParagraphs(delivery="VIA ELECTRONIC FILING")
        return StandardParagraphs.of(self.lead.exchange)

    @cached_property
    def sender(self) -> Correspondent:
        """The exchanges as they write the letter."""
        return self.sender_for(self.filings)

    def sender_for(self, filings: list[Filing]) -> Correspondent:
        """Return the writer of a letter from some of the parts, with the values of its fields."""
        lead = self.lead
        values = parts.exchange_values([filing.exchange for filing in filings], self.day) | {
            "number": join_words(dict.fromkeys(map(parts.number_of, filings))),
            "subject": lead.subject,
            "regulation": self.kind.regulation,
            "citation": f"Regulation {self.kind.regulation}",
            "kind": self.kind.name,
            "effective_date": parts.long_date(lead.starts_on) if lead.starts_on else "",
            "trade_date": parts.long_date(lead.trade_date) if lead.trade_date else "",
            "products": ", ".join(
                parts.product_name(one) for filing in filings for one in self.reached(filing)
            ),
            "rules": ", ".join(label for filing in filings for label in rule_labels(filing)),
        }
        if self.is_sent:
            values |= {
                "citation": self.contents.citation,
                "kind": self.contents.title.lower(),
                "matter": f"{self._matter()} in this submission",
                "pending": self.contents.pending,
            }
        return Correspondent.of(self.paragraphs, values, lead.signatory, split(lead.contacts))

    def reached(self, filing: Filing) -> list[Product | Future]:
        """Return the products that one of the parts is about."""
        if filing.pk not in self._reached:
            self._reached[filing.pk] = parts.products_of(filing, self.today)
        return self._reached[filing.pk]

    def marks(self, *more: str) -> str:
        """Return the markings that its papers bear, such as DRAFT, followed by any others."""
        unready = any(part.status in {Status.DRAFT, Status.IN_REVIEW} for part in self.filings)
        marks = {
            "DRAFT": unready,
            "ONE PART OF A JOINT FILING: NOT FOR SENDING": self.filing.is_draft
            and self.filing.has_hidden_parts,
            "MADE FROM THE RECORD: NOT THE DOCUMENT THAT WAS SENT": self.filing.is_history,
        }
        return " \u00b7 ".join(filter(None, [*(m for m in marks if marks[m]), *more]))

    def _matter(self) -> str:
        if self.kind.is_for_products or self.kind is kinds.DELISTING:
            matter = self.contents.matter
            return matter if self.has_several_products else matter.replace("each", "the")
        if self.contents.act == "certifies" and any(
            part.recertifies or part.product_change for part in self.filings
        ):
            return "each product and each change"
        return self.contents.matter


def rule_labels(filing: Filing) -> list[str]:
    """Return the numbers of the rules that a filing changes, with any that it vacates."""
    shown = shown_amendments(filing)
    rules = [rule for a in shown for rule in (a.after.renumbered_from, a.rule) if rule]
    return list(dict.fromkeys(rule.label for rule in rules))


def attachments(filing: Filing) -> list[tuple[int, StoredFile]]:
    """Return a filing's attachments, each after the number by which its papers cite it."""
    return list(enumerate(filing.files.filter(role=StoredFile.Role.ATTACHMENT), 1))


def withholds(filing: Filing) -> bool:
    """Tell whether a filing has material that its public version leaves out."""
    return bool(filing.confidential_text.strip()) or any(
        file.confidential for _, file in attachments(filing)
    )
