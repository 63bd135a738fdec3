"""From a linear program's floating-point solution to an exact plan, which is then verified."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import cvxpy as cp
import numpy as np

from ..model.errors import InfeasibleError, InputError, VerificationError
from ..model.exact import ROOMY, Ints, dot
from ..model.plan import Plan, Proof
from ..model.problem import Problem
from ..model.proof import Cut, NodePrices
from ..model.schedule import Schedule
from .breakpoints import Point
from .lp import Model, build, run
from .phases import periodic_schedule
from .questions import by_flow
from .steady import longest_cycle

_TOLERANCE = 1e-6
_TOO_COARSE = 'floating point is too coarse for these numbers: use method="auto", which is exact'


def solve(problem: Problem) -> Plan:
    """Return an optimal plan that owes nothing to the flow models."""
    model = build(problem, in_whole_units=True)
    try:
        model.solve()
    except InfeasibleError:
        by_flow(problem)  # Raises the error that names the place at fault.
        raise InputError(_TOO_COARSE) from None
    try:
        proof = _proof(problem, model)
        schedule = _schedule(problem, model)
        measure = {"fleet": "fleet", "lost_sales": "served", "profit": "profit"}[problem.objective]
        plan = Plan(problem, getattr(schedule, measure), schedule, proof)
        plan.verify()
    except (VerificationError, InfeasibleError) as error:
        raise InputError(_TOO_COARSE) from error
    return plan


def best_at_rent(problem: Problem) -> Callable[[Fraction], Point]:
    """Return a function from a rent to the fleet and scaled gain that are best at that rent."""
    net, prices = problem.network, problem.prices
    model = build(problem, in_whole_units=True)
    rent = cp.Parameter()
    rules = [rule for name, rule in model.constraints.items() if name != "fleet"]
    program = cp.Problem(cp.Maximize(model.problem.objective.expr - rent * model.fleet), rules)
    longest = longest_cycle(net) if problem.horizon is None else 1

    def best_at(price: Fraction) -> Point:
        rent.value = float(price)
        run(program)
        moves = _whole(model.moves.value)[:, : net.lane_count]
        loaded = np.minimum(moves, net.demand)
        gain = prices.earnings(loaded, moves - loaded)
        fleet = (
            dot(moves, net.travel_time) if model.start is None else int(_whole(model.fleet.value))
        )
        # Past this, a double cannot tell a chord's slope from the nearest slope of the curve.
        if gain * longest >= 2**45:
            raise InputError(_TOO_COARSE)
        return fleet, gain

    return best_at


def _proof(problem: Problem, model: Model) -> Proof:
    """Read the proof off the duals of the balance constraints."""
    duals: Any = model.constraints["balance"].dual_value
    if problem.objective == "fleet":
        if problem.horizon is None:
            return Cut(_whole(duals[0] - duals.min()) + 1)
        return Cut((duals > 0.5).sum(axis=0) + 1)
    scale = problem.prices.scale
    if problem.horizon is not None:
        return NodePrices(_whole(duals), denominator=scale)
    dual: Any = model.constraints["fleet"].dual_value
    rent = Fraction(max(0.0, float(dual))).limit_denominator(longest_cycle(problem.network))
    return NodePrices(_whole(duals * rent.denominator), rent.numerator, rent.denominator * scale)


def _schedule(problem: Problem, model: Model) -> Schedule:
    """Return, of the optimal schedules, one with the fewest empty runs and then most loads."""
    net, program = problem.network, model.problem
    program = _among_optima(program, cp.Minimize(cp.sum(model.empty)))
    if problem.objective == "profit":
        _among_optima(program, cp.Maximize(cp.sum(model.loaded)))
    average: Any = model.moves.value
    if model.start is not None:
        moves, start = _whole(average)[:, : net.lane_count], _whole(model.start.value)
        return Schedule.from_moves(net, moves, start, additions=problem.additions)
    if problem.objective == "fleet":
        return Schedule.from_moves(net, _whole(average)[:, : net.lane_count], periodic=True)
    # The fleet constraint can leave a fraction on one cycle. Round that cycle down, then up.
    nearby = [
        model.constraints["balance"],
        model.moves >= np.floor(average + _TOLERANCE),
        model.moves <= np.ceil(average - _TOLERANCE),
    ]
    ends = []
    for sense in (cp.Minimize, cp.Maximize):
        run(cp.Problem(sense(model.fleet), nearby))
        ends.append(_whole(model.moves.value)[0, : net.lane_count])
    if dot(ends[0], net.travel_time) > problem.fleet:
        raise InputError(_TOO_COARSE)
    return periodic_schedule(net, ends[0], ends[1], problem.fleet)


def _among_optima(solved: cp.Problem, objective: cp.Minimize | cp.Maximize) -> cp.Problem:
    """Solve for a new objective over the optima: where inequalities with a price are tight."""
    rules = list(solved.constraints)
    for rule in solved.constraints:
        if isinstance(rule, cp.constraints.Inequality):
            priced = np.flatnonzero(np.abs(np.ravel(rule.dual_value)) > _TOLERANCE / 100)
            if len(priced):
                rules.append(cp.vec(rule.expr, order="C")[priced] == 0)
    program = cp.Problem(objective, rules)
    run(program)
    return program


def _whole(values: Any) -> Ints:
    rounded = np.rint(values)
    if np.abs(values - rounded).max(initial=0) > 0.01 or np.abs(rounded).max(initial=0) >= ROOMY:
        raise InputError(_TOO_COARSE)
    return np.asarray(rounded, dtype=np.int64)
