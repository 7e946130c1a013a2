"""Filings, their amendments, and notices to the market."""
