"""Saving what a price file changes. The write lock is kept only while staged rows are copied in."""

from collections.abc import Iterable
from contextlib import ExitStack
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.db import transaction
from django.db.models import Max, Q

from audit.bulk import require_writable
from audit.database.columns import batched, converted
from audit.database.staging import Action, Staged
from audit.trail.serialization import tracked_fields
from contracts.models import Activity, Future, HeldPrice, Price
from contracts.models.price import figure_name
from contracts.prices.activity import Figure
from contracts.prices.plan import Checked, Plan
from contracts.prices.quotes import Quote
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
        self._new_holds = [quote for quote in plan.held if quote.id is None]
        _stage(self._prices, "+", plan.added)
        _stage(self._prices, "~", (quote for quote, _ in plan.corrected))
        _stage(self._prices, "~", plan.made_final)
        _stage(self._holds, "+", self._new_holds)
        _stage(self._holds, "~", plan.held_anew)
        _stage(self._holds, "-", plan.released)
        _stage(self._trading, "+", (figure for figure in plan.trading if not figure.id))
        _stage(self._trading, "~", (figure for figure in plan.trading if figure.id))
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


def _stage(staged: Staged, action: Action, figures: Iterable[Quote] | Iterable[Figure]) -> None:
    """Stage prices or trading figures by column, with no model instance for each."""
    model = staged.model
    fields = tracked_fields(model)
    [owner] = [field.name for field in fields if field.is_relation]
    names = [field.name for field in fields] + ([] if action == "+" else ["id"])
    for batch in batched(figures):
        columns = {name: list(map(attrgetter(name), batch)) for name in names}
        ids, references, exchanges = [], [], []
        guarded = {}
        for contract, same in groupby(columns[owner]):
            count, code = len(list(same)), contract.exchange.code
            ids += [contract.pk] * count
            references += [contract.reference] * count
            exchanges += [code] * count
            guarded[code] = contract
        # The guards go by exchange, so one figure of each stands for the rest.
        require_writable([model(**{owner: contract}) for contract in guarded.values()])
        titles = map(figure_name, references, columns["month"], converted(str, columns["date"]))
        staged.add_columns(action, columns | {owner: ids}, list(titles), exchanges)
