"""The figures that an operator alerts on, for Prometheus.

Each is read from the database, the queue or the bucket, so every web process gives the same answer.
"""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from celery import current_app
from django.conf import settings
from django.db.models import Count, Min, Q
from kombu.exceptions import KombuError
from redis import RedisError

from audit.access.exchange_limits import is_limited
from audit.models import Change, Job
from contracts.listings.due import due_listings
from contracts.models import Listing
from contracts.models.product import launched
from filings.models import Reminder
from rules.models import Exchange
from strikebook.checks import store_fault
from strikebook.status import Status, status_at

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"
_EXCHANGE = "product__chapter__exchange"
_ESCAPES = str.maketrans({"\\": r"\\", '"': r"\"", "\n": r"\n"})


class Gauge(NamedTuple):
    name: str
    help: str
    # One figure, or a figure for each value of `label`.
    value: float | Mapping[str, float]
    label: str = ""


def gauges_at(now: datetime) -> list[Gauge]:
    """Return every gauge, within the current exchange limit."""
    status = status_at(now)
    return [*_listings(now), *_queues(), *_deliveries(status), *_upkeep(status)]


def exposition(gauges: Iterable[Gauge]) -> str:
    lines = []
    for gauge in gauges:
        name = f"strikebook_{gauge.name}"
        lines += [f"# HELP {name} {gauge.help}", f"# TYPE {name} gauge"]
        if isinstance(gauge.value, Mapping):
            lines += (
                f'{name}{{{gauge.label}="{key.translate(_ESCAPES)}"}} {value:.0f}'
                for key, value in gauge.value.items()
            )
        else:
            lines.append(f"{name} {gauge.value:.0f}")
    return "\n".join(lines) + "\n"


def _listings(now: datetime) -> Iterator[Gauge]:
    exchanges = {exchange.pk: exchange for exchange in Exchange.objects.all()}
    # Every exchange has a figure, since a series that vanishes is not one that fell to zero.
    zeros: dict[str, float] = {exchange.code: 0 for exchange in exchanges.values()}
    lag, behind, troubled = zeros.copy(), zeros.copy(), zeros.copy()
    known = Q(**{f"{_EXCHANGE}__in": exchanges})
    due = due_listings(now).filter(known).order_by().values_list(_EXCHANGE)
    for pk, count, since in due.annotate(Count("pk"), Min("due_from")):
        exchange = exchanges[pk]
        behind[exchange.code] = count
        if since:
            fell_due = exchange.end_of(since - timedelta(days=1))
            lag[exchange.code] = max(0, (now - fell_due).total_seconds())
    faulty = Listing.objects.filter(known, product__in=launched()).exclude(problem="")
    for pk, count in faulty.order_by().values_list(_EXCHANGE).annotate(Count("pk")):
        troubled[exchanges[pk].code] = count
    yield Gauge("listing_lag_seconds", "Since the oldest unlisted day fell due.", lag, "exchange")
    yield Gauge("listings_behind", "Products with a day to list.", behind, "exchange")
    yield Gauge("listing_problems", "Products that cannot be listed in full.", troubled, "exchange")


def _queues() -> Iterator[Gauge]:
    depths = _queue_depths()
    yield Gauge("queue_up", "Whether the queue answers.", depths is not None)
    yield Gauge("queue_depth", "Messages that wait for a worker.", depths or {}, "queue")


def _queue_depths() -> dict[str, int] | None:
    """Return the number of messages in each queue, or None if the broker does not answer."""
    options = {"socket_timeout": 2}
    try:
        with current_app.connection_for_read(transport_options=options) as broker:
            channel: Any = broker.ensure_connection(max_retries=0).default_channel
            return {
                queue: channel.queue_declare(queue).message_count
                for queue in settings.CELERY_TASK_QUEUES
            }
    except (KombuError, RedisError, OSError):
        return None


def _deliveries(status: Status) -> Iterator[Gauge]:
    failed = {"webhook": status.webhooks_failed}
    if not is_limited():  # one email may cover several exchanges
        failed["email"] = Reminder.objects.filter(has_failed=True).values("user").distinct().count()
    retrying = status.webhooks_retrying
    lag = max(0, (status.now - (status.webhooks_untried_since or status.now)).total_seconds())
    about = "Webhook deliveries that were given up, and users whose latest email failed."
    yield Gauge("deliveries_failed", about, failed, "channel")
    yield Gauge("webhooks_waiting", "Webhook deliveries still to be made.", status.webhooks_waiting)
    yield Gauge("webhooks_retrying", "Those among them that have failed before.", retrying)
    yield Gauge("webhook_lag_seconds", "Since the oldest untried delivery fell due.", lag)


def _upkeep(status: Status) -> Iterator[Gauge]:
    heartbeat = status.last_heartbeat.timestamp() if status.last_heartbeat else 0
    unsealed = Change.objects.filter(position=None).count()
    emergencies = status.emergencies_unratified
    sites = {site.exchange.code: site.ok for site in status.public_sites}
    yield Gauge("worker_up", "Whether a worker has reported lately.", status.worker_alive)
    yield Gauge("worker_heartbeat_timestamp_seconds", "When a worker last reported.", heartbeat)
    yield Gauge("document_store_up", "Whether the store has its documents.", not store_fault())
    yield Gauge("changes_unsealed", "Changes that are not yet in the audit chain.", unsealed)
    yield Gauge("emergencies_unratified", "Emergency changes that await a decision.", emergencies)
    yield Gauge("public_site_current", "Whether the public site is up to date.", sites, "exchange")
    if not is_limited():
        unfinished = Job.objects.filter(state__in=[Job.State.WAITING, Job.State.RUNNING]).count()
        yield Gauge("jobs_unfinished", "Long imports that are waiting or running.", unfinished)
