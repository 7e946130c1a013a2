"""YAML as Strikebook reads and writes it, for terms and for whole rulebooks."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import yaml

from audit.errors import BadFile

Place = tuple[str | int, ...]

_DEEPEST, _MOST_VALUES = 20, 2_000_000


def parse_yaml(text: str) -> tuple[Any, Mapping[Place, int]]:
    """Return the data with every scalar left as text, and the line number of each place in it.

    YAML's own typing would turn rule 116.10 into the float 116.1, and 13:30 into 810.
    """
    root = _compose(text)
    return (None if root is None else _Builder().build(root, 0)), _Lines(text)


def _compose(text: str) -> Any:
    try:
        return yaml.compose(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise BadFile(f"Line {line}: {error.problem}.") from None
    except yaml.YAMLError as error:
        raise BadFile(f"This is not YAML: {error}") from None


class _Builder:
    """A maker of plain data from YAML's nodes. It counts them, since an alias can repeat many."""

    def __init__(self) -> None:
        self._values = 0

    def build(self, node: Any, depth: int) -> Any:
        self._values += 1
        if depth > _DEEPEST or self._values > _MOST_VALUES:
            raise BadFile(f"Line {_line(node)}: this nests or repeats itself without end.")
        if type(node) is yaml.ScalarNode:
            return node.value
        if type(node) is yaml.SequenceNode:
            return [self.build(item, depth + 1) for item in node.value]
        mapping, given = {}, set()
        for key, value in node.value:
            if (name := str(key.value)) in given:
                raise BadFile(f"Line {_line(key)}: '{name}' is given twice.")
            given.add(name)
            if _is_null(value):
                self._values += 1
            else:
                mapping[name] = self.build(value, depth + 1)
        return mapping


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


def _is_null(node: Any) -> bool:
    return type(node) is yaml.ScalarNode and not node.style and node.value in ("", "~", "null")


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    def represent_str(self, data: str) -> yaml.ScalarNode:
        return self.represent_scalar("tag:yaml.org,2002:str", data, "|" if "\n" in data else None)

    def represent_list(self, data: Any) -> yaml.SequenceNode:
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
