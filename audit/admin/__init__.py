from audit.admin import access

__all__ = ["access"]
