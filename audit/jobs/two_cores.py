"""Sharing a command's batches with a copy of its process."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import TypeVar

from django.db import connection, connections

B = TypeVar("B")
R = TypeVar("R")
Say = Callable[[str], None]


def on_two_cores(work: Callable[[B, Say], R], batches: Sequence[B], say: Say) -> Iterator[R]:
    """Yield the result of `work` for each batch in order, with every other one done by the copy.

    What the copy says is passed on in its turn. `work` must be safe to repeat: if the copy fails,
    this process does the rest, and so raises any error itself.
    """
    if len(batches) < 2 or not _may_fork():
        yield from (work(batch, say) for batch in batches)
        return
    connections.close_all()  # a connection cannot be shared
    inbox, outbox = multiprocessing.Pipe(duplex=False)
    arguments = work, batches[1::2], inbox, outbox
    copy = multiprocessing.get_context("fork").Process(target=_assist, args=arguments)
    copy.start()
    outbox.close()
    try:
        for index, batch in enumerate(batches):
            done: list[R] = _received(inbox, say) if index % 2 else []
            yield done[0] if done else work(batch, say)
    finally:
        copy.kill()  # any open transaction of its own rolls back
        copy.join()
        inbox.close()


def _may_fork() -> bool:
    """Tell whether a copy would have a core to itself, and would see what this process sees."""
    if sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2:
        return False
    is_alone = threading.active_count() == 1 and not multiprocessing.current_process().daemon
    in_memory = connection.vendor == "sqlite" and connection.is_in_memory_db()  # type: ignore[attr-defined]
    return is_alone and not connection.in_atomic_block and not in_memory


def _assist(
    work: Callable[[B, Say], R], batches: Sequence[B], inbox: Connection, outbox: Connection
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process answers Ctrl-C
    inbox.close()  # so that sending fails once the first process has gone
    with suppress(Exception):
        for batch in batches:
            outbox.send([work(batch, outbox.send)])


def _received(inbox: Connection, say: Say) -> list[R]:
    """Pass on what the copy says of its next batch. Return its result in a list, or none."""
    while True:
        try:
            message = inbox.recv()
        except (EOFError, OSError):
            return []
        if not isinstance(message, str):
            return list(message)
        say(message)
