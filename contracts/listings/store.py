"""Moving a listing between the database and the engine's ledger."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from functools import cache

from django.db.models import Max, Q, QuerySet
from django.utils import timezone

from contracts.models import ALL_MONTHS, ExchangeAction, Future, MonthEntry, Product, StrikeRun
from engine.actions import Actions
from engine.ledger import ExtraStrikes, Ledger, NewStrikes
from engine.month import ContractMonth
from engine.months import earliest_live
from engine.numbers import plain
from engine.runs import Run
from engine.settlements import Settlements
from feeds.models import Event


def month_entries(product: Product, first: date, last: date) -> QuerySet[MonthEntry]:
    """The entries that bear on these days, in the order in which they apply."""
    return MonthEntry.objects.filter(
        product=product, month__gte=str(earliest_live(first)), since__lte=last
    ).order_by("since", "pk")


def load_ledger(product: Product, first: date, last: date, actions: Actions) -> Ledger:
    runs = (
        StrikeRun.objects.filter(
            product=product, month__gte=str(earliest_live(first)), listed_on__lte=last
        )
        .order_by("listed_on")
        .values_list("listed_on", "month", "first", "step", "count")
    )
    return Ledger(
        (entry.state for entry in month_entries(product, first, last)),
        ((day, ContractMonth.parse(month), Run(a, step, n)) for day, month, a, step, n in runs),
        actions,
    )


def load_settlements(future: Future, first: date, last: date) -> Settlements:
    by_day: defaultdict[date, dict[ContractMonth | None, Decimal]] = defaultdict(dict)
    prices = future.prices.filter(date__range=(first, last))
    for day, month, settlement in prices.values_list("date", "month", "settlement"):
        by_day[day][ContractMonth.parse(month) if month else None] = settlement

    @cache
    def last_priced() -> dict[str, date]:
        live = Q(month__gte=str(earliest_live(first))) | Q(month=ALL_MONTHS)
        earlier = future.prices.filter(live, date__lt=first)
        return dict(earlier.values_list("month").annotate(Max("date")))

    def earlier(month: ContractMonth) -> date | None:
        return max(filter(None, map(last_priced().get, (str(month), ALL_MONTHS))), default=None)

    return Settlements(future.code, dict(by_day), earlier)


def save_ledger(product: Product, ledger: Ledger) -> None:
    now = timezone.now()
    MonthEntry.objects.bulk_create(
        MonthEntry(
            product_id=product.pk,
            month=str(state.option.month),
            since=state.since,
            underlying=str(state.option.underlying),
            last_trade_date=state.option.last_trade_date,
            flag=state.flag or "",
            detail=state.detail,
            version_id=state.version_id,
            recorded_at=now,
        )
        for state in ledger.new_states
    )
    StrikeRun.objects.bulk_create(
        StrikeRun(
            product_id=product.pk,
            month=str(new.month),
            listed_on=new.listed_on,
            first=new.run.first,
            step=new.run.step,
            count=new.run.count,
            version_id=new.ladder.rule.version.id,
            paragraph=new.rung.schedule.paragraph or new.ladder.rule.terms.paragraph,
            part=new.rung.part,
            reading_id=new.ladder.choice.reading.id if new.ladder.choice.reading else None,
            action_id=new.ladder.rule.action.id if new.ladder.rule.action else None,
            price=new.ladder.price,
            priced_on=new.priced_on,
            recorded_at=now,
        )
        for new in ledger.new_strikes
    )
    _publish(product, ledger)
    for extra in ledger.extra_strikes:
        action = ExchangeAction.objects.get(pk=extra.action.id or 0)
        StrikeRun.objects.create(
            product_id=product.pk,
            month=str(extra.month),
            listed_on=extra.listed_on,
            first=extra.run.first,
            step=extra.run.step,
            count=extra.run.count,
            version=action.rule.version_on(action.starts_on),
            paragraph=action.paragraph,
            part="extra",
            action=action,
            recorded_at=now,
        )


def _publish(product: Product, ledger: Ledger) -> None:
    by_day = defaultdict(list)
    added: list[NewStrikes | ExtraStrikes] = [*ledger.new_strikes, *ledger.extra_strikes]
    for new in added:
        first, step, count = plain(new.run.first), plain(new.run.step), new.run.count
        by_day[new.listed_on].append(
            {"month": str(new.month), "first": first, "step": step, "count": count}
        )
    Event.objects.bulk_create(
        Event(
            type="strikes.added",
            exchange=product.exchange.code,
            data={"product": product.key, "listed_on": str(day), "runs": by_day[day]},
        )
        for day in sorted(by_day)
    )
