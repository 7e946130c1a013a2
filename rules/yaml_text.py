"""YAML as Strikebook reads and writes it, for terms and for whole rulebooks."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any

import yaml

from audit.errors import BadFile

Place = tuple[str | int, ...]

_DEEPEST, _MOST_VALUES = 20, 2_000_000
_Loader: Any = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def parse_yaml(text: str) -> tuple[Any, Mapping[Place, int]]:
    """Return the data with every scalar left as text, and the line number of each place in it.

    YAML's own typing would turn rule 116.10 into the float 116.1, and 13:30 into 810.
    """
    try:
        return _Builder(text).document(), _Lines(text)
    except (BadFile, yaml.YAMLError):
        _compose(text)  # a fault in the YAML itself comes first, wherever it is
        raise


def _compose(text: str) -> Any:
    try:
        return yaml.compose(text, Loader=_Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise BadFile(f"Line {line}: {error.problem}.") from None
    except yaml.YAMLError as error:
        raise BadFile(f"This is not YAML: {error}") from None


class _Builder:
    """A maker of plain data from YAML's events, which takes half the time of making nodes first.

    It counts the values and their depth, since an alias can repeat many.
    """

    def __init__(self, text: str) -> None:
        self._next: Callable[[], Any] = _Loader(text).get_event
        self._values = self._deepest = 0
        # Each anchor's first event, and its value with that value's size and height.
        self._starts: dict[str, Any] = {}
        self._anchored: dict[str, tuple[Any, int, int]] = {}

    def document(self) -> Any:
        self._next()  # the start of the stream
        if type(self._next()) is yaml.StreamEndEvent:
            return None
        data = self._value(self._next(), 0)
        self._next()  # the end of the document
        if type(event := self._next()) is not yaml.StreamEndEvent:
            raise BadFile(f"Line {_line(event)}: there is a second document.")
        return data

    def _value(self, event: Any, depth: int) -> Any:
        if event.anchor is None:
            return self._plain(event, depth)
        if type(event) is yaml.AliasEvent:
            # One that is inside its own anchor has no end.
            value, size, height = self._anchored.get(event.anchor, (None, 0, _DEEPEST + 1))
            self._count(event, size, depth + height)
            return value
        if self._starts.setdefault(event.anchor, event) is not event:
            raise BadFile(f"Line {_line(event)}: the anchor is given twice.")
        before, deepest, self._deepest = self._values, self._deepest, depth
        value = self._plain(event, depth)
        self._anchored[event.anchor] = value, self._values - before, self._deepest - depth
        self._deepest = max(deepest, self._deepest)
        return value

    def _plain(self, event: Any, depth: int) -> Any:
        self._count(event, 1, depth)
        if type(event) is yaml.ScalarEvent:
            return event.value
        if type(event) is yaml.MappingStartEvent:
            return self._mapping(depth + 1)
        items = []
        while type(item := self._next()) is not yaml.SequenceEndEvent:
            items.append(self._value(item, depth + 1))
        return items

    def _mapping(self, depth: int) -> dict[str, Any]:
        mapping, given = {}, set()
        while type(key := self._next()) is not yaml.MappingEndEvent:
            is_plain = type(key) is yaml.ScalarEvent and key.anchor is None
            if (name := key.value if is_plain else str(self._value(key, depth))) in given:
                raise BadFile(f"Line {_line(key)}: '{name}' is given twice.")
            given.add(name)
            value = self._value(event := self._next(), depth)
            # An empty value is left out, unless it is quoted.
            if value not in ("", "~", "null") or self._starts.get(event.anchor, event).style:
                mapping[name] = value
        return mapping

    def _count(self, event: Any, size: int, depth: int) -> None:
        self._values += size
        if depth > self._deepest:
            self._deepest = depth
        if depth > _DEEPEST or self._values > _MOST_VALUES:
            raise BadFile(f"Line {_line(event)}: this nests or repeats itself without end.")


class _Lines(Mapping[Place, int]):
    """The line of each place in a text. Only a refusal needs one, so they are found when asked."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __getitem__(self, place: Place) -> int:
        return self._found[place]

    def __iter__(self) -> Iterator[Place]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)

    @cached_property
    def _found(self) -> dict[Place, int]:
        root = _compose(self._text)
        return {} if root is None else dict(_lines_in(root, (), _line(root)))


def _lines_in(node: Any, place: Place, line: int) -> Iterator[tuple[Place, int]]:
    yield place, line
    if type(node) is yaml.SequenceNode:
        for index, item in enumerate(node.value):
            yield from _lines_in(item, (*place, index), _line(item))
    elif type(node) is yaml.MappingNode:
        for key, value in node.value:
            yield from _lines_in(value, (*place, str(key.value)), _line(key))


def _line(node: Any) -> int:
    return int(node.start_mark.line) + 1


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    def represent_str(self, data: str) -> Any:
        return self.represent_scalar("tag:yaml.org,2002:str", data, "|" if "\n" in data else None)

    def represent_list(self, data: Any) -> Any:
        short = all(isinstance(item, str) and len(item) < 20 for item in data)
        return self.represent_sequence("tag:yaml.org,2002:seq", data, flow_style=short)

    def ignore_aliases(self, data: Any) -> bool:
        return True


_Dumper.add_representer(str, _Dumper.represent_str)
_Dumper.add_representer(list, _Dumper.represent_list)


def write_yaml(data: Any) -> str:
    return yaml.dump(
        data,
        Dumper=_Dumper,
        sort_keys=False,
        allow_unicode=True,
        default_flow_style=False,
        width=100,
    )
