"""Run a long call in a child process.

The flow engine holds Python's interpreter lock until it is done, so in this process it could
neither show progress nor be interrupted.
"""

import os
import pickle
import sys
import time
from collections.abc import Callable
from typing import Any, TypeVar

Result = TypeVar("Result")

_QUIET_SECONDS = 3.0

# Not multiprocessing, which would import the user's script again. Ctrl-C is the parent's to handle.
_CHILD = """
import pickle, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.path[:] = pickle.load(sys.stdin.buffer)
function, arguments = pickle.load(sys.stdin.buffer)
pickle.dump(function(*arguments), sys.stdout.buffer)
"""


def call_in_child(
    function: Callable[..., Result], arguments: tuple[Any, ...], doing: str
) -> Result:
    """Return `function(*arguments)`, saying on standard error from time to time that it goes on."""
    import subprocess
    from concurrent.futures import ThreadPoolExecutor, wait

    request = pickle.dumps(sys.path) + pickle.dumps((function, arguments))
    pipe, began, pause = subprocess.PIPE, time.monotonic(), _QUIET_SECONDS
    with (
        subprocess.Popen(
            [sys.executable, "-P", "-c", _CHILD], stdin=pipe, stdout=pipe, stderr=pipe
        ) as child,
        ThreadPoolExecutor(1) as pool,
    ):
        try:
            talk = pool.submit(child.communicate, request)
            while not wait([talk], timeout=pause).done:
                pause = min(2 * pause, 30)
                if not os.environ.get("HUBWHEEL_QUIET"):
                    seconds = time.monotonic() - began
                    print(f"still {doing} after {seconds:.0f} s; Ctrl-C stops it", file=sys.stderr)
        finally:
            child.kill()
    answer, complaint = talk.result()
    if child.returncode:
        cause = complaint.decode(errors="replace").strip().splitlines() or ["perhaps out of memory"]
        raise RuntimeError(f"the process that was {doing} failed: {cause[-1]}")
    result: Result = pickle.loads(answer)
    return result
