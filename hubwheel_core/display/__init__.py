"""Pictures of networks, schedules, cuts and fleet curves, drawn with matplotlib."""

from importlib import import_module
from typing import Any

from .curves import plot_fleet_curve
from .cuts import plot_cut
from .labeling import plot_flow, plot_labeling_step
from .lost_sales import plot_algorithm_1_1_cases, plot_algorithm_1_2, plot_losses, plot_stacks
from .networks import plot_network
from .schedules import plot_schedule, plot_side_by_side
from .style import EMPTY, LOADED, MUTED, use_style
from .wheel import plot_period, plot_periods, plot_traffic

__all__ = [
    "EMPTY",
    "LOADED",
    "MUTED",
    "plot_algorithm_1_1_cases",
    "plot_algorithm_1_2",
    "plot_cut",
    "plot_fleet_curve",
    "plot_flow",
    "plot_labeling_step",
    "plot_losses",
    "plot_network",
    "plot_period",
    "plot_periods",
    "plot_schedule",
    "plot_side_by_side",
    "plot_stacks",
    "plot_traffic",
    "use_style",
]


def __getattr__(name: str) -> Any:
    """Load ipywidgets only when it is needed."""
    if name == "widgets":
        return import_module(".widgets", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
