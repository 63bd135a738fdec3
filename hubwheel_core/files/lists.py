"""The third step, for a list with a row for each lane."""

import re
from collections import defaultdict
from collections.abc import Callable
from itertools import chain, islice, pairwise
from typing import TypeVar

import numpy as np

from ..model.errors import InputError
from .amounts import Amount, Amounts, Column, is_sum, read_amounts
from .cells import Row, at, filled, is_empty, is_number, is_text, quoted
from .find import Table
from .listing import Listing, note_blanks, note_title, positions, terminals
from .options import IGNORED, Reading, row_numbers, some
from .vocabulary import (
    OPTIONAL,
    ROLES,
    columns_for,
    familiar,
    hinted_role,
    is_remark,
    is_total,
    may_be_total,
)

Item = TypeVar("Item")


def read_list(table: Table, reading: Reading) -> Listing:
    """Choose the columns, set aside the rows that are not lanes, and read the rest."""
    grid, first = table.grid, table.top + table.has_header
    sample = list(islice((row for row in islice(grid.rows, first, None) if any(row)), 1000))
    titles = grid.rows[table.top] if table.has_header else ()
    width = max(map(len, [titles, *sample]))
    header = tuple(at(titles, k) or f"column {k + 1}" for k in range(width))
    note_title(grid, table.top, reading)
    chosen = _choose_columns(table, header, sample, reading)
    rows, totals = _lane_rows(table, header, chosen, reading)
    if not rows:
        raise InputError(f"there are no lanes below row {table.top + 1}.")
    _check_widths(table, rows)

    def column(role: str) -> Column:
        k = chosen[role]
        other = (
            f'{role}="{IGNORED}" ignores the column'
            if role in OPTIONAL
            else 'demand="NAME" takes another column'
        )
        return Column(
            [at(grid.rows[r], k) for r in rows],
            lambda entry: f"row {rows[entry] + 1}, {_title(header[k])}",
            f"Correct it; or {other}.",
            dash=None if role == "travel_time" else 0,
        )

    roles = [role for role in ROLES[2:] if role in chosen]
    values = dict(zip(roles, read_amounts([*map(column, roles)], grid, reading), strict=True))
    origins, destinations = ([grid.rows[r][chosen[role]] for r in rows] for role in ROLES[:2])
    if sums := _subtotals(origins, destinations, values["demand"], reading):
        totals = sorted(totals + [rows[k] for k in sums])
        kept = [k for k in range(len(rows)) if k not in sums]
        rows, origins, destinations = (
            _pick(rows, kept),
            _pick(origins, kept),
            _pick(destinations, kept),
        )
        values = {role: amounts[kept] for role, amounts in values.items()}
    if totals:
        reading.note(f"Dropped the totals in {row_numbers(totals)}.")
    demand = values.pop("demand")
    blank = [k for k, loads in enumerate(demand) if loads is None]
    if len(blank) == len(rows):
        raise InputError(
            f'{_title(header[chosen["demand"]])} is blank. Name the loads with demand="NAME".'
        )
    note_blanks([rows[k] for k in blank if origins[k] != destinations[k]], grid, reading)
    demand[blank] = 0
    names, position = terminals(
        chain.from_iterable(zip(origins, destinations, strict=True)), reading
    )
    if all(name.isdecimal() and len(name) < 19 for name in names):
        order = sorted(range(len(names)), key=lambda k: int(names[k]))
        rank = np.argsort(order).tolist()
        names, position = _pick(names, order), {cell: rank[k] for cell, k in position.items()}
    ends = positions(origins, position), positions(destinations, position)
    return Listing(names, *ends, demand, np.array(rows), values, is_list=True)


def _pick(items: list[Item], kept: list[int]) -> list[Item]:
    return [items[k] for k in kept]


def _title(name: str) -> str:
    return name if re.fullmatch(r"column \d+", name) else f"column {quoted(name)}"


def _choose_columns(
    table: Table, header: Row, sample: list[Row], reading: Reading
) -> dict[str, int]:
    """Return the column of each role: the one named, or a familiar one, or the likeliest."""
    given, chosen = reading.columns, dict[str, int]()
    listed = f"The columns are {some(header, 12)}."

    def is_numeric(k: int) -> bool:
        cells = [at(row, k) for row in sample]
        return sum(map(is_number, cells)) >= max(sum(map(is_text, cells)), 1)

    for role in ROLES:
        if role in OPTIONAL and given.get(role) == IGNORED:
            continue
        found = columns_for(role, header, given)
        if role in given and not found:
            raise InputError(f'there is no column for {role}="{given[role]}". {listed}')
        if role in OPTIONAL and role not in given:
            found = [k for k in found if any(at(row, k) for row in sample)]
        if len(found) > 1:
            names = [header[k] for k in found]
            example = names[0] if len(set(names)) > 1 else f"column {found[0] + 1}"
            raise InputError(
                f"row {table.top + 1}: the {role.replace('_', ' ')} could be any of {some(names)}. "
                f'Name one, as in {role}="{example}".'
            )
        if found and found[0] in chosen.values():
            raise InputError(f"{_title(header[found[0]])} is named for two things. {listed}")
        if found:
            chosen[role] = found[0]
    guessed = [role for role in ROLES[:3] if role not in chosen]
    if missing := [role for role in ROLES[:2] if role not in chosen]:
        free = [k for k in table.ends if k not in chosen.values()]
        if len(free) != len(missing):
            options = " and ".join(f'{role}="NAME"' for role in missing)
            raise InputError(
                f"row {table.top + 1}: cannot tell which column is the {' and the '.join(missing)}. "
                f"Give {options}. {listed}"
            )
        chosen.update(zip(missing, free, strict=True))
    if "demand" not in chosen:
        numeric = [k for k in range(len(header)) if k not in chosen.values() and is_numeric(k)]
        numeric = [k for k in numeric if (familiar(header[k]) or ("",))[0] not in OPTIONAL]
        after = [k for k in numeric if k > max(chosen["origin"], chosen["destination"])]
        before = [k for k in numeric if not table.has_header or at(table.grid.rows[table.top], k)]
        if not after and len(before) != 1:
            raise InputError(
                f'row {table.top + 1}: found no column of loads. Name it with demand="NAME". {listed}'
            )
        chosen["demand"] = (after or before)[0]
    if chosen.get("revenue") is not None and "revenue" not in given:
        guessed += ["revenue"] * (familiar(header[chosen["revenue"]]) != ("revenue", 0))
    _note_columns(table, header, chosen, guessed, is_numeric, reading)
    return chosen


def _note_columns(
    table: Table,
    header: Row,
    chosen: dict[str, int],
    guessed: list[str],
    is_numeric: Callable[[int], bool],
    reading: Reading,
) -> None:
    if guessed:
        opening = "Took" if table.has_header else f"Found no header above row {table.top + 1}: took"
        taken = ", ".join(f'{role}="{header[chosen[role]]}"' for role in guessed)
        reading.note(f"{opening} {taken}.")
    unused: dict[str, str] = {}
    for k, name in enumerate(header):
        role = None if k in chosen.values() else hinted_role(name)
        if role and role not in reading.columns and (role in ROLES[:2] or is_numeric(k)):
            unused.setdefault(role, name)
    if unused:
        options = " or ".join(f'{role}="{name}"' for role, name in unused.items())
        reading.note(f"Did not use {some([*unused.values()], 6)}; if meant, give {options}.")


def _lane_rows(
    table: Table, header: Row, chosen: dict[str, int], reading: Reading
) -> tuple[list[int], list[int]]:
    """Return the rows that are lanes, and those that are plainly totals."""
    grid, (i, j, d) = table.grid, (chosen[role] for role in ROLES[:3])
    lanes, odd, names = [], [], set[str]()
    width = max(i, j, d)
    for r in range(table.top + table.has_header, len(grid.rows)):
        row = grid.rows[r]
        if (
            len(row) > width
            and not (is_empty(row[i]) or is_empty(row[j]))
            and (row[d][:1].isdecimal() or is_number(row[d]))
            and not is_remark(row[0])
        ):
            lanes.append(r)
            names.add(row[i])
            names.add(row[j])
        elif at(row, i) or at(row, j) or at(row, d):
            odd.append(r)
    last = max(lanes, default=len(grid.rows))
    first = min(lanes, default=0)
    totals, remarks = [], []
    for r in odd:
        row = grid.rows[r]
        origin, destination, loads = at(row, i), at(row, j), at(row, d)
        known = origin in names or destination in names
        if not "".join(row).strip("-:=+ "):
            continue
        if (origin, destination) == (header[i], header[j]):
            if loads != header[d]:
                raise InputError(f"row {r + 1} begins a second table. Keep one table to a sheet.")
            remarks.append(r)
        elif is_remark(row[0]) and not (origin in names and destination in names):
            remarks.append(r)
        elif not (is_empty(origin) or is_empty(destination)):
            is_units = (
                r < first and is_text(loads) and not is_number(loads[:1]) and origin[0] in "(["
            )
            is_footnote = r > last and not _is_terse(row)
            (remarks if not known and (is_units or is_footnote) else lanes).append(r)
        elif any(map(may_be_total, row)) and not (known and reading.keep_totals):
            totals.append(r)
        elif is_number(loads) and is_empty(origin) and is_empty(destination) and r > last:
            totals.append(r)
        elif is_number(loads) or (known and not is_empty(loads)):
            lacks = "origin" if is_empty(origin) else "destination"
            raise InputError(f"row {r + 1} has {quoted(loads)} loads but no {lacks}. Fill it in.")
        else:
            _check_not_lane(r, origin or destination, names)
            remarks.append(r)
    if remarks:
        text = next(filter(None, grid.rows[remarks[0]]))
        reading.note(f"Skipped the text in {row_numbers(remarks)} ({quoted(text)}).")
    lanes.sort()
    if len(lanes) > 1 and not any(grid.rows[lanes[-1] - 1]) and any(grid.rows[lanes[1] - 1]):
        ends = {grid.rows[lanes[-1]][i], grid.rows[lanes[-1]][j]}
        if not any(grid.rows[r][i] in ends or grid.rows[r][j] in ends for r in lanes[:-1]):
            reading.note(f"Took row {lanes[-1] + 1} for a lane, though it stands apart.")
    return lanes, totals


def _is_terse(row: Row) -> bool:
    """Tell a lane with a faulty number from a sentence that happens to hold separators."""
    return filled(row) > 2 and all(cell.count(" ") < 2 and ":" not in cell for cell in row)


def _check_not_lane(r: int, text: str, names: set[str]) -> None:
    for parts in (re.split(" ?[;,|] ?", text), text.split()):
        if len(parts) > 2 and is_number(parts[2]) and not names.isdisjoint(parts[:2]):
            raise InputError(
                f"row {r + 1}: {quoted(text)} looks like a lane in one cell. "
                "Separate it like the other rows."
            )


def _check_widths(table: Table, rows: list[int]) -> None:
    """Refuse a row that a separator inside a cell has shifted, as 1,200 does between commas."""
    grid = table.grid
    if grid.separator not in (",", " "):
        return
    widths = {len(grid.rows[r]) for r in rows}
    width = len(grid.rows[table.top]) if table.has_header else min(widths)
    for r in rows if widths != {width} else ():
        row = grid.rows[r]
        if grid.separator == " ":
            shifted = len(row) != width
        else:
            shifted = len(row) > width and (
                any(map(is_number, row[width:]))
                or (
                    width in widths
                    and any(
                        a[-1:].isdecimal() and b.isdecimal() and (len(b) == 3 or not row[-1])
                        for a, b in pairwise(row)
                    )
                )
            )
        if shifted:
            raise InputError(
                f"row {r + 1} has {len(row)} cells where {width} are expected. Put quotation marks "
                f"round a name or number that holds a {'space' if grid.separator == ' ' else 'comma'}, "
                "or give every column a heading."
            )


def _subtotals(
    origins: list[str], destinations: list[str], demand: Amounts, reading: Reading
) -> set[int]:
    """Find entries such as "Leeds, Total, 12", whose loads are the sum of those they stand for."""
    suspects = (
        set() if reading.keep_totals else set(filter(may_be_total, {*origins, *destinations}))
    )
    if not suspects:
        return set()
    parts: defaultdict[tuple[str, str], list[Amount | None]] = defaultdict(list)
    entries = []
    for k, (origin, destination) in enumerate(zip(origins, destinations, strict=True)):
        if origin in suspects or destination in suspects:
            entries.append(k)
        else:
            for key in ((origin, ""), ("", destination), ("", "")):
                parts[key].append(demand[k])
    sums, real = set(), set[str]()
    for k in entries:
        origin, destination = (
            "" if name in suspects else name for name in (origins[k], destinations[k])
        )
        group = parts.get((origin, destination)) or parts["", ""]
        if not real & {origins[k], destinations[k]} and (
            (group and is_sum(demand[k], group)) or origins[k] == destinations[k]
        ):
            sums.add(k)
        else:
            real |= suspects & {origins[k], destinations[k]}
    sums = {k for k in sums if not real & {origins[k], destinations[k]}}
    if doubtful := sorted(filter(is_total, real)):
        reading.note(f"Took {some(doubtful)} for a terminal, as its loads are not sums of others.")
    if any(origins[k] != destinations[k] for k in sums):
        name = min(suspects - real)
        reading.note(f'Took {quoted(name)} for a total; totals="keep" makes it a terminal.')
    return sums
