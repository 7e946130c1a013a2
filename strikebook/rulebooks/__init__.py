"""Rulebook files: one exchange's chapters, products and filings as YAML."""
