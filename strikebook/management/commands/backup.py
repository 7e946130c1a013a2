from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from audit.commands import AuditedCommand
from audit.files.document_store import store
from audit.files.moving import left_behind
from engine.errors import Refusal
from engine.text import counted
from strikebook.backups import backup


class Command(AuditedCommand):
    help = "Writes the database and the documents to one zip file. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        self.warn(left_behind())
        faults: list[str] = []
        digest = backup(options["file"], faults.append)
        self.stdout.write(f"Wrote {options['file']}. The digest of its audit trail is:\n{digest}")
        if faults:
            self.warn(faults)
            raise Refusal(
                f"The backup is incomplete: {store()} has no sound copy of "
                f"{counted(len(faults), 'document')}. Keep your earlier backups."
            )
