from filings.admin import amendments, filings, notices

__all__ = ["amendments", "filings", "notices"]
