from contracts.admin import actions, holidays, listings, prices, products

__all__ = ["actions", "holidays", "listings", "prices", "products"]
