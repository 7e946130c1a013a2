"""Child processes that last exactly as long as `strikebook serve`."""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence

_SUPERVISED = "STRIKEBOOK_SUPERVISED"
_GRACE_SECONDS = 5


class Child:
    def __init__(self, name: str, arguments: Sequence[str]) -> None:
        self.name = name
        self._arguments = arguments
        self.start()

    def start(self) -> None:
        # -P: a folder named `rules` or `engine` where the user stands must not shadow ours.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", *self._arguments],
            stdin=subprocess.PIPE,
            env={**os.environ, _SUPERVISED: "1"},
            cwd=os.environ["STRIKEBOOK_HOME"],
            # Ctrl-C then reaches the supervisor alone, which stops its children in order.
            process_group=0 if os.name == "posix" else None,
        )

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    def ask_to_stop(self) -> None:
        self._process.terminate()

    def wait(self) -> None:
        try:
            self._process.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()  # its transaction rolls back, and the listing stays due
            self._process.wait()


def follow_supervisor() -> None:
    """In a child: stop when the supervisor's pipe closes, as it does even after a hard kill."""

    def watch() -> None:
        os.read(0, 1)
        os.kill(os.getpid(), signal.SIGTERM)

    if os.environ.pop(_SUPERVISED, None):
        threading.Thread(target=watch, daemon=True).start()
