import pytest

from blackline import excerpts
from blackline.read import read

A, B, C = (
    "(a) Strikes are listed at $.05 intervals. They stay until expiry.",
    "(b) The Board may add strikes by resolution.",
    "(c) No strike is listed below zero.",
)


def applied(*quoted, marks_lost=False):
    lines = read("\n\n".join(quoted).encode(), "a.txt").lines
    return excerpts.apply(f"{A}\n\n{B}\n\n{C}", lines, marks_lost)


@pytest.mark.parametrize(
    ("quoted", "expected"),
    [
        ([B.replace("add", "<s>add</s><u>list</u>")], [A, B.replace("add", "list"), C]),
        (
            ["(a) Strikes are listed at <s>$.05</s><u>$.25</u> intervals. * * *"],
            [A.replace(".05", ".25"), B, C],
        ),
        ([f"<s>{B}</s>"], [A, C]),
        (
            ["[(a) to (c) remain unchanged.]", "<u>(d) Fees apply.</u>"],
            [A, B, C, "(d) Fees apply."],
        ),
        ([A, "<u>Fees apply.</u>", "* * *"], [A, "Fees apply.", B, C]),
    ],
)
def test_an_excerpt_changes_only_what_it_marks(quoted, expected):
    assert applied(*quoted).text.split("\n\n") == expected


def test_an_unmarked_difference_is_reported_and_is_no_amendment():
    result = applied(B.replace("Board", "Exchange"))
    assert B in result.text
    assert [(line.before, line.after) for line in result.differences] == [
        (B, B.replace("Board", "Exchange"))
    ]


def test_lost_additions_are_recovered_from_the_record():
    printed = A.replace("Strikes", "For three months, sStrikes"), "(b) Fees apply.", f"(cb){B[3:]}"
    assert applied(*printed, marks_lost=True).text.split("\n\n")[:3] == [
        A.replace("Strikes", "For three months, strikes"),
        "(b) Fees apply.",
        f"(c){B[3:]}",
    ]
