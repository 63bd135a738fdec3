"""Time one job in a process of its own, so that its memory is its own and it can be cut off."""

import json
import resource
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from peers import PEERS, expand

import hubwheel_core as hw

PRODUCT = "hubwheel"
SOLVERS = {"lost": hw.min_lost_sales, "profit": hw.max_profit}


class Job(NamedTuple):
    shape: str
    n: int
    question: str  # fleet, lost, profit, curve or read
    horizon: int | None = 52
    timed: str = "value"  # value, schedule, verify, or build: the value with the network built too
    who: str = PRODUCT
    trace_memory: bool = False


class Result(NamedTuple):
    seconds: float
    megabytes: float  # The process at its peak; with trace_memory, what the timed step allocates.
    answer: str


def measure(job: Job, limit: float = 900) -> Result | None:
    """Return the job's result, or None if it takes longer than `limit` seconds."""
    command = [sys.executable, __file__, json.dumps(job)]
    try:
        done = subprocess.run(command, stdout=subprocess.PIPE, timeout=limit, check=True)
    except subprocess.TimeoutExpired:
        return None
    return Result(*json.loads(done.stdout))


def network(job: Job) -> hw.Network:
    """Draw 0 to 19 loads a lane; for profit, revenues of 50 to 149 and empty costs of 5 to 29."""
    rng, cities = np.random.default_rng(1977), np.arange(1, job.n + 1)
    if job.shape == "hub":
        return hw.Network.hub(*rng.integers(0, 20, (2, job.n)))
    if job.shape == "wheel":
        origin, destination = np.r_[0 * cities, cities], np.r_[cities, np.roll(cities, 1)]
        origin, destination = np.r_[origin, destination], np.r_[destination, origin]
    else:
        origin, destination = np.nonzero(~np.eye(job.n + 1, dtype=bool))
    net = hw.Network.from_lanes(origin, destination, rng.integers(0, 20, len(origin)))
    if job.question != "profit":
        return net
    prices = (
        rng.integers(low, high, net.lane_count).tolist() for low, high in ((50, 150), (5, 30))
    )
    return net.with_prices(*(dict(zip(net.lanes, each, strict=True)) for each in prices))


def prepare(job: Job, folder: Path) -> Callable[[], Any]:
    """Do all that is not timed, afresh, and return the step that is."""
    if job.question == "read":
        path = folder / "lanes.csv"
        with path.open("w") as file:
            file.write("origin,destination,loads\n")
            file.writelines(f"From {k // 500},To {k % 500},{k * 7 % 20}\n" for k in range(job.n))
        return lambda: hw.read_network(path).total_demand
    if job.timed == "build":
        return lambda: _answer(job, _plan(job, network(job)))
    net = network(job)
    if job.question == "curve":
        return _curve(job, net)
    if job.who in PEERS:
        return _peer(job.who, net, job.question, job.horizon, net.total_demand * 95 // 100)
    if job.timed == "verify":
        plan = _plan(job, net)
        return lambda schedule=plan.schedule, proof=plan.proof: plan.verify(
            schedule=schedule, proof=proof
        )
    if job.timed == "schedule":
        return lambda: _answer(job, _plan(job, net).schedule)
    return lambda: _answer(job, _plan(job, net))


def _plan(job: Job, net: hw.Network) -> hw.Plan:
    method = "auto" if job.who == PRODUCT else "lp"
    if job.question == "fleet":
        return hw.min_fleet(net, job.horizon, method=method)
    return SOLVERS[job.question](net, net.total_demand * 95 // 100, job.horizon, method=method)


def _answer(job: Job, solved: hw.Plan | hw.Schedule) -> Any:
    return getattr(solved, job.question)


def _peer(who: str, net: hw.Network, question: str, horizon: int, fleet: int) -> Callable[[], int]:
    model = expand(net, question, horizon, fleet)
    solve, offset, sign = PEERS[who](model), model.offset, model.sign
    return lambda: offset + sign * solve()


def _curve(job: Job, net: hw.Network) -> Callable[[], list[int]]:
    sizes = range(1, hw.min_fleet(net, job.horizon).fleet + 1)
    if job.who == PRODUCT:
        return lambda: list(map(hw.fleet_curve(net, job.horizon), sizes))
    solves = [_peer(job.who, net, "lost", job.horizon, fleet) for fleet in sizes]
    return lambda: [solves.pop()() for _ in sizes][::-1]


def main(job: Job) -> None:
    """Print the best time of up to 30 runs or 3 seconds, with the memory and the answer."""
    times: list[float] = []
    began = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        # A first run pays for imports, so only a slow job is judged by one.
        while not times or (
            len(times) < 30
            and (time.perf_counter() - began < 3 or (len(times) < 3 and sum(times) < 3))
        ):
            step = prepare(job, Path(folder))
            start = time.perf_counter()
            answer = step()
            times.append(time.perf_counter() - start)
            del step
        peak = sum(
            resource.getrusage(who).ru_maxrss
            for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
        )
        peak *= 1 if sys.platform == "darwin" else 1024
        if job.trace_memory:
            step = prepare(job, Path(folder))
            tracemalloc.start()
            step()
            peak = tracemalloc.get_traced_memory()[1]
    print(json.dumps(Result(min(times), peak / 1e6, str(answer))))


if __name__ == "__main__":
    main(Job(*json.loads(sys.argv[1])))
