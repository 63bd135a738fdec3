"""The third step, for a matrix with a row for each origin or destination."""

from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from ..model.errors import InputError
from ..model.limits import check_size
from . import limits
from .amounts import Amounts, Column, is_sum, read_amounts
from .cells import DASHES, Grid, at, filled, is_empty, is_number, is_rule, is_text, quoted
from .find import Table
from .listing import Listing, name_key, note_blanks, note_title, positions, terminals
from .options import Reading, row_numbers, some
from .vocabulary import is_remark, is_total, may_be_total, sides, words

Labels = dict[int, str]
"""The name of each row or column that belongs to the matrix, by its index in the grid."""


def read_matrix(table: Table, reading: Reading) -> Listing:
    """Find the edges of a matrix, drop its totals, and list the entries that are not 0."""
    grid = _with_corner(table)
    note_title(grid, table.top, reading)
    totals: list[str] = []
    if table.has_header and table.has_labels:
        down = _rows(grid, table, totals, reading)
        across = _columns(grid, table, down, totals, reading)
    else:
        down, across = _bare_edges(table, reading)
    if not down or not across:
        raise InputError(f"the matrix at row {table.top + 1} has no entries.")
    said = _strip_side(down) + _opposite(_strip_side(across))
    values = _entries(grid, down, across, reading)
    if table.has_header and table.has_labels and not reading.keep_totals:
        values = _without_sums(values, down, across, totals, reading)
    if totals:
        reading.note(
            f'Dropped the totals {some([*dict.fromkeys(totals)])}; totals="keep" keeps them.'
        )
    for labels, kind in ((down, "row"), (across, "column")):
        _check_distinct(labels, kind, reading)
    names, position = terminals(chain(down.values(), across.values()), reading)
    of_row, of_column = (positions([*labels.values()], position) for labels in (down, across))
    _note_unmatched(names, of_row.tolist(), of_column.tolist(), reading)
    rows = np.array([*down])
    blank = np.equal(values, np.array(None)) & (of_row[:, None] != of_column)
    note_blanks(rows[blank.any(axis=1)].tolist(), grid, reading)
    r, k = np.nonzero(values)
    ends = (of_row[r], of_column[k])
    origin, destination = ends if _rows_are_origins(grid, table, said, reading) else ends[::-1]
    return Listing(names, origin, destination, values[r, k], rows[r])


def _with_corner(table: Table) -> Grid:
    """Supply the blank corner that a typed header may leave out."""
    grid = table.grid
    if not table.lacks_corner:
        return grid
    rows = grid.rows.copy()
    rows[table.top] = ("", *rows[table.top])
    return replace(grid, rows=rows)


def _bare_edges(table: Table, reading: Reading) -> tuple[Labels, Labels]:
    """Name a square matrix from the one side that has names, or else by number."""
    grid, left = table.grid, table.left
    first = table.top + table.has_header
    rows = [r for r in range(first, len(grid.rows)) if filled(grid.rows[r]) > 1]
    rows = [r for r in rows if not is_total(at(grid.rows[r], left))]
    used = {k for r in rows for k, cell in enumerate(grid.rows[r]) if is_number(cell)}
    columns = sorted(k for k in used if k >= left + table.has_labels)
    if len(rows) != len(columns):
        raise InputError(
            f"the matrix from row {table.top + 1} needs names for its rows and columns."
        )
    if table.has_header:
        names = [at(grid.rows[table.top], k) for k in columns]
    elif table.has_labels:
        names = [at(grid.rows[r], left) for r in rows]
    else:
        names = [str(k) for k in range(len(rows))]
        reading.note(f"Took the numbers for a matrix, and named the terminals 0 to {names[-1]}.")
    if not all(names):
        raise InputError(f"terminal {names.index('') + 1} of the matrix has no name.")
    return dict(zip(rows, names, strict=True)), dict(zip(columns, names, strict=True))


def _rows(grid: Grid, table: Table, totals: list[str], reading: Reading) -> Labels:
    """Return the matrix's rows. Once every column has its row, a gap or a total ends them."""
    header = grid.rows[table.top]
    columns = [k for k in range(table.left + 1, len(header)) if header[k]]
    columns = [k for k in columns if reading.keep_totals or not is_total(header[k])]
    limits.check_table(0, 0, len(columns) * sum(map(any, grid.rows)))
    names = [name_key(header[k], reading) for k in columns]
    adjoining = next((n for n, (k, j) in enumerate(pairwise(columns), 1) if j > k + 1), 0)
    wanted, awaited = set(names), set(names[:adjoining] if adjoining > 1 else names)
    down: Labels = {}
    skipped, after_gap = [], False
    for r, row in enumerate(grid.rows[table.top + 1 :], table.top + 1):
        label, cells = at(row, table.left), [at(row, k) for k in columns] if any(row) else []
        key = name_key(label, reading)
        if is_rule((label, *cells)):
            after_gap = True
        elif is_total(label) and not reading.keep_totals:
            totals.append(label)
            after_gap = True
        elif (
            down
            and after_gap
            and key not in wanted
            and (not awaited or [name_key(cell, reading) for cell in cells] == names)
        ):
            skipped += [k for k in range(r, len(grid.rows)) if any(grid.rows[k])]
            break
        elif key in wanted or (_has_entries(cells) and not is_remark(label)):
            down[r], after_gap = label, False
            awaited.discard(key)
        else:
            skipped.append(r)
            after_gap = True
    if skipped:
        text = next(filter(None, grid.rows[skipped[0]]))
        reading.note(f"Skipped {row_numbers(skipped)} ({quoted(text)}), as no part of the matrix.")
    return down


def _columns(grid: Grid, table: Table, down: Labels, totals: list[str], reading: Reading) -> Labels:
    """Return the matrix's columns. Past the last that names a row, a gap or a total ends them."""
    header, body = grid.rows[table.top], [grid.rows[r] for r in down]
    width = max(map(len, [header, *body]))
    limits.check_table(0, 0, width * len(body))
    wanted = {name_key(label, reading) for label in down.values()}
    last: dict[str, int] = {}
    for k, cell in enumerate(header):
        if cell and k > table.left and name_key(cell, reading) in wanted:
            last.setdefault(name_key(cell, reading), k)
    edge = max(last.values(), default=width)
    across: Labels = {}
    beside, after_gap, after_total = [], False, False
    for k in range(table.left + 1, width):
        label, cells = at(header, k), [at(row, k) for row in body]
        is_past = (after_gap or (after_total and label)) and (k > edge or not label)
        is_foreign = name_key(label, reading) not in last
        if is_total(label) and not reading.keep_totals:
            totals.append(label)
            after_total = True
        elif not label and not any(cells):
            after_gap = True
        elif (across and is_past) or (is_foreign and any(cells) and not _has_entries(cells)):
            beside.append(k)
        else:
            across[k], after_gap, after_total = label, False, False
    if beside:
        reading.note(f"Skipped the cells beside the matrix, from column {beside[0] + 1}.")
    return across


def _has_entries(cells: list[str]) -> bool:
    return any(cell in DASHES or cell[:1].isdecimal() or is_number(cell) for cell in cells)


def _entries(grid: Grid, down: Labels, across: Labels, reading: Reading) -> Amounts:
    rows, columns = [*down], [*across]
    column_of = {name_key(label, reading): n for n, label in enumerate(across.values())}
    cells: list[str] = []
    for r, label in down.items():
        row = grid.rows[r]
        if grid.separator == " " and len(row) <= columns[-1]:
            raise InputError(f"row {r + 1} is short of cells. Write 0 where there are no loads.")
        line = [at(row, k) for k in columns]
        # The diagonal is often crossed out.
        if (n := column_of.get(name_key(label, reading))) is not None and is_text(line[n]):
            line[n] = ""
        cells += line
    count = len(cells) - sum(map(cells.count, ("", "0", "0.0", "-")))
    check_size("the lanes", count, limits.MAX_LANES, "Merge small terminals.")

    def place(entry: int) -> str:
        r, n = divmod(entry, len(columns))
        label = across[columns[n]]
        return f"row {rows[r] + 1}, column {quoted(label) if label else columns[n] + 1}"

    column = Column(cells, place, "Write 0, a dash or nothing where there are no loads.")
    return read_amounts([column], grid, reading)[0].reshape(len(rows), len(columns))


def _without_sums(
    values: Amounts, down: Labels, across: Labels, totals: list[str], reading: Reading
) -> Amounts:
    """Drop a last row or column that sums the others, whatever it is called."""

    def sums(lines: Amounts) -> bool:
        if len(lines) > 2 and lines[-1, -1] is None:  # The total of totals is often left out.
            lines = lines[:-1]
        return any(lines[:, -1]) and all(is_sum(line[-1], line[:-1]) for line in lines)

    row, column = [*down.values()][-1], [*across.values()][-1]
    row_keys, column_keys = (
        {name_key(x, reading) for x in side.values()} for side in (down, across)
    )
    if name_key(row, reading) == name_key(column, reading) and row:
        # A hub that is listed last has 0 in the corner, where totals have their own total.
        is_suspect = bool(values[-1, -1] or may_be_total(row))
        last_row = last_column = is_suspect and sums(values[:, :-1].T) and sums(values[:-1])
    else:
        last_row = (name_key(row, reading) not in column_keys or not row) and sums(values.T)
        last_column = (name_key(column, reading) not in row_keys or not column) and sums(values)
        # To equal a single number, or to add up just once, is too easy.
        last_row &= may_be_total(row) or (len(down) > 2 and sum(map(bool, values[-1])) > 1)
        last_column &= may_be_total(column) or (
            len(across) > 2 and sum(map(bool, values[:, -1])) > 1
        )
    if last_row:
        r, label = down.popitem()
        totals.append(label or f"row {r + 1}")
    if last_column:
        k, label = across.popitem()
        totals.append(label or f"column {k + 1}")
    return values[: len(down), : len(across)]


def _check_distinct(labels: Labels, kind: str, reading: Reading) -> None:
    seen: dict[str, int] = {}
    for k, label in labels.items():
        if is_empty(label):
            raise InputError(
                f"{kind} {k + 1} of the matrix has numbers but no name. Give it one, or put "
                "quotation marks round any number that holds the separator."
            )
        if (first := seen.setdefault(name_key(label, reading), k)) != k:
            advice = (
                'spelling="exact" keeps them apart'
                if label != labels[first]
                else 'for a list of lanes, give layout="list"'
            )
            raise InputError(
                f"{kind}s {first + 1} and {k + 1} of the matrix are both {quoted(label)}. "
                f"Keep one; or {advice}."
            )


def _note_unmatched(
    names: list[str], rows: list[int], columns: list[int], reading: Reading
) -> None:
    """Name the terminals on one side only, which is how a misspelling or a stale total shows."""
    parts = [
        f"only a {kind} for {some([names[k] for k in sorted(only)])}"
        for kind, only in (("row", {*rows} - {*columns}), ("column", {*columns} - {*rows}))
        if only
    ]
    if parts:
        reading.note(f"The matrix has {', and '.join(parts)}.")


def _strip_side(labels: Labels) -> list[str]:
    """Turn "To Leeds", "To York" into names, and return the side that they all mention."""
    for word in ("from ", "to "):
        if all(label.lower().startswith(word) for label in labels.values()):
            labels.update({k: label[len(word) :] for k, label in labels.items()})
            return sides(word)
    return []


def _opposite(said: list[str]) -> list[str]:
    return ["origins" if side == "destinations" else "destinations" for side in said]


def _rows_are_origins(grid: Grid, table: Table, said: list[str], reading: Reading) -> bool:
    """Go by the option, the names, the corner or a title by either side, or assume so."""
    if reading.rows:
        return reading.rows == "origins"
    top, left = table.top, table.left
    corner = at(grid.rows[top], left) if table.has_header and table.has_labels else ""
    above = grid.rows[top - 1] if top else ()
    over_columns = sides(" ".join(above[left + 1 : left + 20]))
    # On its own, "To" or an arrow may point along the header as well as down the side.
    is_pointer = words(corner) in ("to", "from") or corner.endswith((">", "→", ":"))
    if over_columns or not is_pointer or len(sides(corner)) > 1:
        said = said or sides(corner)
    if over_columns:
        said = said or sides(at(above, left)) or _opposite(over_columns) * (len(over_columns) == 1)
    [side] = said[:1] or ["origins"]
    if not said or side == "destinations":
        reason, [other] = ", as the headings suggest" if said else "", _opposite([side])
        reading.note(f'Took rows as {side}{reason}; rows="{other}" turns the matrix round.')
    return side == "origins"
