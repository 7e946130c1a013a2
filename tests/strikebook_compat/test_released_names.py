"""Every public name of a release still imports from its old path and takes its old arguments."""

import inspect
import re
import warnings
from pathlib import Path
from pkgutil import resolve_name

import pytest

from strikebook_compat.table import OLD_NAMES, Wrapped
from tests.strikebook_compat.list_names import arguments

RELEASED = sorted(Path(__file__).with_name("released").glob("*.txt"))


def fault_of(line):
    path, _, old = line.rstrip(")").partition("(")
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        try:
            found = resolve_name(path)
        except (ImportError, AttributeError) as error:
            return str(error)
    module, _, name = path.partition(":")
    is_defined = inspect.isclass(found) or inspect.isfunction(found)
    if is_defined and "." not in name and "(" in line and not warned:
        has_moved = (found.__module__, found.__name__) != (module, name)
        if has_moved and not hasattr(found, "__wrapped__"):
            return "It has moved, and gives no warning."
    return fault_of_arguments(found, old.split(",") if old else []) if "(" in line else None


def fault_of_arguments(function, old):
    """Call it on paper in the two extreme ways: all by position, and with the least by name."""
    renamed = {
        match[1]: new
        for key, new in OLD_NAMES.items()
        if (match := re.search(rf":{function.__name__}(?:\.__init__)?\((\w+)\)", key))
    }
    names = [renamed.get(word.rstrip("="), word.rstrip("=")) for word in old]
    in_order = names[: next((n for n, name in enumerate(names) if name[0] == "*"), len(names))]
    now = [word.rstrip("=") for word in arguments(function)]
    if now[: len(in_order)] != in_order and [now[0], *in_order[1:]] != now[: len(in_order)]:
        return f"It took {in_order}, and takes {now}."
    if lost := set(names) - set(now) - {"self", "*"}:
        return f"It no longer takes {lost}."
    required = {name for name, word in zip(names, old, strict=True) if not word.endswith("=")}
    demanded = {w for w in arguments(function) if w[0] != "*" and not w.endswith("=")}
    if "self" in required:
        demanded.discard(now[0])
    return f"It now demands {demanded - required}." if demanded - required else None


@pytest.mark.parametrize("release", RELEASED, ids=lambda path: path.stem)
@pytest.mark.django_db  # strikebook.wsgi checks the installation as it is imported
def test_every_name_imports_and_takes_its_arguments(release):
    lines = release.read_text().splitlines()
    assert len(lines) > 1000
    assert {line: fault for line in lines if (fault := fault_of(line))} == {}


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("engine.text:no_such_name", "has no attribute"),
        ("engine.text:counted(noun,count)", "It took"),
        ("engine.text:counted(count)", "It now demands"),
        ("engine.text:counted(count,noun,*,gone=)", "It no longer takes"),
    ],
)
def test_a_broken_promise_is_noticed(line, fault):
    assert fault in fault_of(line)


def test_each_old_name_in_a_module_warns_and_names_a_successor_that_exists():
    for old, new in OLD_NAMES.items():
        if re.fullmatch(r"[\w.]+:\w+", old):
            with pytest.warns(DeprecationWarning) as warned:
                found = resolve_name(old)
            assert str(new).replace(":", ".") in str(warned[-1].message)
            assert (found is resolve_name(str(new))) != isinstance(new, Wrapped)
