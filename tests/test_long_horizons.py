"""Spliced plans against the full solve."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import hubs, networks, placed

import hubwheel_core as hw
from hubwheel_core.model.problem import pose
from hubwheel_core.solvers import finite, splice


@given(networks(4, 4) | hubs(), st.integers(0, 25), st.integers(96, 220), st.booleans(), st.data())
def test_long_horizons_match_the_full_solve(net, fleet, horizon, priced, data):
    priced = priced and net.has_prices
    start = data.draw(st.none() | placed(net, fleet))
    plan = (hw.max_profit if priced else hw.min_lost_sales)(net, fleet, horizon, start=start)
    full = finite.solve(pose(net, plan.objective, horizon, fleet, start))
    assert plan.verify()
    assert (plan.profit == full.profit) if priced else (plan.lost == full.lost)
    assert plan.empties == full.empties


def test_a_long_wheel_never_needs_the_full_solve(monkeypatch):
    monkeypatch.delattr(finite, "solve")
    plan = hw.min_lost_sales(hw.paper.example_3_1(), 25, horizon=10_001, end={0: 25})
    assert plan.verify()
    assert plan.schedule.end == (25, 0, 0)


def test_a_splice_that_does_not_verify_is_dropped(monkeypatch):
    net, honest = hw.paper.example_3_1(), splice._repeat
    expected = finite.solve(pose(net, "lost_sales", 100, 25)).lost
    monkeypatch.setattr(splice, "_repeat", lambda *args: honest(*args[:-1], 0))
    plan = hw.min_lost_sales(net, 25, 100)
    assert plan.verify()
    assert plan.lost == expected


def test_huge_horizons_need_no_model_where_there_is_a_formula(example):
    assert hw.min_fleet(hw.paper.example_3_1(), 10**12).fleet == 31
    plan = hw.min_lost_sales(example, 36, 10**12)
    assert plan.lost == 10 * 10**12 - 7
    with pytest.raises(hw.InputError, match="horizon=None"):
        plan.verify()
