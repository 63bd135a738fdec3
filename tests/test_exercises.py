"""Hints for wrong answers, and acceptance of any right one."""

from fractions import Fraction

import pytest

import hubwheel_core as hw
from hubwheel_core import series

NET = hw.Network.hub([1], [1])
ONE_WAY = hw.Network.hub([1], [0]).with_prices(4, 1)


def test_any_optimal_schedule_is_accepted():
    for first, second in ((0, 1), (1, 0)), ((1, 0), (0, 1)):
        trips = [(1, *first, 1, 0), (2, *second, 1, 0)]
        assert series.check_schedule(trips, NET, 1, 2)
        assert series.check_schedule(trips, NET, 1)
    assert series.check_schedule(hw.min_lost_sales(NET, 9, 3).schedule.to_frame(), NET, 9, 3)
    assert series.check_schedule([(1, 0, 1, 1, 0)], ONE_WAY, 3, 1, end=[0, 3])


@pytest.mark.parametrize(
    ("trips", "options", "hint"),
    [
        (None, {}, "Not answered yet"),
        (7, {}, "must be a list of rows"),
        ([(1, 0, 1)], {}, "trip 1: expected (period"),
        ([(1, 0, 1, 1, 0)], {}, "feasible, but 1 more load can be carried"),
        ([(1, 0, 1, 1, 0)], {"objective": "profit"}, "feasible, but 3 more can be earned"),
        ([(1, 0, 1, 1, 0), (2, 0, 1, 1, 0)], {}, "take 2 vehicles (2 at terminal 0)"),
        ([(1, 0, 1, 1, 0)], {"start": [0, 1]}, "period 1: 1 vehicle leaves terminal 0, but only 0"),
        ([(1, 0, 1, 1, 0)], {"end": [1, 0]}, "1 must end there"),
    ],
)
def test_a_wrong_schedule_gets_a_hint(trips, options, hint):
    feedback = series.check_schedule(trips, ONE_WAY, 1, 3, **options)
    assert not feedback
    assert hint in feedback.message


def test_numbers_get_a_direction_and_not_the_answer(example):
    wrong = {
        "too low": series.check_fleet(40, example),
        "too high": series.check_lost_sales(40, example, 36, 4),
        "must be a number": series.check_profit("lots", ONE_WAY, 1, 3),
        "another is crossed by more": series.check_cut([2] * 7, example, 3),
    }
    for hint, feedback in wrong.items():
        assert not feedback
        assert hint in feedback.message
        assert not {"56", "33"} & set(feedback.message.split())
    assert series.check_number(4 / 3, Fraction(4, 3))
    assert not series.check_number(1.33, Fraction(4, 3))


def test_an_answer_of_the_wrong_kind_gets_a_hint_too():
    feedback = series.check_that(3, (lambda net: net.lane_count, "no lanes"))
    assert "not in the form" in feedback.message
