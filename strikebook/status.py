"""The installation's health: whether a worker is alive, and how far listings are behind."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.conf import settings
from django.db.models import Count, Max, Min

from audit.models import Heartbeat
from contracts.listings.due import due_listings
from feeds.backlog import backlog
from filings.models import ChangeRequest, RequestStatus
from publishing.health import SiteHealth, site_health


@dataclass(frozen=True, slots=True)
class Status:
    now: datetime
    last_heartbeat: datetime | None
    listings_behind: int
    # The earliest trade date that some product has yet to list, and how many days ago that was.
    behind_since: date | None
    lag_days: int
    webhooks_waiting: int
    webhooks_failed: int
    emergencies_unratified: int = 0
    public_sites: Sequence[SiteHealth] = ()
    webhooks_retrying: int = 0
    webhooks_untried_since: datetime | None = None

    @property
    def worker_alive(self) -> bool:
        patience = timedelta(seconds=max(120, 8 * settings.RECONCILE_SECONDS))
        return self.last_heartbeat is not None and self.now - self.last_heartbeat < patience

    @property
    def ok(self) -> bool:
        sites_ok = all(site.ok for site in self.public_sites)
        return self.worker_alive and not self.listings_behind and sites_ok


def status_at(now: datetime) -> Status:
    behind = due_listings(now).aggregate(count=Count("pk"), since=Min("due_from"))
    deliveries = backlog()
    return Status(
        now,
        Heartbeat.objects.aggregate(at=Max("at"))["at"],
        behind["count"],
        behind["since"],
        max(0, (now.date() - behind["since"]).days) if behind["since"] else 0,
        deliveries.waiting,
        deliveries.failed,
        ChangeRequest.objects.filter(status=RequestStatus.EMERGENCY).count(),
        site_health(now),
        deliveries.retrying,
        deliveries.untried_since,
    )
