"""Lay out the lanes of a hub, a wheel or a complete network round the terminals of a file."""

from dataclasses import replace

import numpy as np

from ..model.errors import InputError
from ..model.exact import Ints
from ..model.limits import check_size
from . import limits
from .cells import quoted
from .listing import Listing, name_key
from .options import Reading, some


def lay_lanes(listing: Listing, reading: Reading) -> tuple[Listing, Ints, Ints]:
    """Return the listing, with any hub first and its cities in order, and the ends of all lanes."""
    count, i, j = len(listing.names), listing.origin, listing.destination
    if reading.lanes == "listed":
        return listing, i, j
    if reading.lanes == "complete":
        advice = "Leave that option out, and list the lanes that vehicles may use."
        check_size('with lanes="complete" the lanes', count * (count - 1), limits.MAX_LANES, advice)
        i, j = np.triu_indices(count, 1)
    elif reading.lanes in ("hub", "wheel"):
        order = _hub_first(listing, reading)
        rank = np.argsort(order)
        names = [listing.names[k] for k in order]
        listing = replace(listing, names=names, origin=rank[i], destination=rank[j])
        cities = np.arange(1, count)
        rim = cities if reading.lanes == "wheel" and count > 2 else cities[:0]
        i, j = np.r_[0 * cities, rim], np.r_[cities, np.roll(rim, 1)]
    return listing, np.r_[i, j], np.r_[j, i]


def _hub_first(listing: Listing, reading: Reading) -> list[int]:
    names, count = listing.names, len(listing.names)
    loaded = listing.demand.astype(bool)
    i, j, rows = listing.origin[loaded], listing.destination[loaded], listing.row[loaded]
    hubs = _candidates(listing, i, j, reading)
    faults = []
    for hub in hubs:
        cities = [k for k in range(count) if k != hub]
        stray = rim = np.flatnonzero((i != hub) & (j != hub))
        if reading.lanes == "wheel":
            for ring in (cities, _ring(listing, hub) or cities):
                rank = np.argsort([hub, *ring])
                stray = rim[~np.isin(abs(rank[i[rim]] - rank[j[rim]]), (1, count - 2))]
                if not len(stray):
                    cities = ring
                    break
        if len(stray):
            faults.append((len(stray), hub, stray[0]))
            continue
        if reading.lanes == "wheel" and (reading.hub is None or count > 4):
            ring_names = some([names[k] for k in cities], 8)
            reading.note(f'Took hub="{names[hub]}", with {ring_names} in that order round the rim.')
        elif (
            reading.hub is None
            and len(np.unique(np.minimum(i, j) * count + np.maximum(i, j))) < 2 < count
        ):
            reading.note(f'Took hub="{names[hub]}".')
        return [hub, *cities]
    _, hub, k = min(faults)
    advice = ", list the cities in their order round the rim" * (reading.lanes == "wheel")
    raise InputError(
        f"row {rows[k] + 1} has loads from {quoted(names[i[k]])} to {quoted(names[j[k]])}, which "
        f"is no lane of a {reading.lanes} round {quoted(names[hub])}. Name the hub with "
        f'hub="NAME"{advice}, or leave out lanes="{reading.lanes}".'
    )


def _candidates(listing: Listing, i: Ints, j: Ints, reading: Reading) -> list[int]:
    """Return the hub that was named, or else the first terminal and the best connected."""
    names, count = listing.names, len(listing.names)
    if reading.hub is not None:
        wanted = name_key(reading.hub, reading)
        if found := [k for k, name in enumerate(names) if name_key(name, reading) == wanted]:
            return found
        raise InputError(f'there is no hub="{reading.hub}". The terminals are {some(names, 8)}.')
    degree = np.bincount(np.unique(np.r_[i * count + j, j * count + i]) // count, minlength=count)
    best = int(degree.argmax())
    return [best] if degree[best] == count - 1 else [0, best]


def _ring(listing: Listing, hub: int) -> list[int] | None:
    """Follow the lanes between cities, if they make one chain through them all."""
    beside: dict[int, set[int]] = {k: set() for k in range(len(listing.names)) if k != hub}
    for i, j in zip(listing.origin.tolist(), listing.destination.tolist(), strict=True):
        if hub not in (i, j):
            beside[i].add(j)
            beside[j].add(i)
    if not beside or max(map(len, beside.values())) > 2:
        return None
    ring = [min(beside, key=lambda city: len(beside[city]))]
    while onward := beside[ring[-1]] - {ring[0], *ring[-2:]}:
        ring.append(min(onward))
    return ring if len(ring) == len(beside) else None
