from django.db import models

from audit.records import Record
from filings.models.filing import Filing
from filings.models.notice import Notice


class Original(Record):
    """A document that a filing or notice was read from. filings.originals keeps its bytes."""

    filing = models.ForeignKey(Filing, models.CASCADE, null=True, related_name="originals")
    notice = models.ForeignKey(Notice, models.CASCADE, null=True, related_name="originals")
    name = models.CharField(max_length=255)
    sha256 = models.CharField("SHA-256", max_length=64, db_index=True)
    warnings = models.TextField(blank=True, help_text="What could not be read, one to a line.")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def lock_reason(self) -> str | None:
        return self.filing.lock_reason() if self.filing else None
