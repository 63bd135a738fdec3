"""Which columns of a list say when its trips depart and arrive."""

import re

from ...model.messages import Option
from ..options import Options
from ..vocabulary import TIME_HEADINGS, words
from .header import Column, Header


def choose_moments(
    header: Header, chosen: dict[str, Column], options: Options
) -> dict[str, Column]:
    """Return the roles that are still open. If only loads are wanted, any candidate will do."""
    free = [column for column in header.columns if column not in chosen.values()]
    each = {role: _candidates(role, free) for role in TIME_HEADINGS if role not in options.columns}
    if options.wanted == "loads":
        return {role: columns[0] for role, columns in each.items() if columns}
    taken: dict[str, Column] = {}
    for (role, columns), day in ((item, _DAYS[item[0]]) for item in each.items()):
        clocks = [column for column in columns if _has_clock(column)]
        if len(columns) == 2 and len(clocks) == 1 and not _has_date(clocks[0]):
            taken[day] = next(column for column in columns if column not in clocks)
            columns = clocks
        taken |= header.only(role, columns)
    days = [c for c in free if c.kind == "dates" and c not in taken.values()]
    if "departs" not in taken | chosen:
        taken |= header.only(
            "departs", [c for c in days if _has_clock(c)] or _varying(days, header)
        )
        days = [column for column in days if column not in taken.values()]
    if "departs" not in taken | chosen:
        raise header.fault(
            "found no column of times. Name it with ", Option("departs", "NAME"), "."
        )
    if "date" not in options.columns and "date" not in taken:
        taken |= _day_of((taken | chosen)["departs"], days, header)
    if {"arrives", "travel_time"}.isdisjoint({*taken, *chosen, *options.columns}):
        lengths = [c for c in free if c.kind == "times" and c not in taken.values()]
        taken |= header.only("travel_time", lengths)
    return taken


_DAYS = {"departs": "date", "arrives": "last_date"}
_OF_THE_DAY = re.compile(r"\b(hour|hod|minute|hora|heure|shift|quarter|season)\b")


def _candidates(role: str, free: list[Column]) -> list[Column]:
    timed = (column for column in free if column.holds_times or column.is_numeric)
    return [column for column in timed if TIME_HEADINGS[role].fullmatch(words(column.heading))]


def _has_clock(column: Column) -> bool:
    return column.holds_times and any(":" in cell for cell in column.cells)


def _has_date(column: Column) -> bool:
    return column.holds_times and any(
        re.search(r"^\D|\d[-/.]\d+[-/.]| \d", c) for c in column.cells
    )


def _varying(days: list[Column], header: Header) -> list[Column]:
    return [column for column in days if len(header.distinct(column)) > 1] or days[:1]


def _day_of(departs: Column, days: list[Column], header: Header) -> dict[str, Column]:
    """Find the day that goes with a time of day, lest many days be laid over one another."""
    if _has_date(departs) or (departs.is_numeric and departs.kind == "dates"):
        return {}
    days = [column for column in days if not _OF_THE_DAY.search(words(column.heading))]
    parts = {words(column.heading).replace("dayof month", "day"): column for column in days}
    if parts.keys() >= {"year", "month", "day"}:
        return {"year": parts["year"], "month": parts["month"], "date": parts["day"]}
    dates = [c for c in days if _has_date(c) and not _has_clock(c)]
    full = [column for column in dates if not column.cells[0].isalpha()]
    return header.only("date", _varying(full or dates or days, header))
