"""The manual's commands, run as printed. A block marked `shell` is not, as it sets up a server."""

import doctest
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from pkgutil import resolve_name

import pytest
from django.core.management import get_commands, load_command_class
from django.urls import resolve

from strikebook.views import no_such_route
from tests.blackline.documents import paragraph, run, word
from tests.installed.installation import Installation

ROOT = Path(__file__).parents[2]
PAGES = {
    path: path.read_text()
    for path in [*sorted(ROOT.glob("[CR]*.md")), *sorted(ROOT.glob("docs/*.md"))]
}
TEXT = "\n".join(PAGES.values())


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", TEXT, re.DOTALL | re.MULTILINE)


@pytest.mark.skipif(os.name != "posix" or not shutil.which("curl"), reason="needs a shell and curl")
@pytest.mark.exhaustive
def test_each_command_runs_against_the_sample(tmp_path):
    site = Installation(tmp_path / "home")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for name in ("filing", "old", "new", "chapter"):
        lines = ("190.01. Scope", f"The {name} text.")
        (tmp_path / f"{name}.docx").write_bytes(word(*(paragraph(run(line)) for line in lines)))
    (tmp_path / "prices.csv").write_text(blocks("csv")[0])

    with site.serving(stop_with=signal.SIGINT):
        site.run("load_sample", "--no-prices")
        script = [
            f'strikebook() {{ "{sys.executable}" -m strikebook "$@"; }}',
            'curl() { command curl --fail --silent --show-error --noproxy "*" "$@"; }',
            "strikebook import_prices prices.csv",
            *(block.replace("http://127.0.0.1:8000/", site.url) for block in blocks("sh")),
        ]
        done = subprocess.run(
            ["sh", "-ec", "\n".join(script)],
            cwd=tmp_path,
            env=site.env,
            capture_output=True,
            text=True,
        )

    assert done.returncode == 0, done.stderr
    assert '"at_the_money":"35.70"' in done.stdout
    assert (tmp_path / "blackline.pdf").read_bytes().startswith(b"%PDF")


def test_each_command_option_and_make_target_that_is_named_exists():
    named = re.findall(r"(?:`|^)strikebook ([a-z_]+)([^`\n]*)", TEXT, re.MULTILINE)
    assert len(named) > 20
    for name, rest in named:
        usage = load_command_class(get_commands()[name], name).create_parser("", name).format_help()
        assert all(option in usage for option in re.findall(r"--[a-z-]+", rest)), (name, rest)
    targets = re.findall(r"^([a-z-]+):", (ROOT / "Makefile").read_text(), re.MULTILINE)
    assert set(re.findall(r"(?:`|^)make ([a-z-]+)", TEXT, re.MULTILINE)) <= set(targets)


def test_each_route_that_is_named_exists():
    def exists(route):
        return resolve(f"/api/v1/{re.sub(r'{[a-z]+}', '1', route)}").func is not no_such_route

    named = re.findall(r"`(?:GET|POST|DELETE) (?:/api/v1/)?([a-z][^`?]*)", TEXT)

    assert len(named) > 30
    assert [route for route in named if not exists(route)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_each_link_leads_to_a_page_and_heading(page):
    for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", PAGES[page]):
        target = (page.parent / name).resolve() if name else page
        assert target.exists(), name
        headings = re.findall(r"^#+ (.*)", PAGES.get(target, ""), re.MULTILINE)
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
        ], anchor


def test_the_python_examples_print_what_they_show():
    result = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False)
    assert (result.failed, result.attempted > 15) == (0, True)


def test_each_python_name_that_is_offered_exists():
    rows = re.findall(r"^\| `([a-z_.]+)` \| (.*?) \|", PAGES[ROOT / "docs/python.md"], re.MULTILINE)
    offered = [f"{module}:{name}" for module, names in rows for name in re.findall(r"\w+", names)]
    assert len(offered) > 15
    assert all(resolve_name(name) for name in offered)


def test_each_file_that_contributing_names_exists():
    named = re.findall(r"`([a-z_]+/[a-z_/.]*)`", PAGES[ROOT / "CONTRIBUTING.md"])
    assert len(named) > 40
    assert [name for name in named if not (ROOT / name).exists()] == []
