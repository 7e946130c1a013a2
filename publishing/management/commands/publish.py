from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from audit.commands import AuditedCommand
from engine.errors import Refusal
from engine.text import counted
from publishing.places import Root
from publishing.publish import configured_folder, publish
from rules.models import Exchange


class Command(AuditedCommand):
    help = "Writes an exchange's public rulebook, filings, notices and products as a static site."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "exchange", metavar="EXCHANGE", help="the exchange's code, such as COMEX"
        )
        parser.add_argument(
            "folder",
            metavar="FOLDER",
            help="a folder or s3://bucket/prefix that is new, empty or this exchange's site",
        )
        parser.add_argument(
            "--record",
            action="store_true",
            help="the public reads this folder, so record its new filings as posted",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        exchange, given = Exchange.by_code(options["exchange"]), str(options["folder"])
        root: Root = given.rstrip("/") if "://" in given else Path(given)
        configured = configured_folder(exchange)
        record = options["record"] or bool(configured and _in_full(configured) == _in_full(root))
        outcome = publish(exchange, root, timezone.now(), record=record)
        self.stdout.write(
            f"The site of {exchange} is at {root}/index.html. It has "
            f"{counted(len(outcome.in_place), 'file')}: {outcome.written:,} written now, and "
            f"{outcome.removed:,} removed."
        )
        if not record:
            self.stdout.write("No posting was recorded. If this folder is public, add --record.")
        if outcome.problems:
            raise Refusal("\n".join(["Some files could not be written.", *outcome.problems]))


def _in_full(root: Root) -> Root:
    return root.resolve() if isinstance(root, Path) else root
