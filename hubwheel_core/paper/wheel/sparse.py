"""Every wheel with only a few loads, for searches."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np

from ...model.inputs import whole
from ...model.network import Network


def sparse_wheels(cities: int, loads: int) -> Iterator[Network]:
    """Yield every wheel with this many cities and 0 to `loads` loads a period in all, fewest first.

    >>> len(list(sparse_wheels(cities=2, loads=2)))
    28
    """
    size, most = whole(cities, "cities", 1, 100) + 1, whole(loads, "loads")
    bare = Network.wheel(np.zeros((size, size), dtype=np.int64))
    for count in range(most + 1):
        for chosen in combinations_with_replacement(range(bare.lane_count), count):
            demand = [chosen.count(lane) for lane in range(bare.lane_count)]
            yield Network.from_lanes(bare.origin, bare.destination, demand)
