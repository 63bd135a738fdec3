"""Min-cost flow in integers, by LEMON's network simplex. Only this module knows of pylmcf."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..model.errors import InfeasibleError, InputError
from ..model.exact import ROOMY, Ints, largest, sums_by
from .worker import call_in_child

UNBOUNDED = np.iinfo(np.int64).max

_SLOW = 10**10
"""Nodes times arcs at which a solve takes seconds, and is worth a process of its own."""


class Flow(NamedTuple):
    """An optimal flow, and node prices at which no arc with room left has a gain."""

    amount: Ints
    price: Ints


@dataclass(frozen=True, eq=False)
class FlowNetwork:
    """Arcs with bounds, and nodes with supplies that add up to zero."""

    tail: Ints
    head: Ints
    lower: Ints
    upper: Ints
    supply: Ints
    _last: dict[str, Any] = field(default_factory=dict, init=False)

    def maximise(self, gain: Ints, hint: Ints | None = None) -> Flow:
        """Return a flow of the largest total gain, or raise `InfeasibleError`.

        `hint` is a guess at the prices. It changes where the search starts and not the optimum.
        """
        nodes = len(self.supply)
        check_range((largest(gain) + (0 if hint is None else 2 * largest(hint))) * nodes)
        free = np.flatnonzero(self.lower < self.upper)
        tail, head = self.tail[free], self.head[free]
        cost = -gain[free] if hint is None else hint[tail] - hint[head] - gain[free]
        # The engine wants costs of 0 or more, so an arc that gains starts full and runs backwards.
        turned = cost < 0
        amount = self.lower.copy()
        amount[free[turned]] = self.upper[free[turned]]
        check_range(amount.sum(dtype=float) + np.abs(self.supply).sum(dtype=float))
        supply = self.supply + sums_by(self.head, amount, nodes) - sums_by(self.tail, amount, nodes)
        room = np.where(self.upper == UNBOUNDED, UNBOUNDED, self.upper - self.lower)[free]
        model = (
            np.where(turned, head, tail),
            np.where(turned, tail, head),
            room,
            np.abs(cost),
            supply,
        )
        if nodes * len(free) > _SLOW:
            solution = call_in_child(
                _simplex, (*model, {}), f"solving a flow on {len(free):,} arcs"
            )
        else:
            if self._last.get("turned") != (key := turned.tobytes()):
                self._last.clear()
                self._last["turned"] = key
            solution = _simplex(*model, self._last)
        if solution is None:
            raise InfeasibleError("no flow meets the supplies")
        change, price = solution
        amount[free] += np.where(turned, -change, change)
        return Flow(amount, price if hint is None else price + hint)

    def face(self, gain: Ints, price: Ints) -> "FlowNetwork":
        """Return the network whose flows are exactly the best for `gain`, given optimal prices."""
        reduced = gain + price[self.head] - price[self.tail]
        return replace(
            self,
            lower=np.where(reduced > 0, self.upper, self.lower),
            upper=np.where(reduced < 0, self.lower, self.upper),
        )

    def break_ties(self, gain: Ints, best: Flow, further: Iterable[Ints]) -> Ints:
        """Among the flows as good as `best`, return the best by each further gain in turn."""
        network = self
        for next_gain in further:
            network, gain = network.face(gain, best.price), next_gain
            best = network.maximise(gain)
        return best.amount


class Arcs:
    """Collects the arcs of a model, group by group."""

    def __init__(self) -> None:
        self._groups: list[list[Ints]] = []
        self.count = 0

    def add(self, tail: Any, head: Any, upper: Any = UNBOUNDED) -> slice:
        """Add arcs, broadcasting the arguments, and return their positions."""
        self._groups.append([part.ravel() for part in np.broadcast_arrays(tail, head, upper)])
        first, self.count = self.count, self.count + len(self._groups[-1][0])
        return slice(first, self.count)

    def values(self, *parts: tuple[slice, Any]) -> Ints:
        """Return an array over all arcs that holds the given values, and 0 elsewhere."""
        values = np.zeros(self.count, dtype=np.int64)
        for where, value in parts:
            values[where] = value
        return values

    def network(self, supply: Ints) -> FlowNetwork:
        """Return the arcs as a network."""
        tail, head, upper = (
            np.concatenate(parts, dtype=np.int64) for parts in zip(*self._groups, strict=True)
        )
        return FlowNetwork(tail, head, np.zeros_like(upper), upper, supply)


def check_range(size: float) -> None:
    """Refuse numbers that could overflow in the engine, which does not check."""
    if size >= ROOMY:
        raise InputError(
            "the numbers are too large to solve exactly in 64-bit integers: round the prices, "
            "count money or loads in larger units, or use a shorter horizon"
        )


def _simplex(
    tail: Ints, head: Ints, room: Ints, cost: Ints, supply: Ints, last: dict[str, Any]
) -> tuple[Ints, Ints] | None:
    """Return flows and potentials, or None. A graph kept in `last` restarts from its old basis."""
    import pylmcf

    if not len(tail):
        return None if supply.any() else (tail, np.zeros_like(supply))
    if "graph" not in last:
        order = np.argsort(tail * len(supply) + head, kind="stable")
        graph = pylmcf.Graph(len(supply), tail[order], head[order])
        graph.set_pivot_rule("candidate_list")
        graph.set_node_supply(supply)
        graph.set_edge_capacities(room[order])
        last.update(graph=graph, order=order)
    graph, order = last["graph"], last["order"]
    graph.set_edge_costs(cost[order])
    try:
        graph.solve()
    except RuntimeError as error:
        if "INFEASIBLE" in str(error):
            return None
        raise
    flow = np.empty_like(room)
    flow[order] = graph.result()
    return flow, graph.potentials()
