"""Telling other systems what has happened: the change feed, and webhooks."""
