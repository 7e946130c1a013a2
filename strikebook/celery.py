import gc
import os
from typing import Any

from celery import Celery
from celery.signals import beat_init, worker_init, worker_ready

from strikebook.processes import follow_supervisor

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "strikebook.settings")

app = Celery("strikebook")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()  # the web server's threads send through this app too


@worker_init.connect
@beat_init.connect
def _follow_supervisor(**_: Any) -> None:
    follow_supervisor()


@worker_ready.connect
def _catch_up(**_: Any) -> None:
    """List whatever fell due while no worker was running."""
    gc.freeze()  # for speed: see strikebook.cli.start
    app.send_task("contracts.tasks.reconcile")


@worker_ready.connect
def _check_at_start(**_: Any) -> None:
    from strikebook.checks import check_at_start  # this module loads before the settings

    check_at_start()
