"""Call a function in a child process, or in place where there can be none, as in a browser.

Compiled code may hold Python's interpreter lock until it is done, or end the whole process when it
runs out of memory. In a child it can be interrupted, and its end can be explained.

The child runs this file as a script; multiprocessing would import the user's script again. Request
and answer both pass through a nameless file, its standard input, where no stray print can land.
"""

import contextlib
import pickle
import sys
from collections.abc import Callable
from typing import IO, Any, TypeVar

Result = TypeVar("Result")


class ChildError(RuntimeError):
    """The child process ended with no answer. `complaint` is what it wrote to standard error."""

    def __init__(self, complaint: str) -> None:
        cause = complaint.strip().splitlines() or ["perhaps out of memory"]
        super().__init__(f"a child process failed: {cause[-1]}")
        self.complaint = complaint


def call_in_child(
    function: Callable[..., Result],
    arguments: tuple[Any, ...],
    *,
    seconds: float | None = None,
    memory: int | None = None,
    standalone: bool = False,
) -> Result:
    """Return `function(*arguments)`, or raise what it raises. An interrupt kills the child.

    Args:
        function: one defined at the top of a module.
        arguments: whatever can be pickled.
        seconds: raise `TimeoutError` after so long. It cannot be enforced in place.
        memory: the bytes that the child may take, on systems that can limit them.
        standalone: the function's file needs nothing from this package, so the child runs that
            file alone, and starts sooner. Arguments and result must then be plain data.

    Raises:
        ChildError: if the child dies.
    """
    target = (function.__code__.co_filename, function.__name__) if standalone else function
    with contextlib.ExitStack() as stack:
        try:
            import subprocess
            import tempfile

            file = stack.enter_context(tempfile.TemporaryFile())
            _write(file, sys.path, (target, arguments, memory))
            command = [sys.executable or "", "-P", __file__]
            child = subprocess.Popen(
                command, stdin=file, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
            )
        except (ImportError, OSError, RuntimeError):
            pass
        else:
            with child:
                try:
                    complaint = child.communicate(timeout=seconds)[1]
                except subprocess.TimeoutExpired:
                    raise TimeoutError(f"a child process took over {seconds} s") from None
                finally:
                    child.kill()
                    child.wait()
            return _answer(file, child.returncode, complaint)  # type: ignore[no-any-return]
    return function(*arguments)


def _answer(file: IO[bytes], status: int, complaint: bytes) -> Any:
    file.seek(0)
    # A child that stopped early, even with a status of 0, has left the request in the file.
    if status or (outcome := pickle.load(file)) not in ("returned", "raised"):
        raise ChildError(complaint.decode(errors="replace"))
    if outcome == "raised":
        raise pickle.load(file)
    return pickle.load(file)


def _write(file: IO[bytes], *items: object) -> None:
    file.seek(0)
    file.truncate()
    for item in items:
        pickle.dump(item, file, pickle.HIGHEST_PROTOCOL)
    file.flush()


def _confine(memory: int | None) -> None:
    import signal

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    if sys.platform == "linux":
        with contextlib.suppress(ImportError, OSError):
            import ctypes

            ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG: end with the parent.
    if sys.platform != "win32" and memory is not None:
        import resource

        for limit, size in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, memory)):
            with contextlib.suppress(ValueError, OSError):  # A tighter limit may be in force.
                resource.setrlimit(limit, (size, size))


def _serve() -> None:
    import runpy

    with open(0, "r+b", closefd=False) as file:
        file.seek(0)
        sys.path[:] = pickle.load(file)
        target, arguments, memory = pickle.load(file)
        _confine(memory)
        function = target if callable(target) else runpy.run_path(target[0])[target[1]]
        try:
            answer = "returned", function(*arguments)
        except Exception as error:
            try:
                answer = "raised", pickle.loads(pickle.dumps(error))
            except Exception:
                raise error from None
        _write(file, *answer)


if __name__ == "__main__":
    _serve()
