"""The third step, for the paper's table of a hub: d_0i and d_i0 for each city i."""

from itertools import dropwhile, zip_longest

import numpy as np

from ..model.errors import InputError
from . import limits
from .amounts import Column, is_sum, read_amounts
from .cells import Row, at, filled, is_number, is_text, quoted
from .find import Table
from .listing import Listing, name_key, note_blanks, terminals
from .options import Reading, row_numbers, some
from .vocabulary import is_place, is_remark, is_total, may_be_total, spoke


def read_spokes(table: Table, reading: Reading) -> Listing:
    """Read two rows, or two columns, and the names of the cities beside them."""
    grid, upright = table.grid, table.layout == "hub by columns"
    lines, left = grid.rows, table.left
    if upright:
        limits.check_table(0, 0, len(lines) * max(map(len, lines)))
        lines, left = list(zip_longest(*lines, fillvalue="")), table.top
    out, back = _two_lines(lines, table, left, reading)
    first = left + table.has_labels
    header = _names_line(lines, min(out, back), left, reading) if table.has_labels else ()
    widths = {len(line) for line in (lines[out], lines[back], header) if line}
    if grid.separator == " " and len(widths) > 1:
        raise InputError(
            f"the hub's table at row {table.top + 1} has rows of different lengths. Write 0 where "
            "there are no loads, and put quotation marks round a name that holds a space."
        )
    along = range(first, max(widths))
    cities = [k for k in along if at(lines[out], k) or at(lines[back], k) or at(header, k)]
    while upright and cities and _is_footnote(grid.rows[cities[-1]]):
        reading.note(f"Skipped the text below the table, in {row_numbers([cities.pop()])}.")
    if not reading.keep_totals and (totals := [k for k in cities if is_total(at(header, k))]):
        reading.note(f"Dropped the totals {some([header[k] for k in totals])}.")
        cities = [k for k in cities if not is_total(at(header, k))]
    if not cities:
        raise InputError(f"the hub's table at row {table.top + 1} has no cities.")
    places = [(k, line) if upright else (line, k) for line in (out, back) for k in cities]
    cells = [at(grid.rows[r], k) for r, k in places]
    column = Column(cells, lambda n: f"row {places[n][0] + 1}, column {places[n][1] + 1}")
    loads = read_amounts([column], grid, reading)[0].reshape(2, -1)
    rows = np.array([r for r, _ in places]).reshape(2, -1)
    last = at(header, cities[-1])
    is_suspect = header and not reading.keep_totals and (not last or may_be_total(last))
    if is_suspect and len(cities) > 1 and all(is_sum(line[-1], line[:-1]) for line in loads):
        reading.note('Dropped the totals after the last city; totals="keep" keeps them.')
        cities, loads, rows = cities[:-1], loads[:, :-1], rows[:, :-1]
    blank = np.equal(loads, np.array(None))
    note_blanks(np.unique(rows[blank]).tolist(), grid, reading)
    loads[blank] = 0
    labels = [at(header, k) if header else str(n) for n, k in enumerate(cities, 1)]
    hub = reading.hub or ("0" if all(map(is_number, labels)) else "Hub")
    _check_names(hub, labels, reading)
    spokes = np.arange(1, len(cities) + 1)
    origin, destination = np.r_[0 * spokes, spokes], np.r_[spokes, 0 * spokes]
    names = terminals([hub, *labels], reading)[0]
    return Listing(names, origin, destination, loads.ravel(), rows.ravel())


def _two_lines(lines: list[Row], table: Table, left: int, reading: Reading) -> tuple[int, int]:
    """Return the lines of outbound and of inbound loads."""
    numeric = [r for r, line in enumerate(lines) if any(map(is_number, line[left:]))]
    if not table.has_labels:
        if len(numeric) != 2:
            raise InputError('layout="hub" needs two rows of numbers, or the labels d_0i and d_i0.')
        reading.note("Took the first row as loads from the hub, and the second as loads to it.")
        return numeric[0], numeric[1]
    sides = {r: side for r, line in enumerate(lines) if (side := spoke(at(line, left)))}
    if len(sides) != 2:
        raise InputError("there is more than one hub's table. Keep one table to a sheet.")
    if others := [at(lines[r], left) for r in numeric if r > min(sides) and r not in sides]:
        if "" in others and table.layout != "hub" and table.grid.separator in (",", " "):
            raise InputError(
                f"a column has numbers but no heading in row {table.top + 1}. Give it one, or put "
                "quotation marks round any cell that holds the separator."
            )
        reading.note(f"Used only the loads from and to the hub, and not {some(others)}.")
    out, back = sorted(sides, key=sides.__getitem__, reverse=True)
    return out, back


def _names_line(lines: list[Row], first: int, left: int, reading: Reading) -> Row:
    """Return the line headed "City", or else the nearest before the loads that is mostly filled."""
    loads, above = lines[first], lines[first - 1] if first else ()
    numbers = tuple(dropwhile(is_text, above))
    if len(above) != len(loads) == len(numbers) + 1 and all(numbers):
        return ("", *numbers)  # Typed with no corner, or with "City i" in two cells.
    used = [k for k in range(left + 1, len(loads)) if loads[k]]
    full = {
        r: line
        for r, line in enumerate(lines)
        if (r < first or is_place(at(line, left)))
        and 2 * sum(bool(at(line, k)) for k in used) > len(used)
    }
    found = [full[r] for r in sorted(full, key=lambda r: (not is_place(at(full[r], left)), -r))]
    if len(found) > 1 and len(used) > 1:
        taken, other = (quoted(at(line, used[0])) for line in found[:2])
        reading.note(f"Named the cities from {taken} onwards, and did not use {other}.")
    return found[0] if found else ()


def _is_footnote(row: Row) -> bool:
    return is_remark(row[0]) or (filled(row) == 1 and is_text(row[0]) and " " in row[0])


def _check_names(hub: str, cities: list[str], reading: Reading) -> None:
    seen = {name_key(hub, reading)}
    for number, city in enumerate(cities, 1):
        if not city:
            raise InputError(f"city {number} of the hub's table has loads but no name.")
        if name_key(city, reading) in seen:
            raise InputError(
                f'two terminals are named {quoted(city)}. Rename one; hub="NAME" names the hub.'
            )
        seen.add(name_key(city, reading))
