"""The third step, for a matrix with a row for each origin or destination."""

from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from ..model.errors import InputError
from ..model.limits import check_size
from . import limits
from .amounts import Amounts, Column, is_sum, read_amounts
from .cells import DASHES, Grid, Row, at, filled, is_empty, is_number, is_text, quoted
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
        down, across = _edges(grid, table, totals, reading)
    else:
        down, across = _bare_edges(table, reading)
    if not down or not across:
        raise InputError(f"the matrix at row {table.top + 1} has no entries.")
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
    origin, destination = ends if _rows_are(grid, table, reading) == "origins" else ends[::-1]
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


def _edges(grid: Grid, table: Table, totals: list[str], reading: Reading) -> tuple[Labels, Labels]:
    """Return the rows and columns. Once every name has both, a gap or a total ends the matrix."""
    header, left = grid.rows[table.top], table.left

    def key(cell: str) -> str:
        return name_key(cell, reading)

    def drops(label: str) -> bool:
        return not reading.keep_totals and is_total(label)

    labelled = [k for k in range(left + 1, len(header)) if header[k] and not drops(header[k])]
    limits.check_table(0, 0, len(labelled) * sum(map(any, grid.rows)))
    run = next((n for n, (k, j) in enumerate(pairwise(labelled), 1) if j > k + 1), len(labelled))
    wanted = {key(header[k]) for k in labelled}
    awaited = {key(header[k]) for k in labelled[: run if run > 1 else None]}
    down: Labels = {}
    skipped, after_gap = [], False
    for r in range(table.top + 1, len(grid.rows)):
        row = grid.rows[r]
        label, cells = at(row, left), [at(row, k) for k in labelled] if any(row) else []
        if not label and (not any(cells) or not "".join(row).strip("-:=+ ")):
            after_gap = True
        elif drops(label):
            totals.append(label)
            after_gap = True
        elif down and _is_heading(label, cells, wanted, after_gap, not awaited, reading):
            skipped += [k for k in range(r, len(grid.rows)) if any(grid.rows[k])]
            break
        elif key(label) in wanted or (not is_remark(label) and _has_entries(cells)):
            down[r], after_gap = label, False
            awaited.discard(key(label))
        elif "".join(row).strip("-:=+ "):
            skipped.append(r)
            after_gap = True
    if skipped:
        text = next(filter(None, grid.rows[skipped[0]]))
        reading.note(f"Skipped {row_numbers(skipped)} ({quoted(text)}), as no part of the matrix.")
    body = [grid.rows[r] for r in down]
    wanted = {key(label) for label in down.values()}
    across: Labels = {}
    beside, after_gap = [], False
    for k in range(left + 1, max(map(len, [header, *body]))):
        label, cells = at(header, k), [at(row, k) for row in body]
        is_foreign = key(label) not in wanted
        if drops(label):
            totals.append(label)
            after_gap = True
        elif not label and not any(cells):
            after_gap = True
        elif is_foreign and (
            (
                after_gap
                and across
                and (not label or wanted & {*map(key, across.values())})
                and k > _last(header, wanted, reading)
            )
            or (any(map(is_text, cells)) and not _has_entries(cells))
        ):
            beside.append(k)
        else:
            across[k], after_gap = label, False
    if beside:
        reading.note(f"Skipped the cells beside the matrix, from column {beside[0] + 1}.")
    return down, across


def _last(header: Row, names: set[str], reading: Reading) -> int:
    return max((k for k, cell in enumerate(header) if name_key(cell, reading) in names), default=0)


def _has_entries(cells: list[str]) -> bool:
    return any(cell in DASHES or cell[:1].isdecimal() or is_number(cell) for cell in cells)


def _is_heading(
    label: str, cells: list[str], names: set[str], after_gap: bool, complete: bool, reading: Reading
) -> bool:
    """Tell whether a row opens something else: a second table, or notes below a whole matrix."""
    if after_gap and complete and name_key(label, reading) not in names:
        return True
    repeated = {name_key(cell, reading) for cell in cells if cell}
    return repeated == names and (any(map(is_text, cells)) or (not label and after_gap))


def _entries(grid: Grid, down: Labels, across: Labels, reading: Reading) -> Amounts:
    limits.check_table(0, 0, len(down) * len(across))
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
        return f"row {rows[r] + 1}, column {quoted(across[columns[n]]) if across[columns[n]] else columns[n] + 1}"

    column = Column(cells, place, "Write 0, a dash or nothing where there are no loads.")
    return read_amounts([column], grid, reading)[0].reshape(len(rows), len(columns))


def _without_sums(
    values: Amounts, down: Labels, across: Labels, totals: list[str], reading: Reading
) -> Amounts:
    """Drop a last row or column that sums the others, whatever it is called."""

    def sums(lines: Amounts) -> bool:
        return bool(lines[:, -1].astype(bool).any()) and all(is_sum(x[-1], x[:-1]) for x in lines)

    row, column = [*down.values()][-1], [*across.values()][-1]
    row_keys, column_keys = (
        {name_key(x, reading) for x in side.values()} for side in (down, across)
    )
    last_row, last_column = sums(values.T), sums(values)
    if name_key(row, reading) == name_key(column, reading) and row:
        # A hub that is listed last has 0 in the corner, where totals have their own total.
        body = values[:-1, :-1]
        last_row = sums(values[:, :-1].T) if body.size else False
        last_column = last_row = (
            last_row and sums(values[:-1]) and bool(values[-1, -1] or may_be_total(row))
        )
    else:
        last_row &= name_key(row, reading) not in column_keys or not row
        last_column &= name_key(column, reading) not in row_keys or not column
        last_row &= len(down) > 2 or may_be_total(row)
        last_column &= len(across) > 2 or may_be_total(column)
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


def _rows_are(grid: Grid, table: Table, reading: Reading) -> str:
    """Go by the option, the corner ("From / To") or a title over each side, or assume origins."""
    if reading.rows:
        return reading.rows
    corner = at(grid.rows[table.top], table.left) if table.has_header and table.has_labels else ""
    above = grid.rows[table.top - 1] if table.top else ()
    over_columns = sides(" ".join(above[table.left + 1 : table.left + 20]))
    said = sides(corner) or (sides(at(above, table.left)) if over_columns else [])
    # On its own, "To" or an arrow may point along the header as well as down the side.
    is_pointer = words(corner) in ("to", "from") or corner.endswith((">", "→", ":"))
    if len(said) == 1 and is_pointer and not over_columns:
        said = []
    elif not said and len(over_columns) == 1:
        said = ["origins" if over_columns == ["destinations"] else "destinations"]
    side, other = (
        ("destinations", "origins") if said[:1] == ["destinations"] else ("origins", "destinations")
    )
    if not said or side == "destinations":
        reason = ", as the headings suggest" if said else ""
        reading.note(f'Took rows as {side}{reason}; rows="{other}" turns the matrix round.')
    return side
