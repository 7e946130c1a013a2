from django.db import models
from django.urls import reverse

from audit.records import Record
from filings.models.filing import Filing
from rules.models import Exchange


class Notice(Record):
    """An announcement to the market that covers one or more filings."""

    fixed_fields = ("exchange",)
    _history_m2m_fields = ["filings"]

    exchange = models.ForeignKey(Exchange, models.PROTECT, related_name="notices")
    number = models.CharField(max_length=40, help_text="Such as SER 5734.")
    issued_on = models.DateField()
    subject = models.CharField(max_length=400)
    text = models.TextField(blank=True)
    filings = models.ManyToManyField(Filing, blank=True, related_name="notices")

    class Meta:
        ordering = ["-issued_on"]
        constraints = [models.UniqueConstraint(fields=["exchange", "number"], name="one_notice")]

    def __str__(self) -> str:
        return f"{self.exchange} {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("admin:filings_notice_page", args=[self.pk])
