from contracts.admin import actions, baselines, holidays, listings, prices, products

__all__ = ["actions", "baselines", "holidays", "listings", "prices", "products"]
