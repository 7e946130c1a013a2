"""A second process that reads a long PDF from its last page, while the caller reads from its first.

The caller never waits for it, and reads any page that it has not sent. So a helper that is slow,
dies or cannot start changes nothing but the time taken. It is a new interpreter, because pdfium
cannot use threads, a process with threads cannot safely fork, and `multiprocessing` would run the
caller's script again and is barred from Celery's workers.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
from contextlib import closing, suppress
from dataclasses import replace
from itertools import repeat
from pathlib import Path

import pypdfium2

from blackline.read.pdf_objects.reading import read_page
from blackline.read.printed.page import Glyph, Page

# With fewer pages, the caller has read most of them by the time that a helper has started.
LEAST_PAGES = 60
_PROGRAM = f"from {__name__} import serve; serve()"
# Room for several pages, so that the helper seldom waits for the thread that collects them.
_PIPE_BYTES = 2**20


class Helper:
    """The helper for one PDF of `total` pages, if it is worth starting one. Close it afterwards."""

    def __init__(self, data: bytes, total: int) -> None:
        self._sent: dict[int, bytes] = {}
        self._process = _start() if total >= LEAST_PAGES else None
        if self._process:
            collector = threading.Thread(
                target=self._collect, args=(self._process, data), name=__name__, daemon=True
            )
            try:
                collector.start()
            except RuntimeError:  # the system has no thread to spare
                self.close()

    def take(self, number: int) -> Page | None:
        """Return a page, counted from 1, if the helper has sent it. Ask for the pages in order."""
        if (packed := self._sent.pop(number, None)) is None:
            return None
        self.close()  # the two have met, so every later page is here too
        unpacked: tuple[Page, list[tuple[object, ...]]] = pickle.loads(packed)
        page, columns = unpacked
        page.glyphs = list(map(tuple.__new__, repeat(Glyph), zip(*columns, strict=True)))
        return page

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()
            self._process = None

    def _collect(self, process: subprocess.Popen[bytes], data: bytes) -> None:
        assert process.stdin and process.stdout
        # Whatever ends the stream, the caller reads the remaining pages and meets any fault itself.
        with suppress(Exception), process.stdout:
            with process.stdin:
                process.stdin.write(data)
            while True:
                number, packed = pickle.load(process.stdout)
                self._sent[number] = packed


def _start() -> subprocess.Popen[bytes] | None:
    # In a frozen program, or a server that embeds Python, the executable is the program itself.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    if _cores() < 2 or not is_python or hasattr(sys, "frozen"):
        return None
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            pipesize=_PIPE_BYTES,
        )
    except OSError:
        return None


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def serve() -> None:
    """Send the pages of the PDF on standard input to standard output, the last one first."""
    # One collection after each page, when little is left of it, costs next to nothing.
    gc.disable()
    document = pypdfium2.PdfDocument(sys.stdin.buffer.read())
    for number in range(len(document), 0, -1):
        with closing(document[number - 1]) as source:
            page = read_page(source)
        # As plain columns, the glyphs are packed and unpacked several times as fast.
        packed = pickle.dumps((replace(page, glyphs=[]), list(zip(*page.glyphs, strict=True))))
        pickle.dump((number, packed), sys.stdout.buffer)
        sys.stdout.buffer.flush()
        gc.collect(0)
