from celery import shared_task
from django.conf import settings
from django.utils import timezone

from filings.reminders import send_reminders


@shared_task
def remind() -> None:
    if settings.SENDS_EMAIL:
        send_reminders(timezone.now())
