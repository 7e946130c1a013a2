from filings.admin import amendments, calendar_links, files, filings, notices

__all__ = ["amendments", "calendar_links", "files", "filings", "notices"]
