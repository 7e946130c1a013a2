from filings.models.calendar_link import CalendarLink
from filings.models.filing import Amendment, Filing, Status
from filings.models.notice import Notice
from filings.models.original import Original

__all__ = ["Amendment", "CalendarLink", "Filing", "Notice", "Original", "Status"]
