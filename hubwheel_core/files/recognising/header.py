"""The columns of a list, each with its heading and a sample of its cells."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from ...model.errors import InputError
from ...model.messages import Option
from ..cells import Row, at, cells_of, is_number, is_text, quoted
from ..notes import fault, few
from ..vocabulary import familiar, kind_of_heading
from .table import HEAD, Table

MEASURES = ("distances", "times", "money", "other measures")
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_CLOCK = r"\d+:\d\d|\d\d?h\d\d|\d\d?(\.\d\d)? ?[ap]m"
_TIME = re.compile(
    rf"(?i)([a-z]{{3,9}},? )?(\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?([-/.])\d\d?\3\d{{2,4}}|{_CLOCK}"
    rf"|\d\d?[- ]{_MONTH}([- ,]+\d+|$)|{_MONTH}[- ]\d+)(\b|T)|\d{{4}}-(0\d|1[012])$"
    r"|(mon|tue|tues|wed|wednes|thu|thur|thurs|fri|sat|satur|sun)(day)?$"
)
_WITH_UNIT = re.compile(r"[\d.,]+ ?[^\W\d]{1,8}\.?")


@dataclass(frozen=True, eq=False)
class Column:
    """A column, as far as its heading and a sample show it."""

    index: int
    heading: str
    cells: Row

    @property
    def name(self) -> str:
        """What an option calls it."""
        return self.heading or f"column {self.index + 1}"

    @cached_property
    def role(self) -> tuple[str, int]:
        """The role that its heading suggests, and how surely: 0 is the surest."""
        return familiar(self.heading) or ("", 0)

    @cached_property
    def holds_times(self) -> bool:
        """Whether it holds mostly dates or times of day, as "Pickup" may."""
        cells = [*filter(None, self.cells)]
        return 2 * sum(map(bool, map(_TIME.match, cells))) > len(cells)

    @cached_property
    def is_numeric(self) -> bool:
        """Whether it holds mostly numbers, with or without a unit."""
        words = [cell for cell in self.cells if is_text(cell)]
        measured = sum(map(bool, map(_WITH_UNIT.fullmatch, words))) * (not self.holds_times)
        return sum(map(is_number, self.cells)) + measured >= max(len(words) - measured, 1)

    @cached_property
    def kind(self) -> str | None:
        """What it holds, if that shows."""
        kind = "times" if self.role[0] == "travel_time" else kind_of_heading(self.heading)
        is_length = re.search("(?i)duration|travel|elapsed|length", self.heading)
        return "dates" if self.holds_times and not is_length else kind


class Header:
    """A list's columns, sampled from its first rows and from all along it."""

    def __init__(self, table: Table) -> None:
        self.table, self.body = table, table.grid.rows[table.top + table.has_header :]
        spread = self.body[HEAD :: len(self.body) // HEAD + 1]
        self.sample = [*islice(filter(any, self.body), HEAD), *spread]
        self.headings = table.grid.rows[table.top] if table.has_header else ()
        self.columns = [
            Column(k, at(self.headings, k), tuple(at(row, k) for row in self.sample))
            for k in range(max(map(len, [self.headings, *self.sample])))
        ]

    def distinct(self, *columns: Column) -> list[Row]:
        """Return the different values that some columns have together, where all are filled."""
        cells = (cells_of(self.body, column.index) for column in columns)
        return [*filter(all, dict.fromkeys(zip(*cells, strict=True)))]

    def measures_only(self) -> bool:
        """Tell whether it has distances, times or prices, but no date and nothing like loads."""
        others = [c for c in self.columns if c.role[0] not in ("origin", "destination")]
        kinds = {c.kind for c in others if c.is_numeric or c.kind == "dates"} - {"identifiers"}
        has_loads = any(c.role[0] == "demand" for c in others)
        return bool(kinds) and kinds <= {*MEASURES} and not has_loads

    def fault(self, *cause: str | Option, among: list[Column] | None = None) -> InputError:
        """Return an error that shows the candidate columns, or all, with a value from each."""
        columns = among or self.columns
        values = (next(filter(None, column.cells), "") for column in columns[:20])
        shown = [f"{quoted(c.name)} ({quoted(v)})" for c, v in zip(columns, values, strict=False)]
        listing = f" The {'candidates' if among else 'columns'} are {few(shown, len(columns))}."
        return fault(f"row {self.table.top + 1}: ", *cause, listing)

    def only(self, role: str, found: list[Column]) -> dict[str, Column]:
        """Give a role to the one column found, if there is one, and ask if there are several."""
        if len(found) > 1:
            is_unique = found[0].name != found[1].name
            example = Option(role, found[0].name if is_unique else f"column {found[0].index + 1}")
            cause = f"several columns could be the {role.replace('_', ' ')}. Name one, as in "
            raise self.fault(cause, example, ".", among=found)
        return {role: found[0]} if found else {}
