from contracts.admin import listings, prices, products

__all__ = ["listings", "prices", "products"]
