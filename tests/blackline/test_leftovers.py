"""Telling a template's last sentences from a typed signer."""

import pytest

from blackline.files import Unreadable
from blackline.template import read_template
from tests.blackline.letterheads import letterhead, saved


def with_line_above_signature(line):
    template = letterhead("{{ body }}", line, "{{ signature }}")
    return read_template(saved(template), ["contacts", "exchange_name"])


@pytest.mark.parametrize("line", ["Ask {{ contacts }}", "Questions go to {{ contacts }}"])
def test_a_sentence_with_a_field_is_no_signer(line):
    assert "contacts" in with_line_above_signature(line).fields


@pytest.mark.parametrize(
    "line", ["Doe, {{ exchange_name }}", "J. Doe for {{ contacts }}", "Counsel, {{ contacts }}"]
)
def test_a_name_or_title_beside_a_field_is_refused(line):
    with pytest.raises(Unreadable, match="typed signer"):
        with_line_above_signature(line)
