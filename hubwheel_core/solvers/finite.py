"""Lost sales and profit over T periods: a min-cost flow on the time-expanded network."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..model.errors import InfeasibleError
from ..model.exact import Ints, dot, largest, ratio, total
from ..model.limits import MAX_ARCS, check_size
from ..model.messages import Message, Option
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.proof import NodePrices
from ..model.schedule import Schedule
from .engine import Arcs, Flow, FlowNetwork, check_range
from .infeasible import check_none_borrowed
from .parametric import Rental
from .ties import ties


def check_model_size(problem: Problem) -> int:
    """Return the horizon, or refuse a model that would be too large."""
    net, periods = problem.network, problem.horizon
    assert periods is not None
    check_size(
        f"the arcs of the flow model over {periods:,} periods",
        periods * (len(problem.prices.lane) + net.lane_count + net.terminal_count),
        MAX_ARCS,
        Message(
            "Use a shorter horizon or longer periods, or ",
            Option("horizon", None),
            " for the long-run rates.",
        ),
    )
    return periods


class TimeExpanded:
    """A node for each terminal at the start of each period and at the end, a source and a sink."""

    def __init__(self, problem: Problem) -> None:
        net, prices, periods = problem.network, problem.prices, check_model_size(problem)
        size = net.terminal_count
        self.problem, self.periods = problem, periods
        self.node = node = np.arange((periods + 1) * size).reshape(periods + 1, size)
        self.source, self.sink = node.size, node.size + 1
        arrival = np.minimum(np.arange(periods)[:, None] + net.travel_time, periods)
        leave, reach = node[:-1, net.origin], node[arrival, net.destination]

        self.arcs = arcs = Arcs()
        self.loaded = arcs.add(leave[:, prices.lane], reach[:, prices.lane], prices.count)
        self.empty = arcs.add(leave, reach)
        arcs.add(node[:-1], node[1:])
        self.starting = arcs.add(self.source, node[0])
        arcs.add(node[-1], self.sink)

        self.supply = supply = np.zeros(node.size + 2, dtype=np.int64)
        if problem.start is None:
            supply[self.source] = problem.fleet
        else:
            supply[node[0]] = problem.start
        if problem.additions is not None:
            supply[node[:-1]] += problem.additions.T
        if problem.end is not None:
            supply[node[-1]] -= problem.end
        supply[self.sink] = -total(supply)

    @cached_property
    def network(self) -> FlowNetwork:
        """The arcs and supplies, for the engine."""
        return self.arcs.network(self.supply)

    @cached_property
    def gain(self) -> Ints:
        """What a vehicle earns on each arc."""
        return self._each_period(self.problem.prices.value, -self.problem.prices.empty_cost)

    @cached_property
    def hint(self) -> Ints:
        """What a vehicle would be worth if it had the best load in every period left."""
        best = largest(self.problem.prices.value)
        check_range(best * self.periods)
        left = self.periods - self.node.ravel() // self.node.shape[1]
        return best * np.append(left, [self.periods, 0])

    def optimum(self) -> Flow:
        """Return an optimal flow, or say which requirement cannot be met."""
        try:
            return self.network.maximise(self.gain, self.hint)
        except InfeasibleError:
            self._name_the_fault()
            raise

    def proof(self, best: Flow) -> NodePrices:
        """Return the flow's prices, measured from the sink."""
        worth = best.price[self.node] - best.price[self.sink]
        return NodePrices(worth, denominator=self.problem.prices.scale)

    def schedule(self, best: Flow, toll: Ints | None = None) -> Schedule:
        """Return the optimal schedule that the ties choose.

        A `toll` for each lane settles the ties that are left.
        """
        problem, net = self.problem, self.problem.network
        aims = [self._each_period(*aim) for aim in ties(problem)]
        if toll is not None:
            aims.append(self._each_period(-toll[problem.prices.lane], -toll))
        amount = self.network.break_ties(self.gain, best, aims)
        start = amount[self.starting] if problem.start is None else problem.start
        return Schedule.from_moves(net, self.moves(amount), start, additions=problem.additions)

    def moves(self, amount: Ints) -> Ints:
        """Return the vehicles that a flow sends, by period and lane."""
        lane = self.problem.prices.lane
        moves = amount[self.empty].reshape(self.periods, self.problem.network.lane_count).copy()
        np.add.at(moves.T, lane, amount[self.loaded].reshape(self.periods, len(lane)).T)
        return moves

    def _each_period(self, loaded: int | Ints, empty: int | Ints) -> Ints:
        """Return a value for every arc, from those of each revenue tier and each empty run."""
        values = np.zeros(self.arcs.count, dtype=np.int64)
        values[self.loaded].reshape(self.periods, -1)[:] = loaded
        values[self.empty].reshape(self.periods, -1)[:] = empty
        return values

    def _name_the_fault(self) -> None:
        """Borrow the fewest vehicles that make the problem solvable, and say where they went."""
        owed = np.flatnonzero(self.supply[: self.source] < 0)
        borrowed = self.arcs.add(self.sink, owed, -self.supply[owed])
        elastic = self.arcs.network(self.supply).maximise(self.arcs.values((borrowed, -1)))
        check_none_borrowed(self.problem, owed, elastic.amount[borrowed])


def solve(problem: Problem) -> Plan:
    """Return an optimal plan."""
    model = TimeExpanded(problem)
    best = model.optimum()
    value = ratio(dot(best.amount, model.gain), problem.prices.scale)
    return Plan(problem, value, lambda: model.schedule(best), lambda: model.proof(best))


def rental(problem: Problem) -> Rental:
    """Return the model as a circulation in which each vehicle pays rent once, for the horizon."""
    model = TimeExpanded(replace(problem, fleet=0))
    hire = model.arcs.add(
        model.sink, model.source, min(problem.network.total_demand * model.periods, 2**62)
    )
    return Rental(model.network, model.gain, model.arcs.values((hire, 1)), 1, model.hint)
