"""The admin site and its home page."""

from typing import Any

from django.http import HttpRequest
from unfold.sites import UnfoldAdminSite

from audit.roles import REVIEW, Role
from contracts.models import HeldPrice, Listing, Price, Source
from filings.models import Filing

SHOWN = 12


class Site(UnfoldAdminSite):
    index_title = "Home"

    def has_permission(self, request: HttpRequest) -> bool:
        """The admin shows drafts, so it is closed to a user whose only role is integration."""
        user = request.user
        return bool(super().has_permission(request)) and (
            user.has_perm(REVIEW) or not user.groups.filter(name=Role.INTEGRATION).exists()
        )

    def index(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> Any:
        listings = Listing.objects.select_related("product")
        context = {
            "listings": listings.order_by("-problem", "-flagged", "product")[:SHOWN],
            "filings": Filing.objects.select_related("exchange").prefetch_related(
                "amendments__rule"
            )[:SHOWN],
            "held": HeldPrice.objects.count(),
            "sample": Price.objects.filter(source=Source.SAMPLE).exists(),
        }
        return super().index(request, {**context, **(extra_context or {})})
