"""Queuing a job, and running the jobs that are due.

The database says what is due, so a lost message or a killed worker only delays a job. Progress goes
through the shared cache instead, since a job's own transaction is hidden until it ends.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

from django.db import OperationalError
from django.utils.module_loading import import_string

from audit.access.exchange_limits import narrow, unlimited
from audit.context import Channel, acting, through
from audit.database.busy import describe_failure
from audit.files.storage import StoreUnavailable
from audit.jobs.progress import Progress, watching
from audit.live.arguments import decode, encode
from audit.models import Access, Job
from audit.shared_cache import recall, remember
from engine.errors import Refusal

logger = logging.getLogger(__name__)

KEEP = timedelta(days=1)
# A running job that has given no sign of life for this long has lost its worker.
SILENCE = timedelta(seconds=60)
# A file that kills its worker must not kill every worker in turn.
MOST_ATTEMPTS = 2
_STARTING = Progress("Starting", 0, 0)


def add_job(
    user: Any,
    title: str,
    function: Callable[..., Any],
    arguments: dict[str, Any],
    form: dict[str, str],
    now: datetime,
) -> Job:
    """Save a job for the workers. `function` must be safe to run twice, and return JSON."""
    return Job.objects.create(
        user=user,
        title=title[:300],
        function=f"{function.__module__}.{function.__name__}",
        arguments=encode(arguments),
        form=form,
        at=now,
    )


def progress_of(job: Job) -> Progress | None:
    """Return how far a job has come, or None if no worker is on it."""
    found: Progress | None = recall(_key(job))
    return found


def is_due(job: Job, now: datetime) -> bool:
    """Tell whether a job waits for a worker, or has lost the one that it had."""
    abandoned = job.state == Job.State.RUNNING and now - job.at > SILENCE and not progress_of(job)
    return job.state == Job.State.WAITING or abandoned


def run_due_jobs(clock: Callable[[], datetime]) -> None:
    """Run every job that is due, oldest first, and delete those of more than a day ago."""
    if (old := Job.objects.filter(at__lt=clock() - KEEP)).exists():
        old.delete()
    unfinished = Job.objects.filter(state__in=[Job.State.WAITING, Job.State.RUNNING])
    for job in unfinished.order_by("pk"):
        try:
            run_job(job, clock())
        except StoreUnavailable as error:
            logger.warning("Job %s waits. %s", job.pk, error)
            return


def run_job(job: Job, now: datetime) -> None:
    """Run a job in its user's name, unless it is not due or another worker takes it first.

    If the store is down, the job waits again, and this raises `StoreUnavailable`.
    """
    as_read = Job.objects.filter(pk=job.pk, state=job.state, attempts=job.attempts)
    if not is_due(job, now):
        return
    if job.attempts >= MOST_ATTEMPTS:
        refusal = "The worker stopped each time that it tried this. If the file is large, split it."
        as_read.update(state=Job.State.FAILED, refusal=refusal)
    elif as_read.update(state=Job.State.RUNNING, attempts=job.attempts + 1, at=now):
        # A worker that was only cut off may find that another has taken its job over.
        row = Job.objects.filter(pk=job.pk, attempts=job.attempts + 1)
        try:
            row.update(state=Job.State.DONE, result=_call(job))
        except StoreUnavailable:
            row.update(state=Job.State.WAITING, attempts=job.attempts, at=job.at)
            raise
        except Refusal as refusal:
            row.update(state=Job.State.FAILED, refusal=str(refusal))
        except OperationalError as error:
            row.update(state=Job.State.FAILED, refusal=describe_failure(error))
        except Exception:
            logger.exception("Job %s failed: %s", job.pk, job)
            fault = "Strikebook met a fault of its own, and saved nothing. The worker's log has it."
            row.update(state=Job.State.FAILED, refusal=fault)


def _call(job: Job) -> Any:
    if not job.user.is_active:
        raise Refusal(f"The user {job.user} has been deactivated.")
    with through(Channel.ADMIN), acting(lambda: job.user), unlimited(), _showing_progress(job):
        narrow(Access.limit_of(job.user))
        return import_string(job.function)(**decode(job.arguments))


@contextmanager
def _showing_progress(job: Job) -> Iterator[None]:
    """Publish the job's progress each second, which also shows that its worker is alive."""
    latest, ended = [_STARTING], threading.Event()

    def publish() -> None:
        while True:
            remember(_key(job), latest[0], SILENCE.seconds)
            if ended.wait(1):
                return

    def note(progress: Progress) -> None:
        latest[0] = progress

    (publisher := threading.Thread(target=publish, daemon=True)).start()
    try:
        with watching(note):
            yield
    finally:
        ended.set()
        publisher.join()


def _key(job: Job) -> str:
    return f"job-{job.pk}"
