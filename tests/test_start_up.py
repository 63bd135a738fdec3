"""What a first answer loads, and that nothing is lost by loading the rest late."""

import subprocess
import sys
from typing import get_type_hints

import pytest

import hubwheel_core as hw


def test_an_answer_from_a_formula_loads_no_timetable_and_no_flow_solver():
    script = (
        "import sys, hubwheel_core as hw; net = hw.Network.hub([4, 5], [2, 3])\n"
        "hw.min_lost_sales(net, 9, 4); hw.min_fleet(net); hw.fleet_curve(net, 4)\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "hubwheel_core.solvers.hub" in loaded
    assert not [name for name in loaded if "timetable" in name or name.endswith("solvers.engine")]


@pytest.mark.parametrize(
    "function", [hw.min_fleet, hw.min_lost_sales, hw.max_profit, hw.fleet_curve, hw.Cut.bound]
)
def test_annotations_that_name_a_timetable_resolve(function):
    assert get_type_hints(function)["network"] == hw.Network | hw.Timetable
