"""Settings, URLs, the Celery app, the `strikebook` command and the sample rulebook."""

from strikebook.celery import app as celery_app

__all__ = ["celery_app"]
