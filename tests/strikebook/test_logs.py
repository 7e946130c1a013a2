import logging

from kombu.exceptions import OperationalError

from strikebook.logs import shorten_outage


def logged(error):
    """What the log shows when beat cannot send a task."""
    values, raised = (error, ["its stack"]), (type(error), error, None)
    record = logging.LogRecord("celery.beat", 40, "", 0, "Message Error: %s\n%s", values, raised)
    assert shorten_outage(record)
    return logging.Formatter().format(record)


def test_an_outage_takes_one_line_even_as_the_cause_of_another_error():
    wrapped = RuntimeError("Couldn't apply: Refused.")
    wrapped.__context__ = OperationalError("Refused.")
    assert logged(wrapped.__context__) == "Message Error: Refused."
    assert logged(wrapped) == "Message Error: Couldn't apply: Refused."


def test_any_other_error_keeps_its_traceback():
    assert logged(ValueError("Bad.")).endswith("\nValueError: Bad.")
