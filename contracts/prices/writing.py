"""Saving what a price file changes. The write lock is kept only while staged rows are copied in."""

from contextlib import ExitStack
from typing import Any

from django.db import transaction
from django.db.models import Max, Q

from audit.bulk import require_writable
from audit.database.staging import Staged
from contracts.models import Activity, Future, HeldPrice, Price
from contracts.prices.plan import Checked, Plan
from contracts.prices.saving import list_after


class PriceWriter(ExitStack):
    """A writer that stages a plan's rows and then saves them, unless the plan is out of date.

    Create the writer before the plan, so that it notices any change that the plan may have missed.
    """

    def __init__(self, file: Checked) -> None:
        super().__init__()
        self._futures = {f.pk for f in file.prices} | {p.future_id for p in file.trading}
        self._prices, self._holds, self._trading = (
            self.enter_context(Staged(model)) for model in (Price, HeldPrice, Activity)
        )
        prices, trading = Q(future__in=list(file.prices)), Q(product__in=list(file.trading))
        self._histories: list[Any] = [
            model.history.filter(ours)
            for model, ours in ((Price, prices), (HeldPrice, prices), (Activity, trading))
        ]
        # Read the latest history ids under the lock: an uncommitted import may have lower ones.
        with transaction.atomic():
            self._lock()
            self._seen = [
                history.model.objects.aggregate(last=Max("pk"))["last"] or 0
                for history in self._histories
            ]

    def stage(self, plan: Plan) -> None:
        """Put the plan's rows in staging tables, ready for `save`."""
        self._added = plan.added
        for records in (
            [Price(future=future) for future in plan.file.prices],
            [Activity(product=product) for product in plan.file.trading],
        ):
            if records:
                require_writable(records)
        self._prices.add("+", (quote.price() for quote in plan.added))
        self._prices.add("~", (quote.price() for quote, _ in plan.corrected))
        self._prices.add("~", (quote.price() for quote in plan.made_final))
        self._new_holds = [quote for quote in plan.held if quote.id is None]
        self._holds.add("+", (quote.held_price() for quote in self._new_holds))
        self._holds.add("~", (quote.held_price() for quote in plan.held_anew))
        self._holds.add("-", (quote.held_price() for quote in plan.released))
        self._trading.add("+", (f.activity(plan.file.source) for f in plan.trading if not f.id))
        self._trading.add("~", (f.activity(plan.file.source) for f in plan.trading if f.id))
        self._earliest = {pk: min(q.date for q in quotes) for pk, quotes in plan.changed.items()}

    def save(self) -> bool:
        """Save the staged rows and return True, or return False if the plan is out of date.

        Call this in a transaction. An out-of-date plan saves nothing.
        """
        self._lock()
        for history, seen in zip(self._histories, self._seen, strict=True):
            if history.filter(pk__gt=seen).exists():
                return False
        for staged, new in ((self._prices, self._added), (self._holds, self._new_holds)):
            for quote, pk in zip(new, staged.save(), strict=True):
                quote.id = pk
        self._trading.save()
        list_after(self._earliest)
        return True

    def _lock(self) -> None:
        """Lock the file's futures, so that two imports cannot both add the same price."""
        futures = Future.objects.filter(pk__in=self._futures).select_for_update(no_key=True)
        list(futures.values_list("pk"))
