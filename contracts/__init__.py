"""Products, prices and listings, and the Celery tasks that keep listings current."""
