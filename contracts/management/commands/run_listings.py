from collections.abc import Iterator
from datetime import date
from functools import partial
from itertools import groupby
from typing import Any

from django.core.management.base import CommandParser
from django.utils import timezone

from audit.commands import AuditedCommand, iso_date
from audit.database.columns import batched
from audit.jobs.two_cores import Say, on_two_cores
from contracts.listings.outcome import Outcome
from contracts.listings.regenerate import BATCH, regenerate_all
from contracts.models import Product
from engine.errors import Refusal
from rules.feed_events import announce_versions


class Command(AuditedCommand):
    help = "Lists the months and strikes that are due, as the Celery task does."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--from",
            dest="since",
            type=iso_date,
            metavar="DATE",
            help="start a new listing on this day, or go over listed days again from it",
        )
        parser.add_argument(
            "--through",
            type=iso_date,
            metavar="DATE",
            help="default: the latest trade date that is due",
        )
        parser.add_argument("--product", metavar="KEY", help="such as COMEX-SO; default: all")

    def handle(self, *args: Any, **options: Any) -> None:
        products = Product.objects.select_related("chapter__exchange")
        if key := options["product"]:
            products = products.filter(key=key)
            if not products.exists():
                raise Refusal(f"There is no product {key}. A key looks like COMEX-SO.")
        elif not products.exists():
            self.stdout.write("There are no products to list.")
        announce_versions(timezone.now())
        now, stopped = timezone.now(), []

        def list_some(ids: list[int], say: Say) -> list[str]:
            """List one batch, and return the problems of those products that it stopped."""
            span, show = (options["since"], options["through"]), partial(_show_progress, say)
            outcomes = list(regenerate_all(products.filter(pk__in=ids), now, *span, show))
            for outcome in outcomes:
                if not outcome.stopped:
                    say("\n".join(_report(outcome)))
            return [str(outcome) for outcome in outcomes if outcome.stopped]

        # Options on one future go together, since they share its prices and name one another.
        ids = products.order_by("future__key", "key").values_list("pk", flat=True)
        batches = list(batched(ids, BATCH))
        for problems in on_two_cores(list_some, batches, self._say):
            stopped += problems
        if stopped:
            raise Refusal("\n".join(["These could not be listed:", *stopped]))

    def _say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()


def _report(outcome: Outcome) -> Iterator[str]:
    yield str(outcome)
    for (flag, detail), states in groupby(outcome.flagged, lambda s: (s.flag, s.detail)):
        months = ", ".join(str(state.option.month) for state in states)
        yield f"  {months}: {str(flag).replace('_', ' ')}. {detail}"


def _show_progress(say: Say, outcome: Outcome, through: date) -> None:
    """Say how far a product has been listed. That work is kept if the run is killed."""
    assert outcome.first and outcome.last
    if (through - outcome.last).days > 4:  # more than a long weekend is left
        share = (outcome.last - outcome.first) / (through - outcome.first)
        say(f"{outcome.product.key}: listed through {outcome.last} ({share:.0%})")
