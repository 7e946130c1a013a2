from celery import shared_task

from feeds.webhooks import deliver_due


@shared_task
def deliver() -> None:
    deliver_due()
