"""Signs of life during long work."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_QUIET_SECONDS = 3.0
_reporting = threading.Lock()


@contextmanager
def reporting(doing: str) -> Iterator[None]:
    """Say on standard error, ever less often, that work goes on. Only the outermost task speaks."""
    if os.environ.get("HUBWHEEL_QUIET") or not _reporting.acquire(blocking=False):
        yield
        return
    done, began = threading.Event(), time.monotonic()

    def report() -> None:
        pause = _QUIET_SECONDS
        while not done.wait(pause):
            seconds = time.monotonic() - began
            print(f"still {doing} after {seconds:.0f} s; Ctrl-C stops it", file=sys.stderr)
            pause = min(2 * pause, 30)

    try:
        with suppress(RuntimeError):  # Where there are no threads, the work goes on in silence.
            threading.Thread(target=report, daemon=True).start()
        yield
    finally:
        done.set()
        _reporting.release()
