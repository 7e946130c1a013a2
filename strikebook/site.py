"""The admin site and its home page."""

from collections.abc import Iterator
from functools import partial, wraps
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import path
from django.utils import timezone
from django.utils.functional import SimpleLazyObject
from unfold.sites import UnfoldAdminSite

from audit.access.roles import REVIEW, Role, role_allows
from audit.live.guard import SecondPersonNeeded
from contracts.models import Listing, Price, Source
from filings.models import ChangeRequest, Filing, RequestStatus
from filings.part40.calendar import washington_date
from filings.reports.attention import SECTIONS, Item, needs_attention, shown_to
from rules.models import Exchange
from strikebook.first_steps import first_steps
from strikebook.status import status_at

SHOWN = 8
# The most rows in a section that the user has asked to see in full.
_SHOWN_IN_FULL = 10_000


class Site(UnfoldAdminSite):
    index_title = "Home"

    def has_permission(self, request: HttpRequest) -> bool:
        """Tell whether the user may open the admin.

        The admin shows drafts on every page of records. So it is closed to a user who may not read
        those and yet has a permission over records, through the role integration or directly.
        """
        user = request.user
        if not super().has_permission(request):
            return False
        return user.has_perm(REVIEW) or not (
            user.groups.filter(name=Role.INTEGRATION).exists()
            or any(role_allows(Role.APPROVER, given) for given in user.get_all_permissions())
        )

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        """Turn a change that needs a second person into a change request, on every page."""

        @wraps(view)
        def proposing(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
            try:
                return view(request, *args, **kwargs)
            except SecondPersonNeeded as needed:
                # Imported here, since importing an admin module needs this site to exist.
                from filings.admin.proposing import propose

                return propose(self.get_model_admin(ChangeRequest), request, needed)

        return super().admin_view(proposing, cacheable)

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> Any:
        """List the apps only if a page shows them, since the menu has its own entries."""
        return SimpleLazyObject(partial(super().get_app_list, request, app_label))

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        """Add the unratified emergency changes, which are shown at the top of every page."""
        emergencies = ChangeRequest.objects.filter(status=RequestStatus.EMERGENCY)
        if not request.user.has_perm(REVIEW):
            emergencies = emergencies.none()
        shown = emergencies.select_related("emergency_by").only("title", "emergency_by__username")
        return {**super().each_context(request), "emergencies": shown}

    def login(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> Any:
        return super().login(request, {"single_sign_on": bool(settings.OIDC["issuer"])})

    def get_urls(self) -> list[Any]:
        return [path("status/", self.admin_view(self.status), name="status"), *super().get_urls()]

    def status(self, request: HttpRequest) -> HttpResponse:
        if not request.user.has_perm("contracts.view_listing"):
            raise PermissionDenied
        context = {
            **self.each_context(request),
            "title": "Status",
            "status": status_at(timezone.now()),
        }
        return TemplateResponse(request, "admin/status.html", context)

    def index(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> Any:
        """Show the home page: what needs attention, filings, listings and the set-up checklist."""
        today = washington_date(timezone.now())
        may_read = request.user.has_perm(REVIEW)
        in_full = request.GET.get("all", "")
        most = _SHOWN_IN_FULL if in_full in SECTIONS else SHOWN
        items = shown_to(request.user, needs_attention(today, most)) if may_read else []
        context = {
            "today": today,
            "may_read": may_read,
            "first_steps": first_steps() if request.user.has_perm("rules.add_exchange") else [],
            "in_full": in_full,
            "sections": list(_sections(items, in_full)),
            "filings": Filing.objects.select_related("exchange").prefetch_related(
                "amendments__rule"
            )[:SHOWN],
            "more_filings": Filing.objects.count() - SHOWN,
            "listings": Listing.objects.select_related("product")[:SHOWN],
            "more_listings": Listing.objects.count() - SHOWN,
            "in_set_up": Exchange.objects.filter(live_since=None) if may_read else [],
            "sample": Price.objects.filter(source=Source.SAMPLE).exists(),
        }
        return super().index(request, {**context, **(extra_context or {})})


def _sections(items: list[Item], in_full: str) -> Iterator[tuple[str, str, list[Item], int]]:
    """Yield the name and title of each section, the items that it shows, and how many remain."""
    for name, title in SECTIONS.items():
        if rows := [item for item in items if item.section == name]:
            shown = rows if name == in_full else rows[:SHOWN]
            yield name, title, shown, sum(1 + row.left_out for row in rows) - len(shown)
