"""A short letter, to write on the templates of letterheads.py."""

from datetime import UTC, datetime

from blackline.paper import (
    Letterhead,
    Paper,
    Part,
    Stack,
    paragraphs,
)
from blackline.template import read_template
from blackline.write.paper_word import to_word
from tests.blackline.letterheads import (
    saved,
)

AT = datetime(2020, 3, 16, tzinfo=UTC)
VALUES = {"date": "March 16", "number": "20-1", "subject": "Oats", "signatory": "General Counsel"}
VALUES |= {"trade_date": "April 6", "contacts": "Legal\nCompliance"}
OWN_LETTER = [
    Stack(["March 16"], piece="date"),
    Stack(["VIA PORTAL"], piece="delivery"),
    Stack(["Secretary", "Commodity Futures Trading Commission"], piece="addressee"),
    Stack(["Re: Certification. Oats", "Submission 20-1"], piece="re_line"),
    Stack(["Dear Secretary:"], piece="salutation"),
    *paragraphs("It amends {{ number }}.\nIt certifies."),
    Stack(["Sincerely,"], piece="closing"),
    Stack(["/s/ General Counsel"], piece="signature"),
    Stack(["Enclosed: Exhibit A"]),
]
ONLY_LETTER = Paper("20-1", Letterhead("PRX"), [Part("", OWN_LETTER, True)], fields=VALUES)


def written(template, paper=ONLY_LETTER):
    data = template if isinstance(template, bytes) else saved(template)
    return to_word(paper, AT, read_template(data, VALUES))
