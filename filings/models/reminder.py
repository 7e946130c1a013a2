from django.conf import settings
from django.db import models


class Reminder(models.Model):
    """A record that a user was emailed about one matter, so that they are not emailed again."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    key = models.CharField(max_length=120)
    sent_at = models.DateTimeField()
    # Until the email is known to have gone, the time from which any worker may try it again.
    retry_at = models.DateTimeField(null=True)
    has_failed = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="reminded_once")]

    def __str__(self) -> str:
        return self.key
