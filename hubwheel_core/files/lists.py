"""The third step, for a list with a row for each lane."""

import re
from collections import defaultdict
from itertools import chain, pairwise

import numpy as np

from ..model.errors import InputError
from .amounts import Amount, Amounts, Column, is_near, read_amounts
from .cells import Row, at, filled, is_empty, is_number, is_rule, quoted
from .columns import Header, choose_columns, note_namesakes
from .find import Table
from .listing import Listing, note_blanks, note_title, positions, terminals
from .options import Reading, or_ignore, row_numbers, some
from .vocabulary import OPTIONAL, ROLES, is_remark, is_total, may_be_total

Ends = list[tuple[str, str]]

_DITTO = frozenset({"", '"', "''", "”", "〃", "ditto", "Ditto"})


def read_list(table: Table, reading: Reading) -> Listing:
    """Choose the columns, set aside the rows that are not lanes, and read the rest."""
    grid, header = table.grid, Header.of(table)
    note_title(grid, table.top, reading)
    chosen = choose_columns(header, reading)
    i, j, d = (chosen[role] for role in ROLES[:3])
    _fill_down(table, i, j, d, reading)
    rows, totals = _lane_rows(table, i, j, d, reading)
    if not rows:
        raise InputError(f"there are no lanes below row {table.top + 1}.")
    _check_widths(table, rows)
    values = _numbers(header, chosen, rows, reading)
    ends = [(grid.rows[r][i], grid.rows[r][j]) for r in rows]
    if sums := _subtotals(ends, values["demand"], reading):
        totals = sorted(totals + [rows[k] for k in sums])
        kept = [k for k in range(len(rows)) if k not in sums]
        rows, ends = [rows[k] for k in kept], [ends[k] for k in kept]
        values = {role: amounts[kept] for role, amounts in values.items()}
    if totals:
        reading.note(f"Dropped the totals in {row_numbers(totals)}.")
    demand = values.pop("demand")
    blank = [k for k, loads in enumerate(demand) if loads is None]
    if len(blank) == len(rows):
        header.refuse(f'{header.title(d)} is blank. Name the loads with demand="NAME".')
    note_blanks([rows[k] for k in blank if ends[k][0] != ends[k][1]], grid, reading)
    demand[blank] = 0
    _note_stray_end(rows, ends, reading)
    note_namesakes(header, chosen, rows, reading)
    cells = list(chain.from_iterable(ends))
    names, position = _in_order(*terminals(cells, reading))
    origin, destination = positions(cells, position).reshape(-1, 2).T
    return Listing(names, origin, destination, demand, np.array(rows), values, is_list=True)


def _numbers(
    header: Header, chosen: dict[str, int], rows: list[int], reading: Reading
) -> dict[str, Amounts]:
    grid, roles = header.table.grid, [role for role in ROLES[2:] if role in chosen]

    def column(role: str) -> Column:
        k = chosen[role]
        other = or_ignore(role) if role in OPTIONAL else 'or demand="NAME" takes another column.'
        return Column(
            [at(grid.rows[r], k) for r in rows],
            lambda entry: f"row {rows[entry] + 1}, {header.title(k)}",
            f"Correct it; {other}",
            dash=None if role == "travel_time" else 0,
        )

    return dict(zip(roles, read_amounts([*map(column, roles)], grid, reading), strict=True))


def _in_order(names: list[str], position: dict[str, int]) -> tuple[list[str], dict[str, int]]:
    """Put terminals that are all numbered in the order of their numbers."""
    if not all(name.isdecimal() and len(name) < 19 for name in names):
        return names, position
    order = sorted(range(len(names)), key=lambda k: int(names[k]))
    rank = np.argsort(order).tolist()
    return [names[k] for k in order], {cell: rank[k] for cell, k in position.items()}


def _fill_down(table: Table, i: int, j: int, d: int, reading: Reading) -> None:
    """Repeat a name under ditto marks, or under blanks if, as in a pivot table, it stands once."""
    rows, top, copied = table.grid.rows, table.top + table.has_header, set()
    for k, other in ((i, j), (j, i)):
        gaps = [
            r
            for r, row in enumerate(rows[top + 1 :], top + 1)
            if len(row) > k and row[k] in _DITTO and at(row, d) and at(row, other)
            if at(rows[r - 1], other) and not may_be_total(row[other])
        ]
        names = [at(row, k) for row in rows[top:] if at(row, k)] if len(gaps) > 1 else []
        is_grouped = k < other and 0 < len(names) == len({*names})
        for r in gaps:
            if (is_grouped or rows[r][k]) and (above := at(rows[r - 1], k)):
                rows[r] = (*rows[r][:k], above, *rows[r][k + 1 :])
                copied.add(r)
    if copied:
        reading.note(f"Took the terminal from the row above, in {row_numbers(sorted(copied))}.")


def _lane_rows(
    table: Table, i: int, j: int, d: int, reading: Reading
) -> tuple[list[int], list[int]]:
    """Return the rows that are lanes, and those that are plainly totals."""
    rows, width = table.grid.rows, max(i, j, d)
    kinds: dict[str, list[int]] = {kind: [] for kind in ("lane", "total", "text", "rule")}
    lanes, odd, names = kinds["lane"], [], set[str]()
    for r in range(table.top + table.has_header, len(rows)):
        row = rows[r]
        if (
            len(row) > width
            and not (is_empty(row[i]) or is_empty(row[j]) or is_remark(row[0]))
            and (row[d][:1].isdecimal() or is_number(row[d]))
        ):
            lanes.append(r)
            names.update((row[i], row[j]))
        elif at(row, i) or at(row, j) or at(row, d):
            odd.append(r)
    span = range(lanes[0], lanes[-1]) if lanes else range(len(rows))
    for r in odd:
        kinds[_kind(table, r, (i, j, d), names, span)].append(r)
    if text := kinds["text"]:
        first = next(filter(None, rows[text[0]]))
        reading.note(f"Skipped the text in {row_numbers(text)} ({quoted(first)}).")
    return sorted(lanes), kinds["total"]


def _kind(table: Table, r: int, columns: tuple[int, ...], names: set[str], span: range) -> str:
    """Say what a row is that lacks two terminals and a number. `span` covers the plain lanes."""
    row, top = table.grid.rows[r], table.grid.rows[table.top]
    origin, destination, loads = (at(row, k) for k in columns)
    known = (origin in names) + (destination in names)
    if is_rule(row):
        return "rule"
    if table.has_header and [origin, destination] == [at(top, k) for k in columns[:2]]:
        if loads != at(top, columns[2]):
            raise InputError(f"row {r + 1} begins a second table. Keep one table to a sheet.")
        return "text"
    is_starred_lane = row[0][:1] in "*†‡" and known and is_number(loads)
    if is_remark(row[0]) and known < 2 and not is_starred_lane:
        return "text"
    if is_total(origin) and not known and not is_number(loads):
        return "total"
    if not is_empty(origin) and not is_empty(destination):
        is_units = r < span.start and (origin == destination or (loads and origin[0] in "(["))
        stands_apart = filled(row) < 3 and not any(table.grid.rows[r - 1])
        is_prose = stands_apart or any(cell.count(" ") > 1 or ":" in cell for cell in row)
        return "text" if not known and (is_units or (r > span.stop and is_prose)) else "lane"
    if not known and any(map(may_be_total, (origin, destination, next(filter(None, row))))):
        return "total"
    if is_total(origin) or is_total(destination):
        return "total"
    if is_number(loads) and is_empty(origin) and is_empty(destination) and r > span.stop:
        return "total"
    if is_number(loads) or (known and not is_empty(loads)):
        lacks = "origin" if is_empty(origin) else "destination"
        raise InputError(f"row {r + 1} has {quoted(loads)} loads but no {lacks}. Fill it in.")
    text = origin or destination
    for parts in (re.split(" ?[;,|] ?", text), text.split()):
        if len(parts) > 2 and is_number(parts[2]) and not names.isdisjoint(parts[:2]):
            raise InputError(
                f"row {r + 1}: {quoted(text)} looks like a lane in one cell. "
                "Separate it like the other rows."
            )
    return "text"


def _note_stray_end(rows: list[int], ends: Ends, reading: Reading) -> None:
    """Point out a last row such as "Printed, 3 May, 2024", which has the form of a lane."""
    after_gap = len(rows) > 1 and rows[-1] - rows[-2] > 1
    if after_gap and set(ends[-1]).isdisjoint(chain.from_iterable(ends[:-1])):
        reading.note(f"Took row {rows[-1] + 1} for a lane, though it stands apart.")


def _check_widths(table: Table, rows: list[int]) -> None:
    """Refuse a row that a separator inside a cell has shifted, as 1,200 does between commas."""
    grid = table.grid
    mark = {",": "comma", " ": "space"}.get(grid.separator)
    widths = {len(grid.rows[r]) for r in rows}
    width = len(grid.rows[table.top]) if table.has_header else min(widths)

    def is_shifted(row: Row) -> bool:
        if mark == "space" or len(row) <= width:
            return mark == "space" and len(row) != width
        halves = (b for a, b in pairwise(row) if a[-1:].isdecimal() and b.isdecimal())
        has_split_number = width in widths and any(len(b) == 3 or not row[-1] for b in halves)
        return has_split_number or any(map(is_number, row[width:]))

    for r in rows if mark and widths != {width} else ():
        if is_shifted(grid.rows[r]):
            raise InputError(
                f"row {r + 1} has {len(grid.rows[r])} cells where {width} are expected. Put "
                f"quotation marks round a cell that holds a {mark}, or give each column a heading."
            )


def _subtotals(ends: Ends, demand: Amounts, reading: Reading) -> set[int]:
    """Find entries such as "Leeds, Total, 12", whose loads are the sum of those they stand for."""
    suspects = set(filter(may_be_total, set(chain.from_iterable(ends))))
    if reading.keep_totals or not suspects:
        return set()
    sums: defaultdict[tuple[str, str], Amount] = defaultdict(int)
    counts: defaultdict[tuple[str, str], int] = defaultdict(int)
    for (origin, destination), loads in zip(ends, demand, strict=True):
        if origin not in suspects and destination not in suspects:
            for key in ((origin, ""), ("", destination), ("", "")):
                sums[key] += loads or 0
                counts[key] += 1
    entries = [k for k, pair in enumerate(ends) if not suspects.isdisjoint(pair)]
    proved, refuted = set(filter(is_total, suspects)), set[str]()
    for k in entries:
        origin, destination = ("" if name in suspects else name for name in ends[k])
        key = (origin, destination) if (origin, destination) in counts else ("", "")
        if ends[k][0] != ends[k][1] and not is_near(demand[k], sums[key], counts[key]):
            refuted |= suspects.intersection(ends[k])
        elif counts[key] > 1:  # To equal a single number is too easy.
            proved |= suspects.intersection(ends[k])
    if doubtful := sorted(filter(is_total, refuted)):
        reading.note(f"Took {some(doubtful)} for a terminal, as its loads are not sums of others.")
    if totals := proved - refuted:
        reading.note(f'Took {some(sorted(totals))} for totals; totals="keep" keeps them.')
    return {k for k in entries if not totals.isdisjoint(ends[k])}
