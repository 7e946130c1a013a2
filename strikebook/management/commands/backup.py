from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from audit.commands import AuditedCommand
from audit.files.moving import left_behind
from strikebook.backups import backup


class Command(AuditedCommand):
    help = "Writes the database and the documents to one zip file. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        self.warn(left_behind())
        digest = backup(options["file"])
        self.stdout.write(f"Wrote {options['file']}. The digest of its audit trail is:\n{digest}")
