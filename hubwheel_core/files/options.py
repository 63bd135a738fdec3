"""The options of one read, and the notes that it gathers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from .cells import quoted

IGNORED = "none"


@dataclass(frozen=True)
class Reading:
    """What `read_network` was told, and what it has had to assume so far."""

    columns: dict[str, str]
    """The name given for each role: origin, destination, demand, revenue, and so on."""
    sheet: str | None
    layout: str | None
    rows: str | None
    lanes: str | None
    hub: str | None
    loads_per_vehicle: Fraction
    encoding: str | None
    separator: str | None
    decimal: str | None
    match_case: bool
    keep_totals: bool
    notes: list[str] = field(default_factory=list)

    def note(self, sentence: str) -> None:
        """Record an assumption, once."""
        if sentence not in self.notes:
            self.notes.append(sentence)


def or_ignore(role: str) -> str:
    """End a message about an optional column with the way round it."""
    return f'or {role}="{IGNORED}" ignores the column.'


def some(names: Sequence[str], most: int = 3) -> str:
    """Quote the first few names."""
    return _few([quoted(name) for name in names[:most]], len(names))


def row_numbers(indices: Sequence[int]) -> str:
    """Name rows as a spreadsheet numbers them, from 1."""
    shown = _few([str(index + 1) for index in indices[:3]], len(indices))
    return f"row {shown}" if len(indices) == 1 else f"rows {shown}"


def _few(shown: list[str], count: int) -> str:
    *first, last = shown + [f"{count - len(shown):,} more"] * (count > len(shown)) or ["none"]
    return f"{', '.join(first)} and {last}" if first else last
