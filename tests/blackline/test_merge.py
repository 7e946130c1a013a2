from hypothesis import given
from hypothesis import strategies as st

from blackline.merge import Conflict, merge

texts = st.lists(st.sampled_from(["ten ", "strikes ", "$.05 ", "End. ", "\n\n", "(a) "])).map(
    "".join
)


@given(texts, texts)
def test_a_change_on_one_side_or_the_same_on_both_is_kept(base, changed):
    for sides in ((changed, base), (base, changed), (changed, changed)):
        assert merge(base, *sides) == (changed, [])


def test_changes_to_neighbouring_words_conflict():
    base = "List the nearest twenty (20) consecutive months."
    ours, theirs = base.replace("twenty", "thirty"), base.replace("20", "25")
    assert merge(base, ours, theirs)[1] == [Conflict("twenty (20)", "thirty (20)", "twenty (25)")]
