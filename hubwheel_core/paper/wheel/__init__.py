"""Section 3: the minimum fleet of a wheel, by bounds, by the labeling procedure and by formula."""

from .flows import initial_flow, path_slack, reduce_flow
from .formulas import assertion_3_1, wheel_bounds
from .labeling import Label, LabelingStep, labeling_procedure, labeling_steps
from .sparse import sparse_wheels

__all__ = [
    "Label",
    "LabelingStep",
    "assertion_3_1",
    "initial_flow",
    "labeling_procedure",
    "labeling_steps",
    "path_slack",
    "reduce_flow",
    "sparse_wheels",
    "wheel_bounds",
]
