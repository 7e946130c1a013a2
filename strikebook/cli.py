"""The `strikebook` command, which is also `manage.py`."""

import gc
import io
import os
import sys
from importlib.metadata import version

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError

from audit.database.busy import describe_failure


def start() -> None:
    """Set Django up, and exempt everything loaded so far from garbage collection."""
    # Starting makes a great many objects and frees almost none, so collecting only wastes time.
    gc.disable()
    try:
        django.setup()
    finally:
        # These objects live as long as the process, and scanning them takes a tenth of a daily run.
        gc.freeze()
        gc.enable()
    # A listing makes many small objects and few cycles, so the usual 700 collects to no purpose.
    gc.set_threshold(20_000, 20, 20)


def main() -> None:
    if sys.argv[1:] == ["--version"]:  # Django would give its own
        print(version("strikebook"))
        return
    os.environ["DJANGO_SETTINGS_MODULE"] = "strikebook.settings"
    # Windows would write a redirected rule in its code page, and fail on the first ≥.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        start()
        execute_from_command_line(sys.argv)
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except OperationalError as error:
        sys.exit(describe_failure(error))
