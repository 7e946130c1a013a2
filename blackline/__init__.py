"""Comparing two texts word by word, and showing the result as a lawyer would mark it."""

from blackline.changes import Change, accept, reject
from blackline.compare import compare

__all__ = ["Change", "accept", "compare", "reject"]
