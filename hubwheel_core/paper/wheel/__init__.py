"""Section 3: the minimum fleet of a wheel, by bounds, by the labeling procedure and by formula."""

from .flows import initial_flow, path_slack, reduce_flow
from .formulas import assertion_3_1, wheel_bounds
from .labeling import Label, LabelingStep, labeling_procedure, labeling_steps
from .positions import EverySchedule
from .sparse import one_way_wheels, sparse_wheels, wheel_with

__all__ = [
    "EverySchedule",
    "Label",
    "LabelingStep",
    "assertion_3_1",
    "initial_flow",
    "labeling_procedure",
    "labeling_steps",
    "one_way_wheels",
    "path_slack",
    "reduce_flow",
    "sparse_wheels",
    "wheel_bounds",
    "wheel_with",
]
