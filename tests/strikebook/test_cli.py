import tomllib
from pathlib import Path

from strikebook import cli

ROOT = Path(__file__).resolve().parents[2]


def test_the_version_is_strikebooks_own_and_the_manual_gives_it(monkeypatch, capsys):
    stated = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    monkeypatch.setattr("sys.argv", ["strikebook", "--version"])

    cli.main()

    assert capsys.readouterr().out == f"{stated}\n"
    assert f"This is version {stated};" in (ROOT / "docs" / "upgrading.md").read_text()
