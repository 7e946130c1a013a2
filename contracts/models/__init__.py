from contracts.models.listing import Listing, MonthEntry, StrikeRun
from contracts.models.price import Price
from contracts.models.product import Future, Product

__all__ = ["Future", "Listing", "MonthEntry", "Price", "Product", "StrikeRun"]
