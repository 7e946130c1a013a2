from filings.admin import amendments, calendar_links, filings, notices

__all__ = ["amendments", "calendar_links", "filings", "notices"]
