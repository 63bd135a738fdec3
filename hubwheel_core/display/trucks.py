"""A count of trucks stands in a little truck, so that nobody takes it for the name of a place."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.path import Path


def truck_box(*, leftwards: bool = False, **look: Any) -> dict[str, Any]:
    """Return the `bbox` of a text that counts trucks. `look` sets its colours and its line."""
    return {"boxstyle": partial(_outline, leftwards), "linewidth": 0.9, **look}


def _outline(leftwards: bool, x: float, y: float, width: float, height: float, size: float) -> Path:
    """Return a truck from the side, with the text on its body. `size` is an em."""
    half = max(width / 2 + 0.2 * size, 0.6 * size)
    back, front = x + width / 2 - half, x + width / 2 + half
    floor, roof, nose = y - 0.02 * size, y + height + 0.16 * size, front + 0.62 * size
    cab = [(front, floor), (front, roof - 0.3 * size), (nose - 0.24 * size, roof - 0.3 * size)]
    cab += [(nose, floor + 0.42 * size), (nose, floor)]
    turn = np.linspace(0, -np.pi, 9)
    tyre = 0.23 * size * np.column_stack([np.cos(turn), 1.25 * np.sin(turn)])
    wheels = [tyre + np.array([at, floor]) for at in (nose - 0.36 * size, back + 0.36 * size)]
    body = [(back, floor), (back, roof), (front, roof)]
    points = np.vstack([body, cab, *wheels, body[:1]])
    if leftwards:
        points[:, 0] = back + front - points[:, 0]
    return Path(points, closed=True)
