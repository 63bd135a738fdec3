"""Pictures of networks, schedules and fleet curves. Each function returns matplotlib axes."""

from .curves import plot_fleet_curve
from .networks import plot_network
from .schedules import plot_schedule
from .style import ACCENT, CUT, EMPTY, LOADED, MUTED, use_style

__all__ = [
    "ACCENT",
    "CUT",
    "EMPTY",
    "LOADED",
    "MUTED",
    "plot_fleet_curve",
    "plot_network",
    "plot_schedule",
    "use_style",
]
