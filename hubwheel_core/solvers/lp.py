"""The three questions as cvxpy linear programs, to be read, shown and solved with HiGHS.

>>> import hubwheel_core as hw
>>> model = hw.lp.min_fleet_model(hw.Network.hub([1], [3]), horizon=3)
>>> model.solve()
6.0
>>> list(model.constraints)[:2]
['balance', 'demand']
>>> model.constraints["balance"].dual_value.shape   # a price for each period and terminal
(4, 2)
"""

from dataclasses import dataclass
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from ..model.errors import InfeasibleError, InputError
from ..model.exact import Ints
from ..model.limits import MAX_LP_VARIABLES, check_size
from ..model.network import Network
from ..model.problem import Problem, pose

__all__ = ["Model", "max_profit_model", "min_fleet_model", "min_lost_sales_model"]


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A linear program with its parts named. Tables have a row for each period; for ever, one.

    The constraints are "balance" (vehicles out = vehicles in, at each terminal and period),
    "demand", then "fleet", "start" and "end" where they apply, and one "x ≥ 0" for each variable.
    """

    problem: cp.Problem
    constraints: dict[str, cp.Constraint]
    loaded: cp.Variable
    """Loaded trips, with a column for each lane with demand; for profit, each revenue tier."""
    empty: cp.Variable
    """Empty runs, with a column for each lane."""
    moves: cp.Expression
    """Loaded trips and empty runs together, with a column for each lane."""
    start: cp.Variable | None
    """Vehicles at each terminal before period 1; None for ever."""
    present: cp.Expression | None
    """Vehicles at each terminal as each period begins, and at the end; None for ever."""
    fleet: cp.Expression
    """The vehicles in use."""

    def solve(self) -> float:
        """Solve with HiGHS, and return the optimum: vehicles, loads carried, or profit."""
        return run(self.problem)

    def __repr__(self) -> str:
        variables = sum(variable.size for variable in self.problem.variables())
        return f"<Model: {variables:,} variables; constraints {', '.join(self.constraints)}>"


def min_fleet_model(network: Network, horizon: int | None = None) -> Model:
    """Return the paper's Section 3 program, with waiting: the least flow that meets demand."""
    return build(pose(network, "fleet", horizon))


def min_lost_sales_model(
    network: Network,
    fleet: int,
    horizon: int | None = None,
    *,
    start: Any = None,
    end: Any = None,
    additions: Any = None,
) -> Model:
    """Return the program that carries the most loads. The arguments are `min_lost_sales`'s."""
    return build(pose(network, "lost_sales", horizon, fleet, start, end, additions))


def max_profit_model(
    network: Network,
    fleet: int,
    horizon: int | None = None,
    *,
    start: Any = None,
    end: Any = None,
    additions: Any = None,
) -> Model:
    """Return the program that earns the most. The arguments are `max_profit`'s."""
    return build(pose(network, "profit", horizon, fleet, start, end, additions))


def build(problem: Problem, in_whole_units: bool = False) -> Model:
    """Write out the program. With `in_whole_units`, money is scaled so that prices are integers."""
    net, prices, periods = problem.network, problem.prices, problem.horizon or 1
    check_size(
        "the variables of the linear program",
        periods * (len(prices.lane) + net.lane_count + net.terminal_count),
        MAX_LP_VARIABLES,
        'Use method="auto", or a shorter horizon.',
    )
    # cvxpy has no empty variables, so a network with no loads or lanes gets a column held at 0.
    tier_lane, demand, revenue = _padded(prices.lane, prices.count, prices.value)
    origin, destination, time, cost = _padded(
        net.origin, net.destination, net.travel_time, prices.empty_cost
    )
    loaded = cp.Variable((periods, len(tier_lane)), name="loaded")
    empty = cp.Variable((periods, len(origin)), name="empty")
    moves = loaded @ _incidence(tier_lane, len(origin)) + empty
    leaving = moves @ _incidence(origin, net.terminal_count)
    variables = [loaded, empty]

    if problem.horizon is None:
        start = present = None
        fleet = cp.sum(moves @ time)
        rules = {"balance": leaving == moves @ _incidence(destination, net.terminal_count)}
    else:
        start = cp.Variable(net.terminal_count, name="start")
        waiting = cp.Variable((periods, net.terminal_count), name="waiting")
        end = cp.Variable(net.terminal_count, name="end")
        variables += [start, waiting, end]
        fleet = cp.sum(start)
        present = _arrivals(moves, destination, time, net.terminal_count) + cp.vstack(
            [start, waiting]
        )
        if problem.additions is not None:
            present += np.pad(problem.additions.T, ((0, 1), (0, 0)))
        rules = {"balance": cp.vstack([leaving + waiting, end]) == present}

    demand = np.tile(demand, (periods, 1))
    objective: cp.Minimize | cp.Maximize
    if problem.objective == "fleet":
        objective = cp.Minimize(fleet)
        rules["demand"] = loaded == demand
    else:
        unit = 1 if in_whole_units else prices.scale
        objective = cp.Maximize(cp.sum(loaded @ (revenue / unit) - empty @ (cost / unit)))
        rules["demand"] = loaded <= demand
        if start is None:
            rules["fleet"] = fleet <= problem.fleet
        elif problem.start is None:
            rules["fleet"] = fleet == problem.fleet
        else:
            rules["start"] = start == problem.start
        if problem.end is not None:
            rules["end"] = end >= problem.end
    if not net.lane_count:
        rules["no lanes"] = empty == 0
    rules |= {f"{variable.name()} ≥ 0": variable >= 0 for variable in variables}
    return Model(
        cp.Problem(objective, list(rules.values())),
        rules,
        loaded,
        empty,
        moves,
        start,
        present,
        fleet,
    )


def run(program: cp.Problem) -> float:
    """Solve by the simplex method, whose answers are corners and so whole, and check the status."""
    try:
        program.solve(solver=cp.HIGHS, highs_options={"solver": "simplex"})
    except cp.SolverError as error:
        raise InputError('HiGHS failed on this linear program: use method="auto"') from error
    if program.status in (cp.INFEASIBLE, cp.settings.INFEASIBLE_OR_UNBOUNDED):
        raise InfeasibleError("the linear program has no solution")
    if program.status != cp.OPTIMAL:
        raise InputError(f'HiGHS stopped with status {program.status}: use method="auto"')
    return float(program.value)


def _arrivals(moves: cp.Expression, destination: Ints, time: Ints, terminals: int) -> cp.Expression:
    """Return the vehicles that reach each terminal by each period, with a last row for the end."""
    periods = moves.shape[0]
    period = np.minimum(np.arange(periods)[:, None] + time, periods)
    reaches = _incidence((period * terminals + destination).ravel(), (periods + 1) * terminals)
    return cp.reshape(cp.vec(moves, order="C") @ reaches, (periods + 1, terminals), order="C")


def _incidence(column: Ints, columns: int) -> sparse.csr_array:
    """Return the matrix whose row k has a single 1, in `column[k]`."""
    rows = len(column)
    return sparse.csr_array((np.ones(rows), (np.arange(rows), column)), shape=(rows, columns))


def _padded(*arrays: Ints) -> list[Ints]:
    return [array if len(array) else np.zeros(1, dtype=np.int64) for array in arrays]
