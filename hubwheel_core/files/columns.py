"""Which column of a list holds what: the one named, or a familiar one, or the likeliest."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import islice
from typing import NoReturn

from ..model.errors import InputError
from .cells import Row, at, is_number, is_text, quoted
from .find import Table
from .options import IGNORED, Reading, some
from .vocabulary import OPTIONAL, ROLES, columns_for, familiar, hinted_role, is_scaled

_DATE_OR_TIME = re.compile(r"(\d{4}-\d\d-\d\d|\d\d?([-/.])\d\d?\2\d{2,4}|\d\d?:\d\d)\b")
_SURE_RANK = {"demand": 1, "revenue": 0}
"""A heading of a later rank is taken with a note."""


@dataclass(frozen=True)
class Header:
    """A list's headings, with "column 3" for one that is missing, and its first rows."""

    table: Table
    names: Row
    sample: list[Row]

    @classmethod
    def of(cls, table: Table) -> "Header":
        """Read the header of a table."""
        below = islice(table.grid.rows, table.top + table.has_header, None)
        sample = list(islice(filter(any, below), 200))
        titles = table.grid.rows[table.top] if table.has_header else ()
        width = max(map(len, [titles, *sample]))
        return cls(table, tuple(at(titles, k) or f"column {k + 1}" for k in range(width)), sample)

    def title(self, k: int) -> str:
        """Name a column in a message."""
        return f"column {quoted(self.names[k])}" if self.has_title(k) else self.names[k]

    def has_title(self, k: int) -> bool:
        """Tell whether the file gives a column a heading."""
        return not re.fullmatch(r"column \d+", self.names[k])

    def is_numeric(self, k: int) -> bool:
        """Tell whether a column holds mostly numbers."""
        cells = [at(row, k) for row in self.sample]
        return sum(map(is_number, cells)) >= max(sum(map(is_text, cells)), 1)

    def holds_dates(self, k: int) -> bool:
        """Tell whether a column holds mostly dates or times of day, as "Pickup" may."""
        return 2 * sum(bool(_DATE_OR_TIME.match(at(r, k))) for r in self.sample) > len(self.sample)

    def is_blank(self, k: int) -> bool:
        """Tell whether a column has nothing below its heading."""
        return not any(at(row, k) for row in islice(self.table.grid.rows, self.table.top + 1, None))

    def refuse(self, fault: str) -> NoReturn:
        """Raise an error that lists the columns."""
        raise InputError(
            f"row {self.table.top + 1}: {fault} The columns are {some(self.names, 12)}."
        )


def choose_columns(header: Header, reading: Reading) -> dict[str, int]:
    """Return the column of each role that the list has, and say which were guessed."""
    chosen = _by_name(header, reading.columns)
    guessed = [role for role in ROLES[:3] if role not in chosen]
    if missing := [role for role in ROLES[:2] if role not in chosen]:
        free = [k for k in header.table.ends if k not in chosen.values()]
        if len(free) != len(missing):
            options = " and ".join(f'{role}="NAME"' for role in missing)
            header.refuse(f"cannot tell which is the {' and the '.join(missing)}. Give {options}.")
        chosen.update(zip(missing, free, strict=True))
    others: list[int] = []
    if "demand" not in chosen:
        chosen["demand"], *others = _numeric(header, chosen)
    for role, rank in _SURE_RANK.items():
        known = familiar(header.names[chosen[role]]) if role in chosen else None
        guessed += [role] * bool(known and known[1] > rank and role not in reading.columns)
    if guessed:
        top, taken = header.table.top, (f'{r}="{header.names[chosen[r]]}"' for r in guessed)
        opening = "Took" if header.table.has_header else f"Row {top + 1} is no header, so took"
        rivals = [header.names[k] for k in others if not hinted_role(header.names[k])]
        rest = f"; there are also numbers in {some(rivals)}" if rivals else ""
        reading.note(f"{opening} {', '.join(taken)}{rest}.")
    for role, k in chosen.items():
        if role in ROLES[2:] and role not in reading.columns and is_scaled(header.names[k], role):
            each = "loads a period" if role == "demand" else "for one trip"
            reading.note(f"Took the numbers in {header.title(k)} as they stand, as {each}.")
    _note_unused(header, chosen, reading)
    return chosen


def _by_name(header: Header, given: dict[str, str]) -> dict[str, int]:
    chosen: dict[str, int] = {}
    undated = tuple("" if header.holds_dates(k) else name for k, name in enumerate(header.names))
    for role in ROLES:
        if role in OPTIONAL and given.get(role) == IGNORED:
            continue
        is_guess = role in ROLES[:2] and role not in given
        found = columns_for(role, undated if is_guess else header.names, given)
        if role in given and not found:
            header.refuse(f'there is no column for {role}="{given[role]}".')
        if len(found) > 1:
            names = [header.names[k] for k in found]
            example = names[0] if len(set(names)) > 1 else f"column {found[0] + 1}"
            raise InputError(
                f"row {header.table.top + 1}: the {role.replace('_', ' ')} could be any of "
                f'{some(names)}. Name one, as in {role}="{example}".'
            )
        if found and found[0] in chosen.values():
            header.refuse(f"{header.title(found[0])} is named for two things.")
        if found and (role in given or role not in OPTIONAL or not header.is_blank(found[0])):
            chosen[role] = found[0]
    return chosen


def _numeric(header: Header, chosen: dict[str, int]) -> list[int]:
    """Return the numeric columns after the terminals, or else the only one before them."""
    numeric = [
        k
        for k, name in enumerate(header.names)
        if k not in chosen.values() and not familiar(name) and header.is_numeric(k)
    ]
    after = [k for k in numeric if k > max(chosen["origin"], chosen["destination"])]
    before = [k for k in numeric if header.has_title(k) or not header.table.has_header]
    if not after and len(before) != 1:
        header.refuse('found no column of loads. Name it with demand="NAME".')
    return after or before


def _note_unused(header: Header, chosen: dict[str, int], reading: Reading) -> None:
    """Mention columns that look as if they were meant to count."""
    unused: dict[str, str] = {}
    for k, name in enumerate(header.names):
        role = None if k in chosen.values() or header.holds_dates(k) else hinted_role(name)
        if role and role not in reading.columns and (role in ROLES[:2] or header.is_numeric(k)):
            unused.setdefault(role, name)
    if unused:
        options = ", ".join(
            f'{role}="{name}"' + " if it counts periods" * (role == "travel_time")
            for role, name in unused.items()
        )
        them = "them" if len(unused) > 1 else "it"
        reading.note(f"Did not use {some([*unused.values()], 6)}; to use {them}, give {options}.")


def note_namesakes(
    header: Header, chosen: dict[str, int], rows: list[int], reading: Reading
) -> None:
    """Point out a name that a column such as "Origin state" shows to be two places."""
    grid = header.table.grid
    beside: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for role in ROLES[:2]:
        hinted = (k for k, name in enumerate(header.names) if hinted_role(name) == role)
        k = next((k for k in hinted if k != chosen[role] and not header.holds_dates(k)), None)
        if k is not None and role not in reading.columns:
            for row in (grid.rows[r] for r in rows if at(grid.rows[r], k)):
                beside[row[chosen[role]]][row[k]] = None
    if name := next((name for name in beside if len(beside[name]) > 1), None):
        reading.note(
            f"Took {quoted(name)} for one terminal, though it comes with {some([*beside[name]])}; "
            "if these are different places, give each a name of its own."
        )
