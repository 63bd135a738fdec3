"""Curves that are traced through windows, against the linear program."""

import numpy as np
import pytest

import hubwheel_core as hw
from hubwheel_core.model.problem import pose
from hubwheel_core.solvers import finite, steady, sweep
from hubwheel_core.solvers.breakpoints import corners


def complete(seed, size):
    rng = np.random.default_rng(seed)
    loads = rng.integers(0, 6, (size, size)) * (1 - np.eye(size, dtype=int))
    times = rng.integers(1, 2 + seed % 3, (size, size))
    top = [4, 60, 5000][seed // 3 % 3]
    prices = rng.integers(0, top, (size, size)), rng.integers(0, top // 2, (size, size))
    return hw.Network.complete(loads, travel_time=times).with_prices(*prices)


@pytest.mark.parametrize("horizon", [None, 2])
@pytest.mark.parametrize("seed", range(9))
def test_a_sweep_finds_every_breakpoint(seed, horizon):
    net = complete(seed, 11)
    rental = (finite if horizon else steady).rental(pose(net, "profit", horizon))
    curve = hw.fleet_curve(net, horizon, objective="profit", method="lp")
    assert tuple(corners(sweep._sweep(rental))) == curve.breakpoints


def test_a_large_curve_seldom_solves_the_whole_network(monkeypatch):
    rental = steady.rental(pose(complete(6, 30), "profit", None))
    expected, around, windows = corners(rental.points()), sweep._Window.around, []
    monkeypatch.setattr(sweep._Window, "around", lambda *a: windows.append(a) or around(*a))
    assert corners(sweep.points(rental)) == expected
    assert 0 < 4 * len(windows) < len(expected)
