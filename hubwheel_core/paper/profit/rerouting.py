"""The full repair of "one at a time": a new vehicle's path may cancel earlier trips and waits."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from ...model.errors import InputError
from ...model.exact import Exact, ratio
from ...model.limits import check_size
from ...model.network import Network, prices_of
from ...model.schedule import Schedule
from ..symbols import check_unit_times

_MAX_ARCS = 3_000

_Node = tuple[int, int]
"""A terminal's position, and a time counted from 0."""


@dataclass(frozen=True)
class Rerouting:
    """A path for one more vehicle, and what comes of it."""

    path: tuple[tuple[Hashable, int], ...]
    """Its nodes, as (terminal, time). A step back in time cancels a trip or a wait."""
    gain: Exact
    """What it adds to the profit."""
    schedule: Schedule
    """The schedule with the path added."""


def best_rerouting(schedule: Schedule) -> Rerouting:
    """Return the path that gains most, found by Bellman and Ford's method.

    If the schedule is optimal for its fleet with a free start, the new one is optimal for one
    vehicle more. The network need not be a hub, but its trips must take one period.

    Raises:
        InputError: if a closed loop gains, which shows that the schedule is not optimal.

    >>> net = Network.hub([1], [0]).with_prices(revenue=4, empty_cost=1)
    >>> two = Schedule.from_moves(net, [[1, 0], [1, 1], [1, 0]])
    >>> two.profit, best_rerouting(two).gain
    (11, 1)
    """
    if not isinstance(schedule, Schedule) or schedule.periodic or schedule.additions is not None:
        raise InputError("re-routing needs a Schedule for T periods, with no additions")
    net, moves = schedule.network, schedule.loaded + schedule.empty
    check_unit_times(net)
    prices_of(net)
    T, terminals = len(moves), range(net.terminal_count)
    size = T * (net.lane_count + net.terminal_count)
    check_size("the arcs to search", size, _MAX_ARCS, "Use max_profit.")

    arcs = list(_arcs(schedule))
    gain: dict[_Node, Exact] = {(i, 0): 0 for i in terminals}
    before: dict[_Node, _Node] = {}
    for _ in range((T + 1) * net.terminal_count):
        settled = True
        for tail, head, earned in arcs:
            if tail in gain and (head not in gain or gain[tail] + earned > gain[head]):
                gain[head], before[head], settled = gain[tail] + earned, tail, False
        if settled:
            break
    else:
        raise InputError("a closed loop gains, so this schedule is not optimal for its own fleet")

    path = [max(((i, T) for i in terminals), key=gain.__getitem__)]
    while path[0] in before:
        path.insert(0, before[path[0]])
    for (i, t), (j, later) in pairwise(path):
        if i != j:
            origin, destination = (i, j) if later > t else (j, i)
            moves[min(t, later), net.lane(net.names[origin], net.names[destination])] += later - t
    start = [count + (i == path[0][0]) for i, count in enumerate(schedule.start)]
    after = Schedule.from_moves(net, moves, start)
    nodes = tuple((net.names[i], t + 1) for i, t in path)
    return Rerouting(nodes, ratio(after.profit - schedule.profit, 1), after)


def _arcs(schedule: Schedule) -> Iterator[tuple[_Node, _Node, Exact]]:
    """Yield each step that a path may take, forwards or backwards, with what it earns."""
    net = schedule.network
    ends = list(zip(net.origin.tolist(), net.destination.tolist(), strict=True))
    for t, moves in enumerate((schedule.loaded + schedule.empty).tolist()):
        for i, waiting in enumerate(schedule.waiting[t]):
            yield (i, t), (i, t + 1), 0
            if waiting:
                yield (i, t + 1), (i, t), 0
        for lane, (i, j), vehicles in zip(net.lanes, ends, moves, strict=True):
            yield (i, t), (j, t + 1), _step(net, lane, vehicles + 1)
            if vehicles:
                yield (j, t + 1), (i, t), -_step(net, lane, vehicles)


def _step(network: Network, lane: tuple[Hashable, Hashable], k: int) -> Exact:
    """Return what the k-th vehicle on a lane earns: the k-th best load, or else an empty run."""
    for count, revenue in network.revenues(*lane):
        if k <= count:
            return revenue
        k -= count
    return -network.empty_cost(*lane)
