"""Which columns of a list say when its trips depart and arrive."""

import re

from ...model.messages import Option
from ..options import Options
from ..vocabulary import words
from .header import Column, Header

_DATE = re.compile(r"^\D|\d[-/.]\d+[-/.]| \d")


def take_moments(header: Header, options: Options) -> None:
    """Choose the departures, their days, and the arrivals or the durations."""
    for role, day in ("departs", "date"), ("arrives", "last_date"):
        if role not in options.columns:
            _take_headed(header, role, day)
    if "departs" not in header.chosen:
        days = header.of_kind("dates")
        header.take("departs", [*filter(_has_clock, days)] or _days(header) or days[:1])
    if "departs" not in header.chosen:
        way = Option("departs", "NAME")
        raise header.fault("found no column of times. Name it with ", way, ".")
    settled = {*header.chosen, *options.columns}
    if "date" not in settled and not _has_date(header.chosen["departs"]):
        _take_day(header)
    if settled.isdisjoint({"arrives", "travel_time"}):
        header.take("travel_time", header.of_kind("times"))


def _take_headed(header: Header, role: str, day: str) -> None:
    """A "start date" and a "start time" are two halves of one moment."""
    found = [column for column in header.free if column.moment == role]
    dates = [column for column in found if _has_date(column)]
    if len(found) == 2 and len(dates) == 1 and day not in header.chosen:
        header.take(day, dates)
        found.remove(dates[0])
    header.take(role, found)


def _has_clock(column: Column) -> bool:
    return column.holds_times and ":" in "".join(column.cells)


def _has_date(column: Column) -> bool:
    return column.holds_times and any(map(_DATE.search, column.cells))


def _days(header: Header) -> list[Column]:
    """Return the columns of dates that vary. Beside a full date, a weekday adds nothing."""
    days = [c for c in header.of_kind("dates") if not c.moment and len({*header.values(c)}) > 1]
    full = [c for c in days if _has_date(c) and not c.cells[0].isalpha()]
    is_implied = re.compile("day|month|year|week|quarter|dow").search
    return [c for c in days if c in full or not (full and is_implied(words(c.heading)))]


def _take_day(header: Header) -> None:
    """Find the day that goes with a time of day, lest many days be laid over one another."""
    dated = header.of_kind("dates")
    parts = {words(c.heading).replace(" ", "").removesuffix("ofmonth"): c for c in dated}
    if parts.keys() >= {"year", "month", "day"}:
        header.chosen |= {"year": parts["year"], "month": parts["month"], "date": parts["day"]}
        return
    is_clock = _has_clock(header.chosen["departs"])
    days = [c for c in _days(header) if not re.search("hour|minute|shift", words(c.heading))]
    header.take("date", days or [*filter(_has_date, dated)][:is_clock])
