"""Section 1: the schedules that lose the fewest loads at a hub, as printed and as repaired."""

from .finite import algorithm_1_2, algorithm_1_2_case, repaired_algorithm_1_2
from .for_ever import algorithm_1_1, algorithm_1_1_case, repaired_algorithm_1_1

__all__ = [
    "algorithm_1_1",
    "algorithm_1_1_case",
    "algorithm_1_2",
    "algorithm_1_2_case",
    "repaired_algorithm_1_1",
    "repaired_algorithm_1_2",
]
