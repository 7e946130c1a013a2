from rules.admin import exchanges, rules, versions

__all__ = ["exchanges", "rules", "versions"]
