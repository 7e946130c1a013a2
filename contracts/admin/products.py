from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from audit.admin.base import RecordAdmin
from audit.admin.pages import PagedAdmin
from contracts.admin.product_page import product_page
from contracts.models import Future, Product


@admin.register(Product)
class ProductAdmin(PagedAdmin):
    list_display = ["reference", "name", "chapter", "future"]
    list_display_links = ["reference", "name"]
    list_filter = ["chapter__exchange"]
    search_fields = ["key", "name"]
    autocomplete_fields = ["chapter", "future"]
    fields = ["chapter", "code", "name", "future"]
    page_template = "contracts/product.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Product]:
        return Product.objects.select_related("chapter__exchange", "future")

    def page_context(self, request: HttpRequest, record: Product) -> dict[str, Any]:
        return product_page(request, record)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """A product that has listed nothing takes its empty listing with it."""
        deleted, counts, forbidden, protected = super().get_deleted_objects(objs, request)
        return deleted, counts, forbidden - {"listing"}, protected


@admin.register(Future)
class FutureAdmin(RecordAdmin):
    list_display = ["reference", "name"]
    list_filter = ["exchange"]
    search_fields = ["key", "name"]
    fields = ["exchange", "code", "name", "negative_prices"]
