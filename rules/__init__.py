"""Exchanges, holidays, chapters, rules and rule versions."""
