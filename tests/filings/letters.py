"""An invented filing, and ways to read it."""

from filings.importing.proposal import propose

OPENING = (
    'Commodity Exchange, Inc. ("COMEX" or "Exchange") certifies, under CFTC Regulation 40.6(a), '
    "the amendments below."
)
WHEN = "They are effective on Sunday, March 18, 2012 for trade date Monday, March 19, 2012."
LEGEND = "(Additions are underlined; deletions are struck through.)"


def letter(
    *rules, top="March 1, 2012", subject="Submission No. 12-060", opening=OPENING, when=WHEN
):
    parts = [top, "Office of the Secretariat", f"Re: {subject}", "Dear Secretary:", opening, when]
    parts += ["Sincerely,", "General Counsel", *([LEGEND, *rules] if rules else [])]
    return "\n\n".join(parts).encode()


def proposed(*rules, **parts):
    return propose(letter(*rules, **parts), "letter.md", {})
