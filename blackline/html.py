from collections.abc import Iterable
from html import escape

from blackline.changes import Change

_TAGS = {"keep": "{}", "add": "<ins>{}</ins>", "delete": "<del>{}</del>"}


def to_html(changes: Iterable[Change]) -> str:
    """An escaped fragment that keeps its line breaks; show it with `white-space: pre-wrap`."""
    return "".join(_TAGS[change.op].format(escape(change.text)) for change in changes)
