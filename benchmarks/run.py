"""Time the library beside its peers, check that all agree, and print Markdown tables.

python benchmarks/run.py          everything; the plot goes to build/performance.png
python benchmarks/run.py curve    only the rows whose name holds this word
"""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path

from measure import PRODUCT, Job, Result, measure
from peers import PEERS

SLOW_PEERS, SLOW_LIMIT = ("cvxpy + HiGHS", "networkx"), 30
REMATCHES, REMATCH_LIMIT = 2, 5

# Each row: its name, the job, and how many times faster than the fastest peer it should be.
RACES = [
    ("Minimum fleet, wheel n = 200", Job("wheel", 200, "fleet"), 100),
    ("Minimum fleet, complete n = 100", Job("complete", 100, "fleet"), 100),
    ("Lost sales, hub n = 1,000", Job("hub", 1000, "lost"), 1000),
    ("Lost sales, hub n = 1,000, with schedule", Job("hub", 1000, "lost", timed="schedule"), 20),
    ("Lost sales, wheel n = 200", Job("wheel", 200, "lost"), 1 / 1.2),
    ("Profit, wheel n = 200", Job("wheel", 200, "profit"), 1 / 1.2),
    ("Lost sales, wheel n = 200, with schedule", Job("wheel", 200, "lost", timed="schedule"), None),
    ("Profit, wheel n = 200, with schedule", Job("wheel", 200, "profit", timed="schedule"), None),
    (
        "Lost sales for ever, wheel n = 200, with schedule",
        Job("wheel", 200, "lost", None, "schedule"),
        10,
    ),
    (
        "Profit for ever, wheel n = 200, with schedule",
        Job("wheel", 200, "profit", None, "schedule"),
        10,
    ),
    ("Fleet curve, wheel n = 30, T = 24", Job("wheel", 30, "curve", 24), 20),
    (
        "Lost sales, wheel n = 200, T = 520, with schedule",
        Job("wheel", 200, "lost", 520, "schedule"),
        None,
    ),
]
GROWTH = [
    ("Reading a file, 10⁵ rows", Job("file", 10**5, "read")),
    ("Hub minimum fleet, 10⁵ cities", Job("hub", 10**5, "fleet")),
    ("Hub lost sales, 10⁵ cities", Job("hub", 10**5, "lost")),
    ("`verify()`, hub n = 1,000", Job("hub", 1000, "lost", timed="verify")),
    ("Flow: minimum fleet, wheel n = 200", Job("wheel", 200, "fleet")),
    ("Flow: lost sales for ever, wheel n = 200", Job("wheel", 200, "lost", None)),
    ("Flow: lost sales, wheel n = 20", Job("wheel", 20, "lost")),
]


_results: dict[Job, list[Result | None]] = {}


def result(job: Job, *, again: bool = False) -> Result | None:
    """Return the job's best result so far, measuring it if it is new or if asked to."""
    found = _results.setdefault(job, [])
    if again or not found:
        print(f"measuring {job}", file=sys.stderr)
        found.append(measure(job, SLOW_LIMIT) if job.who in SLOW_PEERS else measure(job))
    return min(filter(None, found), default=None)


def ours(job: Job) -> Result:
    if (found := result(job)) is None:
        sys.exit(f"{job} did not finish")
    return found


def for_peers(job: Job) -> Job:
    """Peers find the value alone, and solve T = 52 in place of for ever."""
    return job._replace(horizon=job.horizon or 52, timed="value")


def peers(job: Job) -> dict[str, Result]:
    """Return the peers that finish, having checked their answers."""
    theirs = for_peers(job)
    found = {who: done for who in PEERS if (done := result(theirs._replace(who=who)))}
    answers = {ours(theirs).answer, *(done.answer for done in found.values())}
    same_question = theirs if job.horizon else job._replace(who="the library's LP")
    if len(answers) > 1 or ours(job).answer != ours(same_question).answer:
        sys.exit(f"the answers to {job} disagree")
    return found


def rematch(jobs: list[Job]) -> None:
    """Time both sides again, minutes later: a busy moment can spoil all the runs of one process."""
    quick = [
        for_peers(job)._replace(who=who)
        for job in jobs
        for who, done in peers(job).items()
        if done.seconds < REMATCH_LIMIT
    ]
    for job in [*dict.fromkeys(jobs + quick)] * REMATCHES:
        result(job, again=True)


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def factor(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 10 else f"{ratio:.2f}×"


def met(success: bool) -> str:
    return "met" if success else "**missed**"


def table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> None:
    header = list(header)
    if body := list(rows):
        print(
            "",
            *("| " + " | ".join(r) + " |" for r in [header, ["---"] * len(header), *body]),
            sep="\n",
            flush=True,
        )


def race(name: str, job: Job, target: float | None) -> list[str]:
    mine, (who, best) = ours(job), min(peers(job).items(), key=lambda peer: peer[1].seconds)
    ratio = best.seconds / mine.seconds
    goal = "none" if target is None else f"{factor(target)}: {met(ratio >= target)}"
    memory = f"{mine.megabytes:.0f} / {best.megabytes:.0f}"
    return [
        name,
        duration(mine.seconds),
        f"{duration(best.seconds)} ({who})",
        factor(ratio),
        goal,
        memory,
    ]


def every_peer(name: str, job: Job) -> list[str]:
    found = peers(job)
    return [name, *(duration(found[who].seconds) if who in found else "cut off" for who in PEERS)]


def growth(name: str, job: Job) -> list[str]:
    small, large = (ours(job._replace(n=n, trace_memory=True)) for n in (job.n, 10 * job.n))
    times = f"{duration(small.seconds)} → {duration(large.seconds)}"
    return [
        name,
        times,
        factor(large.seconds / small.seconds),
        factor(large.megabytes / small.megabytes),
    ]


def start_up(script: str) -> float:
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", script], check=True)
    return time.perf_counter() - began


def others() -> Iterator[list[str]]:
    for shape, n in ("wheel", 200), ("complete", 100):
        short, long = (ours(Job(shape, n, "fleet", T)).seconds for T in (52, 10**6))
        yield [
            f"Minimum fleet, {shape} n = {n}, T = 10⁶",
            f"{factor(long / short)} the time of T = 52",
            f"2×: {met(long <= 2 * short)}",
        ]
    for name, question in ("Minimum fleet", "fleet"), ("Lost sales", "lost"):
        seconds, megabytes, _ = ours(Job("hub", 10**6, question, timed="build"))
        yield [
            f"{name}, hub of 10⁶ cities, building it included",
            f"{duration(seconds)}, {megabytes:.0f} MB",
            f"1 s, 500 MB: {met(seconds <= 1 and megabytes < 500)}",
        ]
    first = (
        "import hubwheel_core as hw; net = hw.Network.hub([4, 5, 4, 2, 3, 1], [2, 3, 1, 6, 5, 4]); "
        "assert hw.min_lost_sales(net, 36, 4).lost == 33"
    )
    pairs = [(start_up("import numpy"), start_up(first)) for _ in range(15)]
    numpy, mine = map(min, zip(*pairs, strict=True))
    yield [
        "Start Python, import, answer Example 1.1",
        f"{duration(mine)}, {factor(mine / numpy)} `import numpy`",
        f"2×: {met(mine <= 2 * numpy)}",
    ]


def plot(path: Path) -> None:
    import matplotlib.pyplot as plt

    from hubwheel_core.display import EMPTY, LOADED, MUTED, use_style

    use_style()
    names = [name for name, _, _ in RACES]
    mine = [ours(job).seconds for _, job, _ in RACES]
    best = [min(peer.seconds for peer in peers(job).values()) for _, job, _ in RACES]
    figure, ax = plt.subplots(figsize=(8.5, 4.6))
    ax.hlines(names, mine, best, color=MUTED, linewidth=1)
    ax.plot(
        best, names, "s", color=EMPTY, markerfacecolor="white", markersize=8, label="fastest peer"
    )
    ax.plot(mine, names, "o", color=LOADED, label=PRODUCT)
    ax.set(xscale="log", xlabel="seconds (T = 52 unless stated)")
    ax.invert_yaxis()
    ax.legend()
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, dpi=120, metadata={"Software": None})


def main(word: str = "") -> None:
    os.environ["HUBWHEEL_QUIET"] = "1"
    packages = ", ".join(
        f"{p} {version(p)}" for p in ("numpy", "pylmcf", "ortools", "highspy", "networkx")
    )
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}; {packages}"
    )
    races = [row for row in RACES if word.lower() in row[0].lower()]
    rematch([job for _, job, _ in races])
    table(
        ["Work", PRODUCT, "Fastest peer", "Speed-up", "Target", "Peak MB, ours / peer's"],
        (race(*row) for row in races),
    )
    distinct = {job._replace(timed="value"): name for name, job, _ in races[::-1] if job.horizon}
    table(
        ["Peers on", *PEERS],
        (
            every_peer(name.removesuffix(", with schedule"), job)
            for job, name in reversed(distinct.items())
        ),
    )
    table(
        ["Ten times the size of", "Time", "Time grows", "Memory grows"],
        (growth(*row) for row in GROWTH if word.lower() in row[0].lower()),
    )
    if not word:
        table(["Work", "Measured", "Target"], others())
        plot(Path(__file__).parents[1] / "build" / "performance.png")


if __name__ == "__main__":
    main(*sys.argv[1:2])
