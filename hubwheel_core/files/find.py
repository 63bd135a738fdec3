"""The second step: where the table is, and whether it is a list, a matrix or a hub's two rows.

Names settle it if they can. Failing that, the pattern of text and numbers does.
"""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import combinations, islice

from ..model.errors import InputError
from .cells import DASHES, Grid, Row, at, filled, is_empty, is_number, is_text, quoted
from .options import Reading, some
from .vocabulary import ROLES, columns_for, familiar, is_remark, is_total, sides, spoke

_HEAD = 200
"""The table must begin within this many rows that are not blank."""
_TITLES = ("from", "to", "origin", "destination")

Rows = dict[int, Row]


@dataclass(frozen=True)
class Table:
    """Where a table lies in a grid."""

    grid: Grid
    layout: str
    top: int
    """Its first row, which is the header if it has one."""
    left: int = 0
    has_header: bool = True
    has_labels: bool = True
    """Whether the first column of a matrix or a hub's table names the rows."""
    lacks_corner: bool = False
    """Whether a matrix's header begins with a name, one cell to the left of its column."""
    ends: tuple[int, ...] = ()
    """The columns of a list that seem to hold terminals, should the header not say."""


def find_table(grids: list[Grid], reading: Reading) -> Table:
    """Return the table of the one sheet that has one."""
    heads = [(grid, head) for grid in grids if (head := _head(grid))]
    if not heads:
        raise InputError("it is empty.")
    sheets = [grid.sheet for grid, _ in heads]
    heads = [(grid, head) for grid, head in heads if familiar(grid.sheet) == ("demand", 0)] or heads
    found = [table for grid, head in heads if (table := _by_names(grid, head, reading))]
    faults = []
    for grid, head in [] if found else heads:
        try:
            found.append(_by_pattern(grid, head, reading))
        except InputError as fault:
            faults.append(fault)
    if len(heads) > 1 and len(found) != 1:
        names = [table.grid.sheet for table in found] or [grid.sheet for grid, _ in heads]
        raise InputError(
            f"the loads could be on any of the sheets {some(names, 12)}. "
            f'Name one, as in sheet="{names[0]}".'
        )
    if not found:
        raise faults[0]
    table = found[0]
    if others := [sheet for sheet in sheets if sheet != table.grid.sheet]:
        reading.note(f'Took sheet="{table.grid.sheet}", and not {some(others)}.')
    return table


def _head(grid: Grid) -> Rows:
    rows = ((r, row) for r, row in enumerate(grid.rows) if "".join(row).strip(",;"))
    return dict(islice(rows, _HEAD))


def _by_names(grid: Grid, head: Rows, reading: Reading) -> Table | None:
    layout, likely = reading.layout, []
    by_number = re.fullmatch(r"(?i)column \d+", reading.columns.get("origin", ""))
    for r, row in head.items():
        if layout in (None, "matrix") and _lacks_corner(grid, r):
            return Table(grid, "matrix", r, lacks_corner=True)
        if layout in (None, "matrix") and (left := _corner(grid, r)) is not None:
            return Table(grid, "matrix", r, left)
        if layout in (None, "list") and filled(row) > 1 and not by_number:
            roles = ("origin", "destination", "demand")
            origin, destination, demand = (columns_for(k, row, reading.columns) for k in roles)
            if origin and destination and demand:
                return Table(grid, "list", r)
            if origin and destination and not _is_lane(row, origin[0], destination[0], reading):
                likely.append(r)
    # A line above the header, such as "From, 1 May, To, 31 May", has no data right below it.
    for r in likely:
        below = [k for k in head if k > r][:3]
        has_data = filled(head[r]) > 2 and any(any(map(is_number, head[k])) for k in below)
        if has_data and not any(k in likely and head[k] != head[r] for k in below):
            return Table(grid, "list", r)
    return _hub_table(grid, head) if layout in (None, "hub") else None


def _is_lane(row: Row, origin: int, destination: int, reading: Reading) -> bool:
    """Tell "I, J, 5" or ", A, D, O", which name terminals, from a header."""
    ranks = [known[1] for k in (origin, destination) if (known := familiar(row[k]))]
    if "origin" in reading.columns or max(ranks, default=0) < 2:
        return False
    return any(map(is_number, row)) or sum(len(cell) == 1 for cell in row) > 3


def _lacks_corner(grid: Grid, r: int) -> bool:
    names = grid.rows[r]
    below = grid.rows[r + 1 : r + 1 + len(names)]
    return len(names) > 1 and names == tuple(row[0] for row in below if len(row) == len(names) + 1)


def _corner(grid: Grid, r: int) -> int | None:
    """Return the column whose cells below row r are the names along row r, if there is one."""
    row = grid.rows[r]
    if filled(row) < 2:
        return None
    first = next(k for k, cell in enumerate(row) if cell)
    below = [line for line in grid.rows[r + 1 : r + 1 + 5 * _HEAD] if any(line)]
    for left in range(max(first - 3, 0), first + 3):
        if is_number(at(row, left)):
            break
        across = {cell.casefold(): k for k, cell in enumerate(row) if k > left and cell}
        down = [at(line, left).casefold() for line in below if at(line, left)]
        shared = [across[name] for name in across.keys() & down if name not in DASHES]
        if len(shared) < 2 or 2 * len(shared) < min(len(across), len(set(down))):
            continue
        if any(map(is_text, row[:left])) and any(is_number(row[k]) for k in shared):
            continue
        body = [at(line, k) for line in below[: min(len(shared), 20)] for k in sorted(shared)[:20]]
        texts = [cell.casefold() for cell in body if is_text(cell)]
        is_plain = not at(row, left) or sides(row[left]) or not any(map(is_number, row))
        if not is_plain and (texts or _could_be_lane(grid, r, left, down)):
            continue
        if 2 * len(texts) <= len(body) and not across.keys() & texts:
            return left
    return None


def _could_be_lane(grid: Grid, r: int, left: int, down: list[str]) -> bool:
    """Tell the lane "Hub, 1, 2" from the header "Zone, 1, 2" by the rows round it."""
    row = grid.rows[r]
    above = next(filter(any, reversed(grid.rows[:r])), ())
    names = [row[left].casefold(), *down]
    return len(set(names)) < len(names) or filled(above) >= filled(row)


def _hub_table(grid: Grid, head: Rows) -> Table | None:
    """Find the labels d_0i and d_i0, in one column or in one row."""
    found = [
        (r, k, side)
        for r, row in head.items()
        for k, cell in enumerate(row[:20])
        if is_text(cell) and (side := spoke(cell))
    ]
    if sorted(side for *_, side in found) != ["inbound", "outbound"]:
        return None
    (top, left, _), (bottom, right, _) = found
    if top == bottom:
        return Table(grid, "hub by columns", top)
    return Table(grid, "hub", top, left) if left == right else None


def _by_pattern(grid: Grid, head: Rows, reading: Reading) -> Table:
    head = {r: row for r, row in head.items() if not is_remark(next(filter(None, row)))}
    data = [row for row in head.values() if filled(row) > 1 and any(map(is_number, row))]
    if not data:
        for r, row in head.items():
            if all(columns_for(role, row, {}) for role in ("origin", "destination")):
                return Table(grid, "list", r)  # Choosing its columns will say what is missing.
        raise InputError(
            "found no table of loads. It needs rows of origin, destination and loads, or a matrix; "
            f"its first row is {some([c for c in next(iter(head.values()), ()) if c], 4)}."
            + (
                ' If that is split wrongly, name the separator, as in separator=";".'
                * bool(grid.separator)
            )
        )
    wide = [row for row in data if filled(row) > 2]
    data = wide if 2 * len(wide) >= len(data) else data
    # A title such as "From" may run down the side of a matrix.
    data = [tuple("" if cell.lower() in _TITLES else cell for cell in row) for row in data]
    texts = Counter(k for row in data for k, cell in enumerate(row) if is_text(cell))
    numbers = Counter(k for row in data for k, cell in enumerate(row) if is_number(cell))
    named = sorted(k for k, count in texts.items() if 2 * count > len(data))
    if len(named) < 2:  # A hub with a name may have cities with numbers.
        for pair in combinations(sorted(texts)[:20], 2):
            shared = _shared(data, *pair)
            if len(shared) > 1 and any(is_text(cell) and not is_total(cell) for cell in shared):
                named = list(pair)
    if len(named) > 1 and reading.layout in (None, "list"):
        return _list(grid, head, _ends(data, named), min(numbers))
    left = min(named or numbers)
    used = sorted(k for k in numbers if k > left)
    tops = (
        r for r, row in head.items() if 4 * sum(bool(at(row, k)) for k in used) >= 3 * len(used)
    )
    top = next(tops, min(head))
    if reading.layout == "list" or not used:
        return _list(grid, head, (left, *used[:1]), max(numbers))
    return _block(Table(grid, "matrix", top, left, has_labels=bool(named)), head, used, reading)


def _shared(data: list[Row], first: int, second: int) -> set[str]:
    return {at(row, first) for row in data} & {at(row, second) for row in data} - {""}


def _ends(data: list[Row], named: list[int]) -> tuple[int, ...]:
    """Of several columns of text, the terminals are the only two that have names in common."""
    if len(named) == 2:
        return tuple(named)
    pairs = [pair for pair in combinations(named[:20], 2) if _shared(data, *pair)]
    return pairs[0] if len(pairs) == 1 else tuple(named)


def _list(grid: Grid, head: Rows, ends: tuple[int, ...], numeric: int) -> Table:
    """Find the first lane, and see whether the row above it is a header."""
    full = {r: row for r, row in head.items() if all(at(row, k) for k in ends[:2])}
    lanes = [r for r, row in full.items() if filled(row) > 2 and is_number(at(row, numeric))]
    top = min(lanes or full or head)
    names = {at(row, k) for r, row in full.items() if r >= top for k in ends}
    for r in sorted((r for r in full if r < top), reverse=True):
        if names.isdisjoint(at(full[r], k) for k in ends):
            kinds = {known[0] for k in ends[:2] if (known := familiar(full[r][k]))}
            if is_text(at(full[r], numeric)) and kinds != {"demand"}:
                return Table(grid, "list", r, ends=ends)
        else:
            top = r
    return Table(grid, "list", top, has_header=False, ends=ends)


def _count_up(cells: list[str]) -> bool:
    runs = ([str(k) for k in range(first, first + len(cells))] for first in (0, 1))
    return len(cells) > 2 and cells in runs


def _block(table: Table, head: Rows, used: list[int], reading: Reading) -> Table:
    """Decide on a block of numbers that has at most one column of names."""
    grid, top, left = table.grid, table.top, table.left
    corner, labels = at(grid.rows[top], left), [cell for cell in grid.rows[top][left + 1 :] if cell]
    titled, forced = any(map(is_text, labels)), reading.layout == "matrix"
    is_split = bool(sides(corner) or re.search(r"\\| / ", corner))  # As in "Plant / Store".
    rows = (row for row in grid.rows[top:] if filled(row) > 1 and not is_total(at(row, left)))
    block = list(islice(rows, len(used) + 3))

    def is_square(lines: list[Row], columns: list[int]) -> bool:
        if len(lines) != len(columns):
            return False
        diagonal = [at(line, k) for line, k in zip(lines, columns, strict=True)]
        return forced or all(is_empty(cell) or not cell.strip("0.,xX") for cell in diagonal)

    if reading.layout == "hub":
        return Table(grid, "hub", top, left, has_labels=False)
    if not forced and titled and any(familiar(label) for label in labels if len(label) > 1):
        if (known := familiar(at(grid.rows[top], used[0]))) and known[0] in ROLES[2:]:
            raise InputError(
                f"row {top + 1}: there is only one column of terminals, {quoted(corner)}. "
                "Give the origin and the destination a column each."
            )
        return _list(grid, head, (left, used[0]), used[-1])
    if not table.has_labels and not titled and not is_text(corner):
        numbered = _count_up([corner, *labels])
        if numbered and is_square(block[1:], [left, *used]):
            return table
        if numbered and _count_up([at(row, left) for row in block]) and not forced:
            raise InputError(
                f"row {top + 1} could be loads or the numbers of terminals. If it names them, "
                'empty its first cell; if not, give layout="matrix" or layout="list".'
            )
        if is_square(block, [left, *used]):
            return Table(grid, "matrix", top, left, has_header=False, has_labels=False)
        if corner and len(used) == 2 and len(block) != 3 and not forced:
            return _list(grid, head, (left, used[0]), used[-1])
    elif corner and not table.has_labels and not is_split:
        if is_square(block[1:], [left, *used]):
            return table
        if titled and not forced:
            return _list(grid, head, (left, used[0]), used[-1])
    elif corner and not titled and not is_split and is_square(block, used):
        return Table(grid, "matrix", top, left, has_header=False)
    if not corner or is_split or (forced and is_text(corner)) or (titled and len(used) > 2):
        return Table(grid, "matrix", top, left)
    if forced:
        raise InputError(
            f"the matrix from row {top + 1} is not square, so its rows and columns need names, "
            "with a blank cell in the corner."
        )
    raise InputError(
        f'the table from row {top + 1} could be a list of lanes (layout="list")'
        + (', the two rows of a hub (layout="hub")' if len(block) == 2 else "")
        + ' or a matrix (layout="matrix"). Say which.'
    )
