"""The last step: from the entries of a file to whole loads, travel times and prices by lane."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from ..model.errors import InputError
from ..model.exact import Exact, Ints, frozen
from ..model.limits import MAX_COUNT, MAX_TRAVEL_TIME
from ..model.network import Network
from ..model.prices import Prices, Tiers
from ..model.tables import counted, plain
from .amounts import Amount, Amounts
from .listing import Listing
from .options import Reading, or_ignore, row_numbers
from .shapes import lay_lanes


def build_network(listing: Listing, reading: Reading) -> Network:
    """Drop the diagonal, add up repeated lanes, round up to whole vehicles, and add the rest."""
    listing, i, j = lay_lanes(_off_diagonal(listing, reading), reading)
    bare = Network.from_lanes(i, j, 0 * i, both_ways=False, names=listing.names)
    lane = bare.lanes_at(listing.origin, listing.destination)
    listing, lane = _only(listing, lane >= 0), lane[lane >= 0]
    _note_repeats(listing, lane, bare, reading)
    demand = np.zeros(bare.lane_count, dtype=object)
    np.add.at(demand, lane, listing.demand)
    loads = _whole_loads(demand, reading)
    net = Network.from_lanes(
        bare.origin, bare.destination, loads, both_ways=False, names=bare.names
    )
    if reading.lanes is None and listing.is_list:
        back = net.lanes_at(net.destination, net.origin)
        if idle := listing.row[(loads[lane] == 0) & (loads[back[lane]] == 0)].tolist():
            reading.note(f"Kept the lanes with no loads, in {row_numbers(idle)}, for empty runs.")
    _add_extras(listing, lane, net, reading)
    return net


def _add_extras(listing: Listing, lane: Ints, net: Network, reading: Reading) -> None:
    """Finish the new network. `with_prices` would look up each of a million lanes by name."""
    extras = listing.extras
    if "travel_time" in extras:
        times = _whole_periods(listing, reading)
        net._set(travel_time=frozen(_by_lane("travel_time", times, listing, lane, net, reading)))
    if "revenue" not in extras and "empty_cost" not in extras:
        return
    costs: list[Exact] = [0] * net.lane_count
    if "empty_cost" in extras:
        given = _by_lane("empty_cost", extras["empty_cost"], listing, lane, net, reading)
        costs = list(map(cache(_exact), given))
    if "revenue" in extras:
        tiers = _revenues(listing, lane, net, reading)
    else:
        tiers = [[(loads, 0)] if loads else [] for loads in net.demand.tolist()]
    net._set(_prices=Prices.scaled(tiers, costs), has_prices="revenue" in extras)


def _only(listing: Listing, kept: NDArray[np.bool_]) -> Listing:
    if kept.all():
        return listing
    return replace(
        listing,
        origin=listing.origin[kept],
        destination=listing.destination[kept],
        demand=listing.demand[kept],
        row=listing.row[kept],
        extras={role: values[kept] for role, values in listing.extras.items()},
    )


def _off_diagonal(listing: Listing, reading: Reading) -> Listing:
    loop = listing.origin == listing.destination
    if dropped := listing.demand[loop].sum():
        reading.note(f"Dropped the diagonal: {_loads(dropped)} from a terminal to itself.")
    return _only(listing, ~loop)


def _loads(amount: Amount | Fraction) -> str:
    return "under 0.01 loads" if 100 * amount < 1 else counted(round(Fraction(amount), 2), "load")


def _note_repeats(listing: Listing, lane: Ints, net: Network, reading: Reading) -> None:
    repeated = np.flatnonzero(np.bincount(lane) > 1)
    if len(repeated):
        rows = row_numbers(listing.row[lane == repeated[0]].tolist())
        reading.note(
            f"Added up the loads of {counted(len(repeated), 'repeated lane')} "
            f"({net.lane_name(int(repeated[0]))} is in {rows})."
        )


def _whole_loads(demand: Amounts, reading: Reading) -> Ints:
    size = reading.loads_per_vehicle
    scaled = demand * size.denominator
    loads = scaled // size.numerator
    partial = (scaled % size.numerator).astype(bool)
    loads[partial] += 1
    total = int(loads.sum())
    if total > MAX_COUNT:
        raise InputError(
            f"the loads add up to {total:,}, and the limit is {MAX_COUNT:,}. "
            'Count them in larger units with loads_per_vehicle="N".'
        )
    if partial.any():
        added = total - Fraction(demand.sum()) / size
        reading.note(
            f"Rounded up to whole {'loads' if size == 1 else 'vehicles'} on "
            f"{counted(int(partial.sum()), 'lane')}, which adds {_loads(added)} a period."
        )
    return loads.astype(np.int64)


def _whole_periods(listing: Listing, reading: Reading) -> Amounts:
    times, rounded = listing.extras["travel_time"].copy(), []
    for k, time in enumerate(times):
        if time is not None and not 0 < time <= MAX_TRAVEL_TIME:
            raise InputError(
                f"row {listing.row[k] + 1}: a travel time must be from 1 to {MAX_TRAVEL_TIME:,} "
                f"periods, not {time}. Correct it; {or_ignore('travel_time')}"
            )
        if isinstance(time, Decimal):
            times[k] = int(time) + 1
            rounded.append(int(listing.row[k]))
    if rounded:
        reading.note(f"Rounded travel times up to whole periods, in {row_numbers(rounded)}.")
    return times


def _by_lane(
    role: str, given: Amounts, listing: Listing, lane: Ints, net: Network, reading: Reading
) -> Amounts:
    """Return each lane's one value. A lane that has none takes that of the opposite direction."""
    what, ignore = role.replace("_", " "), or_ignore(role)
    entries = np.flatnonzero(np.not_equal(given, np.array(None)))
    source = np.full(net.lane_count, -1)
    source[lane[entries]] = entries
    for k in entries[given[entries] != given[source[lane[entries]]]][:1]:
        both = row_numbers(sorted(listing.row[[k, source[lane[k]]]].tolist()))
        raise InputError(
            f"{both} differ on the {what} of {net.lane_name(lane[k])}. Make them agree; {ignore}"
        )
    lacking = np.flatnonzero(source < 0)
    back = net.lanes_at(net.destination[lacking], net.origin[lacking])
    source[lacking] = np.where(back < 0, -1, source[back])
    for k in np.flatnonzero(source < 0)[:1].tolist():
        rows = listing.row[np.isin(lane, [k, *net.lanes_at([net.destination[k]], [net.origin[k]])])]
        if len(rows):
            raise InputError(f"row {rows[0] + 1} has no {what}. Fill it in; {ignore}")
        raise InputError(
            f'lanes="{reading.lanes}" adds the lane {net.lane_name(k)}, which has no {what}. '
            f"List it with 0 loads; {ignore}"
        )
    if len(lacking):
        reading.note(
            f"Took the {what} of the opposite direction on {counted(len(lacking), 'lane')}."
        )
    return given.take(source)


def _exact(amount: Amount) -> Exact:
    return amount if isinstance(amount, int) else Fraction(amount)


def _revenues(listing: Listing, lane: Ints, net: Network, reading: Reading) -> list[Tiers]:
    offers: defaultdict[int, dict[Amount, Amount]] = defaultdict(dict)
    entries = zip(
        lane.tolist(), listing.demand, listing.extras["revenue"], listing.row, strict=True
    )
    for k, loads, price, row in entries:
        if loads and price is None:
            raise InputError(f"row {row + 1} has no revenue. Fill it in; {or_ignore('revenue')}")
        if loads:
            offers[k][price] = offers[k].get(price, 0) + loads
    if tiered := sum(len(offer) > 1 for offer in offers.values()):
        reading.note(f"Kept the different revenues on {counted(tiered, 'lane')} as tiers.")
    size, exact = reading.loads_per_vehicle, cache(_exact)
    if size != 1:
        reading.note(
            f"Took revenue as for each of a vehicle's {plain(size)} loads, the best loaded first."
        )
    tiers: list[Tiers] = [[]] * net.lane_count
    demand = net.demand.tolist()
    for k, offer in offers.items():
        if size != 1:
            tiers[k] = _packed(offer, size)
        else:
            tiers[k] = _rounded(offer) if len(offer) > 1 else [(demand[k], exact(min(offer)))]
    return tiers


def _rounded(offer: dict[Amount, Amount]) -> Tiers:
    """Return whole tiers that add up to the lane's loads, rounded up once."""
    prices = sorted(offer, reverse=True)
    ends = pairwise([0, *map(math.ceil, accumulate(offer[price] for price in prices))])
    return [(b - a, _exact(price)) for price, (a, b) in zip(prices, ends, strict=True) if b > a]


def _packed(offer: dict[Amount, Amount], size: Fraction) -> Tiers:
    """Fill vehicles with the best loads first. Each earns the revenue of what it holds."""
    tiers: Counter[Exact] = Counter()
    held = earned = Fraction(0)
    for amount in sorted(offer, reverse=True):
        price, loads = Fraction(amount), Fraction(offer[amount])
        topped = min(loads, size - held)
        held, earned = held + topped, earned + topped * price
        if held == size:
            full, held = divmod(loads - topped, size)
            tiers[earned] += 1
            tiers[size * price] += full
            earned = held * price
    if held:
        tiers[earned] += 1
    return [(count, value) for value, count in sorted(tiers.items(), reverse=True) if count]
