from pathlib import Path
from typing import Any, get_args

from django.core.management.base import CommandParser
from django.utils import timezone

from audit.commands import AuditedCommand
from audit.files import read_path
from contracts.prices.loading import import_prices
from contracts.prices.matching import ReadOptions
from contracts.prices.spellings import DateOrder, DecimalMark
from engine.errors import Refusal


class Command(AuditedCommand):
    help = "Loads futures settlements from a price table or a CME settlement file."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--exchange", metavar="CODE", help="match only this exchange's futures")
        parser.add_argument("--dry-run", action="store_true", help="report, and save nothing")
        parser.add_argument("--date-order", choices=get_args(DateOrder), help="for 06/07/2011")
        parser.add_argument("--decimal", choices=get_args(DecimalMark), help="for 1,538")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        data = read_path(path)
        choices = ReadOptions(options["exchange"], options["date_order"], options["decimal"])
        try:
            report = import_prices(data, path.name, timezone.now(), choices, options["dry_run"])
        except Refusal as refusal:
            raise Refusal(f"Nothing was loaded from {path}.\n{refusal}") from None
        for line in (report.summary, *report.corrected, *report.notes):
            self.stdout.write(str(line))
