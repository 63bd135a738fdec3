"""Check a student's answer, and give a hint that does not give it away.

An answer of None has not been given yet, so a notebook runs before any exercise is done.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..model.errors import InputError, VerificationError
from ..model.exact import Exact
from ..model.inputs import number, one_of
from ..model.lanes import by_terminal
from ..model.network import Network
from ..model.proof import Cut
from ..model.schedule import Schedule
from ..model.tables import counted, plain
from ..solvers.questions import max_profit, min_fleet, min_lost_sales


@dataclass(frozen=True)
class Feedback:
    """A message for the student. It is true if the answer was right."""

    correct: bool
    message: str

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.message


def check_that(answer: Any, *tests: tuple[Callable[[Any], object], str]) -> Feedback:
    """Try each (test, hint) in turn, and give the hint of the first that the answer fails.

    >>> check_that(9, (lambda n: n > 1, "try a larger one"), (lambda n: n % 3, "3 divides it"))
    Not yet: 3 divides it.
    """

    def fault() -> str | None:
        try:
            return next((hint for test, hint in tests if not test(answer)), None)
        except (TypeError, AttributeError, LookupError) as error:
            return f"the answer is not in the form asked for ({error})"

    return _judge(answer, fault)


def check_number(
    answer: Any, expected: Exact, *, too_low: str = "", too_high: str = ""
) -> Feedback:
    """Check a number, with a hint for each side. A float may stand for a fraction such as 4/3.

    >>> check_number(5, 6, too_low="count the empty runs too")
    Not yet: too low; count the empty runs too.
    """

    def fault() -> str | None:
        given = number(answer, "the answer")
        if given == expected or (isinstance(answer, float) and abs(given - expected) < 1e-9):
            return None
        side, hint = ("too low", too_low) if given < expected else ("too high", too_high)
        return f"{side}; {hint}" if hint else side

    return _judge(answer, fault)


def check_fleet(answer: Any, network: Network, horizon: int | None = None) -> Feedback:
    """Check a minimum fleet."""
    return check_number(
        answer,
        min_fleet(network, horizon).fleet,
        too_low="so few vehicles lose loads. Have you counted those on their way back empty?",
        too_high="fewer vehicles can carry everything. Can one of them take two of your jobs?",
    )


def check_lost_sales(
    answer: Any, network: Network, fleet: int, horizon: int | None = None, **options: Any
) -> Feedback:
    """Check the least lost sales. The options are those of `min_lost_sales`."""
    return check_number(
        answer,
        min_lost_sales(network, fleet, horizon, **options).lost,
        too_low="no schedule loses so few. Is each vehicle really where its next load starts?",
        too_high="some schedule loses fewer. Look for an empty run or a wait that could be a load",
    )


def check_profit(
    answer: Any, network: Network, fleet: int, horizon: int | None = None, **options: Any
) -> Feedback:
    """Check the largest profit. The options are those of `max_profit`."""
    return check_number(
        answer,
        max_profit(network, fleet, horizon, **options).profit,
        too_low="some schedule earns more. Does every empty run lead to a load that pays for it?",
        too_high="no schedule earns so much. Have you paid for each empty run?",
    )


def check_schedule(
    trips: Any,
    network: Network,
    fleet: int,
    horizon: int | None = None,
    *,
    objective: str = "lost_sales",
    start: Any = None,
    end: Any = None,
    additions: Any = None,
) -> Feedback:
    """Check trips (period, origin, destination, loaded, empty), and accept any optimal schedule.

    For ever, the trips are one cycle, which ends with the last period that they mention.

    >>> check_schedule([(1, 0, 1, 1, 0)], Network.hub([1], [1]), fleet=1, horizon=3)
    Not yet: feasible, but 2 more loads can be carried.
    """
    one_of(objective, "objective", ("lost_sales", "profit"))
    solver = max_profit if objective == "profit" else min_lost_sales
    best = solver(network, fleet, horizon, start=start, end=end, additions=additions)

    def fault() -> str | None:
        schedule = trips
        if not isinstance(trips, Schedule):
            periods = horizon or _last_period(trips)
            schedule = Schedule.from_trips(
                network, trips, periods, start, periodic=horizon is None, additions=additions
            )
        if schedule.fleet > fleet:
            where = zip(schedule.network.names, schedule.start, strict=True)
            starts = ", ".join(f"{count} at terminal {name}" for name, count in where if count)
            return (
                f"these trips take {schedule.fleet} vehicles ({starts}), but the fleet is {fleet}"
            )
        a_period = " a period" if horizon is None else ""
        if objective == "profit" and schedule.profit < best.profit:
            return (
                f"feasible, but {plain(best.profit - schedule.profit)} more can be earned{a_period}"
            )
        if objective == "lost_sales" and schedule.served < best.served:
            more = counted(best.served - schedule.served, "more load")
            return f"feasible, but {more} can be carried{a_period}"
        best.verify(schedule=_with_spares(schedule, fleet, start, end))
        return None

    return _judge(trips, fault)


def check_cut(times: Any, network: Network, horizon: int | None = None) -> Feedback:
    """Check a cut, given as each terminal's first late period. Any largest cut is accepted."""

    def fault() -> str | None:
        bound = Cut(times).bound(network, horizon)
        if bound == min_fleet(network, horizon).fleet:
            return None
        return f"that is a cut, crossed by {counted(bound, 'load')}, but another is crossed by more"

    return _judge(times, fault)


def _judge(answer: Any, fault: Callable[[], str | None]) -> Feedback:
    if answer is None:
        return Feedback(False, "Not answered yet.")
    try:
        hint = fault()
    except (InputError, VerificationError) as error:
        hint = str(error)
    if hint is None:
        return Feedback(True, "Correct.")
    return Feedback(False, f"Not yet: {hint}{'' if hint.endswith(('.', '?')) else '.'}")


def _last_period(trips: Any) -> int:
    try:
        periods = trips["period"] if hasattr(trips, "columns") else [trip[0] for trip in trips]
        return int(max(periods, default=1))
    except (TypeError, ValueError, LookupError):
        return 1  # Reading the trips will say what is wrong with them.


def _with_spares(schedule: Schedule, fleet: int, start: Any, end: Any) -> Schedule:
    """Park the vehicles that the trips do not use, first where the end positions want them."""
    if start is None and end is not None:
        first, spare = list(schedule.start), fleet - schedule.fleet
        for i, wanted in enumerate(by_terminal(schedule.network, end, "end").tolist()):
            parked = min(spare, max(0, wanted - schedule.end[i]))
            first[i], spare = first[i] + parked, spare - parked
        schedule = Schedule(
            schedule.network, schedule.loaded, schedule.empty, first, additions=schedule.additions
        )
    return schedule.with_fleet(fleet)
