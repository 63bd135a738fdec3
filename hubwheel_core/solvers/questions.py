"""The four questions, and the route by which each is answered.

A route is imported when it is taken, so that an answer from a formula waits for no flow solver.
"""

from itertools import accumulate
from typing import TYPE_CHECKING, Any, Literal

from ..model import lazy
from ..model.curve import FleetCurve
from ..model.errors import InputError
from ..model.exact import ratio
from ..model.inputs import one_of
from ..model.messages import Message, Option
from ..model.network import Network
from ..model.plan import Plan
from ..model.problem import Objective, Problem, pose
from . import hub
from .breakpoints import Point, corners, trace
from .progress import reporting
from .ties import cheapest_first

if TYPE_CHECKING:
    from ..model.timetable_plan import TimetableProblem

Method = Literal["auto", "lp"]
Empties = Literal["fewest", "cheapest"]


def min_fleet(
    network: "Network | lazy.Timetable",
    horizon: int | None = None,
    *,
    method: Method = "auto",
    empties: Empties = "fewest",
    repeat: Any = None,
) -> Plan:
    """Return a plan that carries every load with the fewest vehicles.

    Args:
        network: the lanes and their loads, or a `Timetable`, which takes no horizon.
        horizon: the number of periods in which vehicles leave, or None for ever.
        method: "lp" solves the linear program instead, which is slower and gives the same optimum.
        empties: which of the optimal schedules to take: one with the "fewest" empty runs, or one
            whose empty runs are the "cheapest" at the network's empty costs.
        repeat: for a timetable, the duration after which it runs again, for ever.

    Raises:
        InfeasibleError: for ever, if the vehicles that carry some lane's loads cannot get back.

    >>> net = Network.hub(outbound=[4, 5, 4, 2, 3, 1], inbound=[2, 3, 1, 6, 5, 4])
    >>> [min_fleet(net, horizon).fleet for horizon in (1, 2, 3, None)]
    [40, 49, 56, 56]
    """
    return _answer(_pose(network, "fleet", horizon, repeat=repeat), method, empties)


def min_lost_sales(
    network: "Network | lazy.Timetable",
    fleet: int,
    horizon: int | None = None,
    *,
    start: Any = None,
    end: Any = None,
    additions: Any = None,
    method: Method = "auto",
    empties: Empties = "fewest",
) -> Plan:
    """Return a plan that loses the fewest loads with a given fleet.

    Args:
        network: the lanes and their loads, or a `Timetable`, which takes no horizon.
        fleet: the number of vehicles before period 1.
        horizon: the number of periods in which vehicles leave, or None for ever. The next three
            arguments need a finite one.
        start: where the vehicles are before period 1, as a list or `{terminal: vehicles}`.
            By default, wherever is best.
        end: the least number of vehicles at each terminal when the last trips are over.
        additions: `{(terminal, period): vehicles}` that join the fleet before that period's
            departures, or leave it if negative: the paper's A_it.
        method: "lp" solves the linear program instead.
        empties: of the optimal schedules, take one with the "fewest" or "cheapest" empty runs.

    Raises:
        InfeasibleError: if an end position or a withdrawal cannot be met.

    >>> net = Network.hub(outbound=[4, 5, 4, 2, 3, 1], inbound=[2, 3, 1, 6, 5, 4])
    >>> plan = min_lost_sales(net, fleet=36, horizon=4)
    >>> plan.served, plan.lost, plan.verify()
    (127, 33, True)
    """
    problem = _pose(network, "lost_sales", horizon, fleet, start, end, additions)
    return _answer(problem, method, empties)


def max_profit(
    network: "Network | lazy.Timetable",
    fleet: int,
    horizon: int | None = None,
    *,
    start: Any = None,
    end: Any = None,
    additions: Any = None,
    method: Method = "auto",
    empties: Empties = "fewest",
) -> Plan:
    """Return a plan that earns the most with a given fleet, on a network with prices.

    The arguments are those of `min_lost_sales`.

    >>> net = Network.hub([1], [0]).with_prices(revenue=4, empty_cost=1)
    >>> [max_profit(net, fleet, horizon=3).profit for fleet in (1, 2, 3)]
    [7, 11, 12]
    """
    return _answer(_pose(network, "profit", horizon, fleet, start, end, additions), method, empties)


def fleet_curve(
    network: "Network | lazy.Timetable",
    horizon: int | None = None,
    *,
    objective: Literal["lost_sales", "profit"] = "lost_sales",
    method: Method = "auto",
) -> FleetCurve:
    """Return the least lost sales, or the most profit, for every fleet size at once.

    >>> net = Network.hub(outbound=[4, 5, 4, 2, 3, 1], inbound=[2, 3, 1, 6, 5, 4])
    >>> curve = fleet_curve(net, horizon=4)
    >>> curve.breakpoints
    ((0, 160), (24, 64), (31, 43), (49, 7), (56, 0))
    >>> curve(36)
    33
    """
    one_of(objective, "objective", ("lost_sales", "profit"))
    problem = _pose(network, objective, horizon)
    with reporting("tracing the curve"):
        points = corners(_points(problem, method))
    if objective == "profit":
        scale = problem.prices.scale if isinstance(problem, Problem) else problem.network._scale
        values = [(fleet, ratio(gain, scale)) for fleet, gain in points]
    else:
        loads = network.total_demand * (problem.horizon or 1)
        values = [(fleet, loads - gain) for fleet, gain in points]
    return FleetCurve(objective, problem.horizon, tuple(values), not isinstance(problem, Problem))


def by_flow(problem: Problem) -> Plan:
    """Answer with the flow model that fits the problem."""
    from . import splice, steady, two_hops

    if problem.objective == "fleet":
        return two_hops.solve(problem)
    return steady.solve(problem) if problem.horizon is None else splice.solve(problem)


def _pose(
    network: "Network | lazy.Timetable",
    objective: Objective,
    horizon: object,
    fleet: object = 0,
    start: Any = None,
    end: Any = None,
    additions: Any = None,
    repeat: Any = None,
) -> "Problem | TimetableProblem":
    if isinstance(network, Network) or not isinstance(network, lazy.Timetable):
        if repeat is not None:
            raise InputError(
                Message(Option("repeat"), " is for timetables: a network always repeats")
            )
        return pose(network, objective, horizon, fleet, start, end, additions)
    from ..model.timetable_plan import pose_timetable

    ends = {"start": start, "end": end, "additions": additions}
    return pose_timetable(network, objective, fleet, repeat, horizon=horizon, **ends)


def _answer(problem: "Problem | TimetableProblem", method: Method, empties: Empties) -> Plan:
    one_of(method, "method", ("auto", "lp"))
    one_of(empties, "empties", ("fewest", "cheapest"))
    if not isinstance(problem, Problem):
        from . import timetable, timetable_fleet

        problem = timetable.cheapest_first(problem) if empties == "cheapest" else problem
        if method == "lp":
            from . import timetable_lp

            return timetable_lp.solve(problem)
        if problem.objective == "fleet":
            return timetable_fleet.solve(problem)
        return timetable.solve(problem)
    problem = cheapest_first(problem) if empties == "cheapest" else problem
    if method == "lp":
        from .lp_plan import solve

        return solve(problem)
    spokes = hub.recognise(problem)
    return hub.solve(problem, spokes, by_flow) if spokes else by_flow(problem)


def _points(problem: "Problem | TimetableProblem", method: Method) -> list[Point]:
    """Return (fleet, scaled gain) points of the curve that include its breakpoints."""
    one_of(method, "method", ("auto", "lp"))
    if not isinstance(problem, Problem):
        from . import sweep, timetable

        if not problem.network.total_demand:
            return [(0, 0)]
        if method == "lp":
            from . import timetable_lp

            return timetable_lp.points(problem)
        return sweep.points(timetable.rental(problem))
    if method == "lp":
        from .lp_plan import best_at_rent

        return trace(best_at_rent(problem))
    if spokes := hub.recognise(problem):
        steps = [
            (vehicles, int(vehicles * loads)) for vehicles, loads in spokes.groups(problem.horizon)
        ]
        return list(accumulate(steps, lambda a, b: (a[0] + b[0], a[1] + b[1]), initial=(0, 0)))
    from . import finite, steady, sweep

    rental = steady.rental(problem) if problem.horizon is None else finite.rental(problem)
    return sweep.points(rental)
