"""The paper as printed: its notation, examples and procedures, with repairs under their own names.

Nothing here calls the exact solvers, so that the notebooks can hold one against the other.
`hubwheel_core.paper.derivations` has the sympy derivations.
"""

from importlib import import_module
from typing import Any

from .examples import example_1_1, example_3_1, small_hubs
from .lost_sales import (
    algorithm_1_1,
    algorithm_1_1_case,
    algorithm_1_2,
    algorithm_1_2_case,
    repaired_algorithm_1_1,
    repaired_algorithm_1_2,
)
from .profit import (
    Rerouting,
    best_rerouting,
    best_route_allocation,
    gammas,
    random_priced_hubs,
    ranked_allocation,
    rho_allocation,
    rho_values,
    stationary_allocation,
)
from .symbols import NoRuleError, Notation, notation
from .wheel import (
    EverySchedule,
    Label,
    LabelingStep,
    assertion_3_1,
    initial_flow,
    labeling_procedure,
    labeling_steps,
    one_way_wheels,
    path_slack,
    reduce_flow,
    sparse_wheels,
    wheel_bounds,
    wheel_with,
)

__all__ = [
    "EverySchedule",
    "Label",
    "LabelingStep",
    "NoRuleError",
    "Notation",
    "Rerouting",
    "algorithm_1_1",
    "algorithm_1_1_case",
    "algorithm_1_2",
    "algorithm_1_2_case",
    "assertion_3_1",
    "best_rerouting",
    "best_route_allocation",
    "example_1_1",
    "example_3_1",
    "gammas",
    "initial_flow",
    "labeling_procedure",
    "labeling_steps",
    "notation",
    "one_way_wheels",
    "path_slack",
    "random_priced_hubs",
    "ranked_allocation",
    "reduce_flow",
    "repaired_algorithm_1_1",
    "repaired_algorithm_1_2",
    "rho_allocation",
    "rho_values",
    "small_hubs",
    "sparse_wheels",
    "stationary_allocation",
    "wheel_bounds",
    "wheel_with",
]


def __getattr__(name: str) -> Any:
    """Load sympy only when it is needed."""
    if name == "derivations":
        return import_module(".derivations", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
