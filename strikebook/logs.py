"""Keeping the log readable while the queue is down."""

import logging


def shorten_outage(record: logging.LogRecord) -> bool:
    """Cut Celery's report of a failure to reach the queue to one line. Every record is kept."""
    if not record.name.startswith(("celery", "kombu")):
        return True
    # Imported here, since every command loads this module with the settings.
    from kombu.exceptions import OperationalError
    from redis import exceptions

    outages = (OperationalError, exceptions.ConnectionError, exceptions.TimeoutError)
    error = record.exc_info[1] if record.exc_info else None
    values = record.args if isinstance(record.args, tuple) else ()
    suspects = (error, error and error.__context__, *values)  # beat wraps the error in its own
    if outage := next((each for each in suspects if isinstance(each, outages)), None):
        line = record.getMessage().partition("\n")[0]  # beat puts its whole stack after this
        record.msg = line if str(outage) in line else f"{line} ({outage})"
        record.args = record.exc_info = record.exc_text = None
    return True
