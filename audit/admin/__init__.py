from audit.admin import access, changes

__all__ = ["access", "changes"]
