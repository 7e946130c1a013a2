from hypothesis import given
from hypothesis import strategies as st

from blackline import accept, compare, reject, tokens
from blackline.align import likeness, pair
from blackline.html import to_html

PIECES = [
    "the",
    "strike",
    "$.05",
    "$.25",
    "(a)",
    "(b)",
    " ",
    " ",
    "  ",
    "\n",
    "\n\n",
    ".",
    ";",
    "é",
]
texts = st.lists(st.sampled_from(PIECES), max_size=60).map("".join) | st.text(max_size=40)


def marked(old, new):
    marks = {"keep": "{}", "add": "[+{}]", "delete": "[-{}]"}
    return "".join(marks[change.op].format(change.text) for change in compare(old, new))


@given(texts, texts)
def test_rejecting_gives_the_old_text_and_accepting_the_new(old, new):
    changes = compare(old, new)

    assert (reject(changes), accept(changes)) == (old, new)
    assert all(change.text for change in changes)


@given(texts)
def test_a_text_compared_with_itself_has_no_change(text):
    assert {change.op for change in compare(text, text)} <= {"keep"}


def test_an_amount_is_replaced_whole():
    assert marked("steps of $.05 each", "steps of $.25 each") == "steps of [-$.05][+$.25] each"


def test_a_word_is_replaced_whole():
    assert marked("strike prices", "Strike price") == "[-strike prices][+Strike price]"


def test_a_new_paragraph_changes_only_the_letters_of_later_ones():
    old = "(a) Strikes are listed daily.\n(b) The Board may add more strikes."
    new = (
        "(a) Strikes are listed daily.\n(b) Far months differ.\n(c) The Board may add more strikes."
    )

    assert marked(old, new) == (
        "(a) Strikes are listed daily.\n"
        "[+(b) Far months differ.\n][-(b)][+(c)] The Board may add more strikes."
    )


def test_markup_in_a_rule_stays_text():
    assert to_html(compare("a <b>", "a <script>")) == "a &lt;<del>b</del><ins>script</ins>&gt;"


def test_a_rewritten_sentence_is_one_deletion_and_one_addition():
    old = "Strikes stay. The Board may add a strike at the request of a member. Fees apply."
    new = "Strikes stay. Far months of the cycle open on a Monday. Fees apply."

    assert marked(old, new) == (
        "Strikes stay. [-The Board may add a strike at the request of a member]"
        "[+Far months of the cycle open on a Monday]. Fees apply."
    )


def test_a_changed_cell_is_marked_in_its_cell():
    assert marked("Gold\t5\t5\nTin\t1\t1", "Gold\t5\t10\nTin\t1\t1") == (
        "Gold\t5\t[-5][+10]\nTin\t1\t1"
    )


@given(texts)
def test_words_and_sentences_join_up_to_the_text(text):
    for cut in (tokens.words, tokens.spaced_words, tokens.sentences):
        assert "".join(cut(text)) == text


def test_pieces_are_paired_however_far_they_have_shifted():
    def pieces(name):
        return [f"{name}{n} {name}{n}a {name}{n}b" for n in range(20)]

    old = pieces("gone") + pieces("kept")
    new = [f"{piece} too" for piece in pieces("kept")] + pieces("new")

    assert list(filter(all, pair(old, new, 0.4))) == list(zip(old[20:], new[:20], strict=True))


def test_the_likeness_of_long_texts_is_exact_whether_few_or_many_words_differ():
    old = [f"w{n}" for n in range(3000)]

    for step in (100, 4):
        new = ["other" if n % step == 0 else word for n, word in enumerate(old)]
        assert likeness(" ".join(old), " ".join(new)) == (3000 - 3000 // step) / 3000
