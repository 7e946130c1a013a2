from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.html import format_html
from unfold.admin import ModelAdmin

from contracts.listings.regenerate import regenerate
from contracts.models import Listing


@admin.register(Listing)
class ListingAdmin(ModelAdmin):
    """How far each product has been listed. The listing itself is on the product's page."""

    list_display = ["product_page", "began_on", "listed_through", "flagged", "problem"]
    list_display_links = None
    list_filter = ["product__chapter__exchange"]
    list_select_related = ["product__chapter__exchange"]
    search_fields = ["product__key", "product__name"]
    actions = ["list_now"]

    @admin.display(description="Product", ordering="product__key")
    def product_page(self, listing: Listing) -> str:
        return format_html(
            '<a href="{}">{}</a>', listing.product.get_absolute_url(), listing.product
        )

    @admin.action(description="List what is due now", permissions=["run"])
    def list_now(self, request: HttpRequest, listings: QuerySet[Listing]) -> None:
        for listing in listings:
            outcome = regenerate(listing.product, timezone.now())
            level = messages.WARNING if outcome.problem or outcome.flagged else messages.SUCCESS
            self.message_user(request, str(outcome), level)

    def has_run_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("contracts.change_listing")

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_change_permission = has_delete_permission = has_add_permission
