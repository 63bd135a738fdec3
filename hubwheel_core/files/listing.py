"""What every layout comes to: terminals, and an entry for each lane as the file gave it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..model.exact import Ints
from .amounts import Amounts
from .cells import Grid, as_name, filled, is_number, quoted
from .options import Reading, row_numbers, some

_ORNAMENTS = re.compile(r"[\u0300-\u036f*†]|[-.,'’_ ](?!\d)|^0+(?=\d)")
_NO_NAME = re.compile(r"#[^\W\d].*|\?+|\(blank\)|n/a|tb[acd]|unknown|nan|null", re.IGNORECASE)
_POINT_ZERO = re.compile(r"(\d+)\.0")


@dataclass(frozen=True)
class Listing:
    """Entries may repeat a lane, lead from a terminal to itself, or hold fractions."""

    names: list[str]
    origin: Ints
    destination: Ints
    demand: Amounts
    row: Ints
    """For each entry, its row of the file, from 0."""
    extras: dict[str, Amounts] = field(default_factory=dict)
    """The revenue, empty_cost and travel_time of each entry, where the file has them."""
    is_list: bool = False
    """Whether an entry of 0 may have been meant as no lane at all."""


def name_key(cell: str, reading: Reading) -> str:
    """Return what two spellings of one terminal have in common."""
    name = as_name(cell)
    if reading.match_case:
        return name
    whole = name.endswith(".0") and _POINT_ZERO.fullmatch(name)
    return whole[1] if whole else unicodedata.normalize("NFKC", name).casefold()


def terminals(cells: Iterable[str], reading: Reading) -> tuple[list[str], dict[str, int]]:
    """Return the names in order of appearance, and the position that each cell stands for."""
    counts = Counter(cells)
    keys: dict[str, int] = {}
    position = {cell: keys.setdefault(name_key(cell, reading), len(keys)) for cell in counts}
    spelling: dict[int, str] = {}
    for cell, k in position.items():
        if counts[cell] > counts.get(spelling.get(k, ""), 0):
            spelling[k] = cell
    if others := [cell for cell, k in position.items() if as_name(cell) != as_name(spelling[k])]:
        more = f", and likewise {len(others) - 1:,} more" if len(others) > 1 else ""
        reading.note(
            f"Took {quoted(others[0])} for {quoted(spelling[position[others[0]]])}{more}; "
            'spelling="exact" keeps them apart.'
        )
    if odd := [cell for cell in counts if _NO_NAME.fullmatch(cell)]:
        reading.note(f"Took {some(odd)} for a name, not for a gap, an error or a comment.")
    names = [as_name(spelling[k]) for k in range(len(keys))]
    if not reading.match_case:
        _note_lookalikes(names, reading)
    return names, position


def _note_lookalikes(names: list[str], reading: Reading) -> None:
    """Point out names such as "St. Ives" and "St Ives", which may be one place."""
    seen: dict[str, str] = {}
    for name in names:
        bare = _ORNAMENTS.sub("", unicodedata.normalize("NFD", name.casefold()))
        if (first := seen.setdefault(bare, name)) != name:
            reading.note(f"Kept {quoted(first)} and {quoted(name)} apart, though they look alike.")
            return


def positions(cells: Sequence[str], position: dict[str, int]) -> Ints:
    """Return the terminal of each cell."""
    return np.fromiter(map(position.get, cells), dtype=np.int64, count=len(cells))


def note_blanks(rows: Sequence[int], grid: Grid, reading: Reading) -> None:
    """Say which rows had a blank in place of their loads."""
    if rows:
        warning = " In an xls file, an error such as #N/A looks blank too." * grid.hides_errors
        reading.note(f"Took blank cells as no loads, in {row_numbers(rows)}.{warning}")


def note_title(grid: Grid, top: int, reading: Reading) -> None:
    """Pass over a title in silence, but not over what could be data."""
    above = enumerate(grid.rows[:top])
    if rows := [r for r, row in above if filled(row) > 2 and any(map(is_number, row))]:
        reading.note(f"Skipped {row_numbers(rows)}, above the table.")
