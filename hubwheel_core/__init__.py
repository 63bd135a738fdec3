"""How many vehicles a network needs, what a smaller fleet loses, and where each earns most.

The executable companion to S. Arisawa and S. E. Elmaghraby, "The 'Hub' and 'Wheel' Scheduling
Problems. II", Transportation Science 11(2), 1977.

>>> import hubwheel_core as hw
>>> net = hw.Network.hub(outbound=[4, 5, 4, 2, 3, 1], inbound=[2, 3, 1, 6, 5, 4])
>>> hw.min_lost_sales(net, fleet=36, horizon=4)
<Plan: least lost sales over 4 periods; fleet 36, served 127, lost 33>
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .model.curve import FleetCurve
from .model.errors import InfeasibleError, InputError, VerificationError
from .model.network import Network
from .model.plan import Plan
from .model.proof import Cut, NodePrices
from .model.schedule import Schedule
from .solvers.questions import fleet_curve, max_profit, min_fleet, min_lost_sales

if TYPE_CHECKING:
    from . import display, paper, series
    from .files import ReadWarning, read_network, read_timetable, write_schedule
    from .model.timetable import Timetable
    from .solvers import lp

__version__ = "0.1.0"

__all__ = [
    "Cut",
    "FleetCurve",
    "InfeasibleError",
    "InputError",
    "Network",
    "NodePrices",
    "Plan",
    "ReadWarning",
    "Schedule",
    "Timetable",
    "VerificationError",
    "display",
    "fleet_curve",
    "lp",
    "max_profit",
    "min_fleet",
    "min_lost_sales",
    "paper",
    "read_network",
    "read_timetable",
    "series",
    "write_schedule",
]

_MODULES = {"display": ".display", "lp": ".solvers.lp", "paper": ".paper", "series": ".series"}


def __getattr__(name: str) -> Any:
    """Load timetables, and what needs cvxpy, sympy, matplotlib or pandas, only when asked for."""
    if name == "Timetable":
        return import_module(".model.timetable", __name__).Timetable
    if name in _MODULES:
        return import_module(_MODULES[name], __name__)
    if name in ("ReadWarning", "read_network", "read_timetable", "write_schedule"):
        return getattr(import_module(".files", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
