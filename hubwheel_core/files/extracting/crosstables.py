"""Records from a matrix, and from the paper's table of a hub."""

import numpy as np

from ...model.limits import check_size
from .. import limits
from ..cells import at, is_text, name_key, picked
from ..notes import Notes, fault
from ..recognising.table import Table
from ..vocabulary import ENDS, may_be_total
from .records import Records, as_field

_NOTHING = frozenset({"", "0", "0.0", "-"})


def matrix_records(table: Table, notes: Notes) -> Records:
    """List the entries that are not 0, and all of the last row and column, which may be totals."""
    down, across, columns = table.down, table.across, [*table.across]
    diagonal = {name_key(label, None): n for n, label in enumerate(across.values())}
    rows, used, cells = list[int](), list[int](), list[str]()
    for r, label in down.items():
        line = _line(table, r, columns, diagonal.get(name_key(label, None)))
        kept = [n for n, cell in enumerate(line) if cell not in _NOTHING]
        # The first blank of a row stands for the others, of which there may be millions.
        kept = sorted({*kept, len(line) - 1, line.index("") if "" in line else 0})
        kept = [*range(len(line))] if r == next(reversed(down)) else kept
        rows += [r] * len(kept)
        used += [columns[n] for n in kept]
        cells += [line[n] for n in kept]
    check_size("the lanes", len(cells), limits.MAX_LANES, "Merge small terminals.")
    ends = [as_field(map(down.get, rows)), as_field(map(across.get, used))]
    origin, destination = ends[::-1] if table.turned else ends
    return Records(
        table,
        {"origin": origin, "destination": destination, "demand": as_field(cells)},
        np.array(rows),
        len(down),
        np.array(used),
        names=[*down.values(), *across.values()],
        margins=_margins(table, cells[-1]),
        zero_is_lane=False,
    )


def _margins(table: Table, corner: str) -> dict[str, str]:
    """A last row or column may be totals, unless its name is elsewhere on the other side."""
    sides = [*table.down.values()], [*table.across.values()]
    last = sides[0][-1]
    # A hub that is listed last has 0 in the corner, where totals have their own total.
    is_hub = (
        last
        and name_key(last, None) == name_key(sides[1][-1], None)
        and corner in _NOTHING
        and not may_be_total(last)
    )
    if is_hub or not (table.has_header and table.has_labels):
        return {}
    ends = zip(ENDS[:: -1 if table.turned else 1], sides, sides[::-1], strict=True)
    return {
        role: own[-1]
        for role, own, other in ends
        if name_key(own[-1], None) not in {name_key(label, None) for label in other[:-1]}
    }


def _line(table: Table, r: int, columns: list[int], diagonal: int | None) -> list[str]:
    row = table.grid.rows[r]
    if table.grid.separator == " " and len(row) <= columns[-1] and not may_be_total(table.down[r]):
        raise fault(f"row {r + 1} is short of cells. Write 0 where there are no loads.")
    line = picked(row, columns)
    if diagonal is not None and (is_text(line[diagonal]) or not line[diagonal]):
        line[diagonal] = "-"  # It is often crossed out.
    return line


def hub_records(table: Table, notes: Notes) -> Records:
    """List the loads from the hub to each city, and then those back."""
    cities, hub = [*table.across.values()], next(iter(table.down.values()))
    places = [(k, n) if table.turned else (n, k) for n in table.down for k in table.across]
    fields = {
        "origin": as_field([hub] * len(cities) + cities),
        "destination": as_field(cities + [hub] * len(cities)),
        "demand": as_field(at(table.grid.rows[r], k) for r, k in places),
    }
    rows, columns = np.array(places).T
    is_suspect = len(cities) > 1 and (not cities[-1] or may_be_total(cities[-1]))
    margins = dict.fromkeys(ENDS, cities[-1]) if is_suspect else {}
    return Records(
        table, fields, rows, len({*rows}), columns, names=[hub, *cities], margins=margins
    )
