"""The library beside its first release, on made-up networks and on a folder of real files."""

import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from measure import PRODUCT, RELEASE, Job, Result
from results import (
    BUILD,
    agreed,
    duration,
    environment,
    factor,
    finished,
    measure,
    met,
    release,
    table,
)

import hubwheel_core as hw

SCHEDULE_TARGET, CURVE_TARGET, NOTEBOOKS_TARGET = 1.4, 5, 3
QUESTIONS = {"lost": "lost sales", "profit": "profit", "fleet": "minimum fleet"}

Files = dict[str, Job]

# The command would first add the notebooks that its own library has and the folder lacks.
_REPRODUCE = """
from hubwheel_core.series import _handout
_handout.hand_out = lambda *_: []
from hubwheel_core.cli import main
raise SystemExit(main(["reproduce", "notebooks"]))
"""


def real_files(folder: Path | None) -> Files:
    """Save the lanes of each file that reads with no options, so that both libraries get the same.

    Returns a job for each, with the fewest lanes first.
    """
    found = []
    for path in sorted(folder.iterdir()) if folder else []:
        if path.suffix.lower() not in (".csv", ".txt", ".tsv", ".tntp", ".xlsx"):
            continue
        try:
            with warnings.catch_warnings(action="ignore", category=hw.ReadWarning):
                net = hw.read_network(path)
        except hw.InputError as error:
            print(f"passing over {path.name}: {error}", file=sys.stderr)
            continue
        np.save(saved := BUILD / f"{path.name}.npy", [net.origin, net.destination, net.demand])
        found.append((net.lane_count, f"`{path.name}`", Job(str(saved), 0, "lost")))
    return {name: job for _, name, job in sorted(found)}


def schedules(files: Files) -> str:
    def times(done: Result) -> str:
        return f"{duration(done.to_value)} → {duration(done.seconds)}"

    def judged(done: Result) -> list[str]:
        ratio = done.seconds / done.to_value
        return [times(done), f"{factor(ratio)}: {met(ratio <= SCHEDULE_TARGET)}"]

    def row(name: str, job: Job) -> list[str]:
        (mine, theirs), for_ever = _both(job), finished(job._replace(horizon=None))
        work = f"{name}, {QUESTIONS[job.question]}"
        return [work, *judged(mine), times(theirs), *judged(for_ever)]

    rows = (
        row(name, job._replace(question=question, timed="schedule"))
        for name, job in {"Wheel n = 200": Job("wheel", 200, "lost"), **files}.items()
        for question in QUESTIONS
    )
    target = f"Ratio; target {SCHEDULE_TARGET}×"
    header = "Value → with schedule", PRODUCT, target, "First release", "For ever", target
    return table(header, rows)


def others(files: Files) -> str:
    return table(["Work", PRODUCT, "First release", "Speed-up", "Target"], _others(files))


def _others(files: Files) -> Iterator[list[str]]:
    made_up = Job("complete", 50, "profit curve", None, cents=True)
    yield _row("Profit curve for ever, complete n = 50, prices in cents", made_up, None)
    for name, job in list(files.items())[-1:]:
        for what, horizon, cents in (
            (f"for ever, {name}, prices in cents", None, True),
            (f"for ever, {name}, whole prices", None, False),
            (f"over 4 periods, {name}, whole prices", 4, False),
        ):
            curve = job._replace(question="profit curve", horizon=horizon, cents=cents)
            yield _row(f"Profit curve {what}", curve, CURVE_TARGET)
    yield _row("100 linear programs, hubs n = 2, T = 4", Job("hub", 2, "programs", 4), None)
    yield _row("Reading a file, 10⁶ rows", Job("file", 10**6, "read"), 1)
    notebooks = Job("notebooks", 0, "reproduce")
    yield _row(
        "`reproduce`, the first release's notebooks", notebooks, NOTEBOOKS_TARGET, _reproduce
    )


def _row(
    name: str, job: Job, target: float | None, by: Callable[[Job], Result | None] = measure
) -> list[str]:
    mine, theirs = (done.seconds for done in _both(job, by))
    goal = "none" if target is None else f"{target}×: {met(theirs >= target * mine)}"
    return [name, duration(mine), duration(theirs), factor(theirs / mine), goal]


def _both(job: Job, by: Callable[[Job], Result | None] = measure) -> list[Result]:
    results = [finished(job._replace(who=who), by) for who in (PRODUCT, RELEASE)]
    agreed(job, results)
    return results


def _reproduce(job: Job) -> Result:
    """Time the command from start to end. It fails if any check in a notebook does."""
    command = [sys.executable, "-c", _REPRODUCE]
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(f"{release()}/notebooks", Path(folder, "notebooks"))
        began = time.perf_counter()
        subprocess.check_output(command, cwd=folder, env=environment(job.who))
        seconds = time.perf_counter() - began
        ran = sorted(path.name for path in Path(folder, "notebooks").glob("*.ipynb"))
    return Result(seconds, 0, " ".join(ran))
