"""Trace a curve with thousands of breakpoints, by solving only for the arcs that are near a tie.

From one breakpoint to the next, few arcs change. So hold at their bounds all that gain or lose much
at the latest prices, and search among the rest: a *window*. What it finds is a true flow, though
perhaps not the best. A segment of the curve is accepted only when prices that prove it within the
window hold for the other arcs too. If they do not, the whole network is solved for a new window.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..model.exact import Ints, dot, largest
from .breakpoints import Point
from .engine import FlowNetwork, Simplex
from .parametric import Rental, Vertex

_SPARE = 2
"""A window takes so many arcs for each node, beyond those that are tied."""


def points(rental: Rental) -> list[Point]:
    """Return (fleet, gain) points of the best flows, among them all the breakpoints, in order."""
    has_room = len(rental.gain) > 1_000 + 4 * _SPARE * len(rental.network.supply)
    return _sweep(rental) if has_room else rental.points()


def _sweep(rental: Rental) -> list[Point]:
    simplex, window = Simplex(rental.network), None
    # `done` is on the curve. `ahead` is the upper hull of the flows found beyond it, nearest last.
    done, ahead = [(0, 0)], [rental.at(Fraction(0), simplex)[:2]]
    while ahead and ahead[-1][1] > done[-1][1]:
        (small, before), (large, after) = done[-1], ahead[-1]
        rent = Fraction(after - before, large - small)
        found = window.search(rent, done[-1]) if window else None
        if found is None:
            best = rental.at(rent, simplex)
            found, window = best[:2], _Window.around(rental, best)
        if not _above(found, done[-1], rent):
            done.append(ahead.pop())
            continue
        while ahead and (ahead[-1][0] <= found[0] or _is_covered(found, ahead)):
            ahead.pop()
        ahead.append(found)
    return done


def _above(point: Point, through: Point, slope: Fraction) -> bool:
    return (point[1] - through[1]) * slope.denominator > (point[0] - through[0]) * slope.numerator


def _is_covered(found: Point, ahead: list[Point]) -> bool:
    """Whether the nearest point ahead is no higher than the chord from `found` to the next."""
    if len(ahead) < 2:
        return False
    (x, y), (near_x, near_y), (far_x, far_y) = found, ahead[-1], ahead[-2]
    return (near_y - y) * (far_x - x) <= (far_y - y) * (near_x - x)


def _steadied(rental: Rental, rent: Fraction, reach: int) -> Rental:
    """Cut in two each arc that breaks even at a rent within `reach`: one half earns, one pays rent.

    The engine cannot carry on from its last basis once the gain of an arc has changed its sign.
    """
    net, gain, time = rental.network, rental.gain, rental.time
    cut = (gain > 0) & (time > 0) & (np.abs(rental.after(rent)) // np.maximum(time, 1) <= reach)
    middle = len(net.supply) + np.arange(np.count_nonzero(cut))
    head, zeros = net.head.copy(), np.zeros_like(middle)
    head[cut] = middle
    network = FlowNetwork(
        np.append(net.tail, middle),
        np.append(head, net.head[cut]),
        np.append(net.lower, net.lower[cut]),
        np.append(net.upper, net.upper[cut]),
        np.append(net.supply, zeros),
    )
    hint = None if rental.hint is None else np.append(rental.hint, rental.hint[net.head[cut]])
    time = np.append(np.where(cut, 0, time), time[cut])
    return Rental(network, np.append(gain, zeros), time, rental.longest, hint)


class _Window:
    """The arcs that are `near` a tie at an optimum, with the others held where it has them."""

    def __init__(self, whole: Rental, best: Vertex, reduced: Ints, near: NDArray[np.bool_]) -> None:
        net, far, held = whole.network, ~near, np.where(near, 0, best.amount)
        supply = net.supply.copy()
        np.add.at(supply, net.head, held)
        np.subtract.at(supply, net.tail, held)
        tail, head, lower, upper = (a[near] for a in (net.tail, net.head, net.lower, net.upper))
        inside = FlowNetwork(tail, head, lower, upper, supply)
        rental = replace(whole, network=inside, gain=whole.gain[near], time=whole.time[near])
        self._rental = _steadied(rental, best.rent, largest(reduced[near]))
        self._whole, self._simplex = whole, Simplex(self._rental.network)
        self._held = dot(held, whole.time), dot(held, whole.gain)
        # Each arc outside, in the one direction in which its flow can change.
        full, tail, head = reduced[far] > 0, net.tail[far], net.head[far]
        self._tail, self._head = np.where(full, head, tail), np.where(full, tail, head)
        self._gain, self._time = (np.where(full, -a[far], a[far]) for a in (whole.gain, whole.time))

    @classmethod
    def around(cls, whole: Rental, best: Vertex) -> "_Window | None":
        """Return the window at an optimum, unless ties would make it over half the network."""
        net = whole.network
        reduced = whole.after(best.rent) + best.price[net.head] - best.price[net.tail]
        slack = np.abs(reduced)
        size = min(int((slack == 0).sum()) + _SPARE * len(net.supply), len(slack) - 1)
        near = slack <= np.partition(slack, size)[size]
        return cls(whole, best, reduced, near) if 2 * near.sum() <= len(near) else None

    def search(self, slope: Fraction, through: Point) -> Point | None:
        """Return a point above the line, or else the best at this rent, or None if unsure."""
        rent = self._whole.usable(slope)
        amount, prices = self._simplex.search(*self._rental.terms(rent))
        fleet, gain = self._rental.totals(amount)
        found = fleet + self._held[0], gain + self._held[1]
        if _above(found, through, slope):
            return found
        price = prices()
        reduced = self._gain * rent.denominator - self._time * rent.numerator
        reduced += price.take(self._head)
        return found if (reduced <= price.take(self._tail)).all() else None
