from django.conf import settings
from django.db import models

from audit.records import Record
from audit.roles import Role


class Token(Record):
    """An API token. Only its hash is kept."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    role = models.CharField(max_length=20, choices=Role)
    prefix = models.CharField("begins with", max_length=8, editable=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = "API token"

    def __str__(self) -> str:
        return f"Token {self.prefix}"
