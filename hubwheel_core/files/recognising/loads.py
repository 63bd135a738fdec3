"""Which column of a list holds the loads, where no heading says so. A guess must be safe.

A column is out if its heading shows that it holds something else. Of the rest, the first is taken
only if nothing speaks against it. With none left, each row is one load.
"""

import re

from ...model.messages import Message, Option
from ..cells import digits, quoted
from ..notes import Notes, some
from ..options import Options
from ..vocabulary import ENDS, hinted_role, words
from .header import MEASURES, Column, Header

_WAYS_OUT = Message(
    " Name the loads with ", Option("demand", "NAME"), ", or give ", Option("demand", "rows"),
    " if each row is one load.",
)  # fmt: skip
_LIKE_LOADS = ("loads", "quantities")
_CARGO = re.compile(r"\b(passengers?|pax|weight|kg|lbs?)\b")
_STATISTIC = re.compile(r"\b(mean|average|avg|median)\b")
_OF_A_LANE = re.compile(r"\b(lane|link|route|od|pair|row|index)\b")


def guess_loads(
    header: Header, chosen: dict[str, Column], options: Options, notes: Notes
) -> Column | None:
    """Return the column of loads, or None if each row is one. Ask where neither is safe."""
    free = [column for column in header.columns if column not in chosen.values()]
    ends = [chosen[role] for role in ENDS]
    is_timed = "departs" in chosen and "arrives" in chosen
    left = [c for c in free if _may_be_loads(c, ends) and not (is_timed and _rides_along(c))]
    last = max(end.index for end in ends)
    candidates = [column for column in left if column.index > last] or left
    if not candidates:
        if not is_timed and options.wanted != "trips":
            _check_is_log(header, ends, options)
        name = Option("demand", "NAME")
        notes.add("Found no column of loads, so counted each row as one; ", name, " names one.")
        return None
    first, *rivals = candidates
    doubt = _against_rivals(first, rivals, last) or _against_values(first, ends)
    if doubt := doubt or _against_in_a_log(first, ends, header, options):
        cause = f"no heading says which column holds the loads, and {doubt}."
        raise header.fault(cause, _WAYS_OUT, among=left)
    if others := [column.name for column in rivals if not hinted_role(column.name)]:
        notes.add(f"There are also numbers in {some(others)}.")
    return first


def check_familiar(column: Column, header: Header, chosen: dict[str, Column]) -> None:
    """Ask about "Load", which may number consignments, and about the passengers of one trip."""
    is_timed = "departs" in chosen and "arrives" in chosen
    doubt = _against_values(column, [chosen[role] for role in ENDS]) * (column.role[1] > 1)
    if is_timed and _CARGO.search(words(column.heading)):
        doubt = f"{quoted(column.name)} may share one vehicle"
    if doubt:
        raise header.fault(f"the loads are in doubt: {doubt}.", _WAYS_OUT, among=[column])


def _may_be_loads(column: Column, ends: list[Column]) -> bool:
    if column.role[0] in ENDS or column.kind not in (None, *_LIKE_LOADS):
        return False
    if column.kind is None and column.index < min(end.index for end in ends):
        return column.is_numeric and not _numbers_rows(column)
    return column.is_numeric or (column.kind is not None and any(map(_has_digit, column.cells)))


def _has_digit(cell: str) -> bool:
    return any(map(str.isdecimal, cell))


def _numbers_rows(column: Column) -> bool:
    """Tell an index, as pandas saves one, from loads."""
    cells = column.cells[:100]
    rising = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 19]
    return len(rising) == len(cells) > 1 and rising == [*range(rising[0], rising[0] + len(cells))]


def _rides_along(column: Column) -> bool:
    """A row that departs and arrives is one trip, whatever else is recorded of it."""
    return column.kind is None or bool(_CARGO.search(words(column.heading)))


def _against_rivals(first: Column, rivals: list[Column], last_end: int) -> str:
    is_outranked = first.kind != "loads" and {c.kind for c in rivals} & {*_LIKE_LOADS} - {
        first.kind
    }
    return "several could" if is_outranked or (rivals and first.index < last_end) else ""


def _against_values(column: Column, ends: list[Column]) -> str:
    """Say what the numbers look like, if not like loads."""
    texts = [text for cell in column.cells if (text := digits(cell, ".") or digits(cell, ","))]
    values = [*map(float, texts)]
    if column.kind in _LIKE_LOADS or not values:
        return ""
    low, high = min(values), max(values)
    is_narrow = len(values) > 1 and high - low < low / 20
    looks = {
        "coordinates": low < 0 or (is_narrow and re.search(r"\.\d{4}", texts[0])),
        "flags": column.heading and {*values} == {0, 1},
        "codes": any(re.match(r"0\d", text) for text in texts),
        "identifiers or dates": is_narrow and low > 1000,
        "facts about a terminal": any(_depends_on(column, end) for end in ends),
    }
    return next((f"{quoted(column.name)} looks like {what}" for what in looks if looks[what]), "")


def _depends_on(column: Column, end: Column) -> bool:
    pairs = {*zip(end.cells, column.cells, strict=True)}
    return 3 <= len({*column.cells}) <= len(pairs) == len({*end.cells}) <= len(end.cells) / 2


def _against_in_a_log(column: Column, ends: list[Column], header: Header, options: Options) -> str:
    """In a log, an unknown column is more often a code, and a weight is that of one load."""
    if column.kind == "loads" or (column.kind and options.loads_per_vehicle != 1):
        return ""
    is_dated = any(c.kind == "dates" for c in header.columns)
    is_numbered = any(_numbers_trips(c) for c in header.columns if c not in ends)
    if column.kind:
        is_log = is_numbered or (is_dated and bool(_CARGO.search(words(column.heading))))
    else:
        repeats = 1 - len(header.distinct(*ends)) / max(sum(map(any, header.body)), 1)
        is_log = (is_dated or is_numbered) and bool(column.heading or repeats)
        is_log |= repeats > 0.4 and (bool(column.heading) or len(header.columns) > 3)
    return "the table looks like a log, with a row for each trip" * is_log


def _numbers_trips(column: Column) -> bool:
    said = words(column.heading)
    is_of_trips = not (_OF_A_LANE.search(said) or hinted_role(said) or column.role[0])
    return column.kind == "identifiers" and is_of_trips


def _check_is_log(header: Header, ends: list[Column], options: Options) -> None:
    """Refuse to count the rows of what may be any table, or one of distances, times or prices."""
    if not any(end.role[0] in ENDS for end in ends) and "origin" not in options.columns:
        raise header.fault("found no column of loads, and no heading for terminals.", _WAYS_OUT)
    others = [c for c in header.columns if c not in ends and c.role[0] not in ENDS]
    measures = [column for column in others if _is_measure(column, ends)]
    is_log = not any(_STATISTIC.search(words(column.heading)) for column in measures)
    if measures and is_log and not any(c.kind == "dates" and c.holds_times for c in others):
        keys = header.distinct(*ends, *(column for column in measures if column.kind == "dates"))
        is_log = 3 * len(keys) <= 2 * sum(map(any, header.body))
    if not is_log:
        cause = f"found no column of loads, and this looks like a table of {measures[0].kind}."
        raise header.fault(cause, _WAYS_OUT)


def _is_measure(column: Column, ends: list[Column]) -> bool:
    """After the terminals, even "Month" or "Truck" may head a figure for the lane."""
    if column.kind in MEASURES:
        return any(map(_has_digit, column.cells))
    is_after = column.is_numeric and column.index > max(end.index for end in ends)
    return is_after and column.kind not in ("coordinates", "flags")
