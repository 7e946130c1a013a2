import subprocess
import sys
from pathlib import Path

import pytest

from tests.installed.installation import Installation

pytestmark = pytest.mark.services
HOME_PAGE = """
import strikebook
from django.test import Client
client = Client(SERVER_NAME="localhost")
client.force_login(User.objects.create_superuser("admin"))
print(strikebook.__file__, "COMEX SO" in client.get("/admin/").text)
print(client.get("/static/strikebook/strikebook.css").status_code)
"""


def test_the_wheel_carries_its_templates_static_files_and_sample(tmp_path, monkeypatch):
    target, checkout = tmp_path / "installed", Path(__file__).parents[2]
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", target]
    subprocess.run([*install, checkout], check=True)
    monkeypatch.chdir(tmp_path)
    site = Installation(tmp_path / "home", PYTHONPATH=str(target))

    site.run("migrate")
    site.run("load_sample", "--no-prices")

    assert site.python(HOME_PAGE).split() == [str(target / "strikebook/__init__.py"), "True", "200"]
