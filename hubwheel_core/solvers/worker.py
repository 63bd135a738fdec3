"""Run a long call in a child process.

The flow engine holds Python's interpreter lock until it is done, so in this process it could
neither show progress nor be interrupted.
"""

import pickle
import sys
from collections.abc import Callable
from typing import Any, TypeVar

from .progress import reporting

Result = TypeVar("Result")

# Not multiprocessing, which would import the user's script again. Ctrl-C is the parent's to handle.
_CHILD = """
import ctypes, pickle, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
if sys.platform == "linux":
    ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG: end when the parent does.
sys.path[:] = pickle.load(sys.stdin.buffer)
function, arguments = pickle.load(sys.stdin.buffer)
pickle.dump(function(*arguments), sys.stdout.buffer)
"""


def call_in_child(
    function: Callable[..., Result], arguments: tuple[Any, ...], doing: str
) -> Result:
    """Return `function(*arguments)`. If this process is interrupted, the child is killed."""
    import subprocess

    request = pickle.dumps(sys.path) + pickle.dumps((function, arguments))
    command, pipe = [sys.executable, "-P", "-c", _CHILD], subprocess.PIPE
    with reporting(doing), subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as child:
        try:
            answer, complaint = child.communicate(request)
        finally:
            child.kill()
            child.wait()
    if child.returncode:
        cause = complaint.decode(errors="replace").strip().splitlines() or ["perhaps out of memory"]
        raise RuntimeError(f"the process that was {doing} failed: {cause[-1]}")
    result: Result = pickle.loads(answer)
    return result
