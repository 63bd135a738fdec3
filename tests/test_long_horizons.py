"""Spliced plans against the full solve, and solves in a child process."""

import os
import signal
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import hubs, networks, placed

import hubwheel_core as hw
from hubwheel_core.model.problem import pose
from hubwheel_core.solvers import engine, finite, progress, splice, worker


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


def test_a_child_process_gives_the_same_answers(monkeypatch, example):
    monkeypatch.setattr(engine, "_SLOW", 0)
    assert hw.max_profit(example.with_prices(1), 36, 4).profit == 127


def test_a_long_call_says_that_it_is_working(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0.001)
    monkeypatch.delenv("HUBWHEEL_QUIET", raising=False)
    assert worker.call_in_child(divmod, (7, 2), "dividing") == (3, 1)
    assert "still dividing" in capsys.readouterr().err


def test_a_failed_child_is_reported():
    with pytest.raises(RuntimeError, match="dividing failed: ZeroDivisionError"):
        worker.call_in_child(divmod, (1, 0), "dividing")


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_ends_a_long_call_and_its_child():
    script = (
        "import signal, time; from hubwheel_core.solvers import progress, worker\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "progress._QUIET_SECONDS = 0.2; worker.call_in_child(time.sleep, (600,), 'sleeping')"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        env={**os.environ, "HUBWHEEL_QUIET": ""},
    ) as process:
        assert "still sleeping" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in process.communicate(timeout=120)[1]
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells a child of its parent's end")
def test_a_killed_program_leaves_no_child_at_work(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    work = f"import time\nwith open({str(pipe)!r}, 'w') as f: time.sleep(60); f.write('alive')"
    script = (
        "from hubwheel_core.solvers.worker import call_in_child\n"
        f"call_in_child(exec, ({work!r}, {{}}), 'sleeping')"
    )
    with subprocess.Popen([sys.executable, "-c", script]) as process, pipe.open() as from_child:
        process.kill()
        assert from_child.read() == ""
