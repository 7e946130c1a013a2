from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.db import transaction

from audit.commands import AuditedCommand
from audit.files import read_path
from strikebook.rulebooks.loading import load_rulebook


class Command(AuditedCommand):
    help = "Loads rulebook files: all of them, or none. It adds and updates, and never deletes."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")

    def handle(self, *args: Any, **options: Any) -> None:
        with transaction.atomic():
            reports = [load_rulebook(read_path(p), p.name) for p in options["files"]]
        for report in reports:
            self.stdout.write(str(report))
