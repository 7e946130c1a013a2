"""The admin site and its home page."""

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
from filings.reports.attention import SECTIONS, needs_attention, shown_to
from rules.models import Exchange
from strikebook.first_steps import first_steps
from strikebook.status import status_at

SHOWN = 8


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
        items = shown_to(request.user, needs_attention(today, SHOWN)) if may_read else []
        found = {title: [i for i in items if i.section == name] for name, title in SECTIONS.items()}
        context = {
            "today": today,
            "may_read": may_read,
            "first_steps": first_steps() if request.user.has_perm("rules.add_exchange") else [],
            "sections": [
                (title, rows[:SHOWN], len(rows) - SHOWN) for title, rows in found.items() if rows
            ],
            "filings": Filing.objects.select_related("exchange").prefetch_related(
                "amendments__rule"
            )[:SHOWN],
            "listings": Listing.objects.select_related("product")[:SHOWN],
            "in_set_up": Exchange.objects.filter(live_since=None)[:SHOWN] if may_read else [],
            "sample": Price.objects.filter(source=Source.SAMPLE).exists(),
        }
        return super().index(request, {**context, **(extra_context or {})})
