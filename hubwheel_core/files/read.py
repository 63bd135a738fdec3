"""`read_network`: check the options, take the steps in turn, and say what was assumed."""

import os
import sys
import warnings
from collections.abc import Iterable
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from ..model.errors import InputError
from ..model.inputs import number, one_of
from ..model.limits import MAX_COUNT
from ..model.network import Network
from .amounts import PRECISION
from .build import build_network
from .cells import as_name, tidy
from .decode import SEPARATORS, decode_text, frame_grid, read_bytes, split_text
from .find import find_table
from .listing import Listing
from .lists import read_list
from .matrices import read_matrix
from .options import IGNORED, Reading
from .spokes import read_spokes
from .tntp import is_tntp, read_tntp
from .vocabulary import OPTIONAL, ROLES
from .workbook import is_workbook, workbook_grids

if TYPE_CHECKING:
    import pandas as pd

_CHOICES = {
    "lanes": ("listed", "hub", "wheel", "complete"),
    "rows": ("origins", "destinations"),
    "decimal": (".", ","),
    "layout": ("list", "matrix", "hub"),
    "spelling": ("loose", "exact"),
    "totals": ("drop", "keep"),
}


class ReadWarning(UserWarning):
    """What `read_network` had to assume. `notes` holds a sentence for each thing."""

    def __init__(self, notes: Iterable[str]) -> None:
        self.notes = (notes,) if isinstance(notes, str) else tuple(notes)
        super().__init__(self.notes)

    def __str__(self) -> str:
        return " ".join(self.notes)


def read_network(
    source: "str | os.PathLike[str] | pd.DataFrame | pd.Series",
    *,
    origin: str | None = None,
    destination: str | None = None,
    demand: str | None = None,
    revenue: str | Literal[False] | None = None,
    empty_cost: str | Literal[False] | None = None,
    travel_time: str | Literal[False] | None = None,
    sheet: str | None = None,
    lanes: str | None = None,
    loads_per_vehicle: float | Fraction | Decimal = 1,
    rows: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    separator: str | None = None,
    layout: str | None = None,
    hub: str | None = None,
    spelling: str | None = None,
    totals: str | None = None,
) -> Network:
    """Read a list of lanes, a matrix, the paper's table of d_0i and d_i0, or TNTP trips.

    Whatever had to be assumed is said in one `ReadWarning`. What cannot be read, or could be read
    in two ways, raises `InputError` with the row and the option that settles it. Names are text.

    Args:
        source: a DataFrame or Series, or the path of a CSV, TSV, xlsx, xls, ods or TNTP file.
        origin, destination, demand: columns of a list, by heading or as "column 3".
        revenue, empty_cost, travel_time: optional columns, with the revenue of each load, the cost
            of each empty run and whole periods. "none" or False ignores one that is recognised.
        sheet: the name of a workbook's sheet. By default, the one that holds a table.
        lanes: where vehicles may run. By default, both ways on every lane listed; or "listed"
            (only in the directions listed), "hub", "wheel" or "complete".
        loads_per_vehicle: how many of the file's loads fill a vehicle.
        rows: whether the rows of a matrix are "origins" or "destinations".
        encoding: of a text file, such as "cp1250".
        decimal: the decimal mark, "." or ",".
        separator: between cells: one character, "tab" or "space".
        layout: "list", "matrix", or "hub" for the paper's table.
        hub: the terminal at the centre, with lanes="hub" or "wheel" or in the paper's table.
        spelling: "exact" keeps apart names that differ only in letter case.
        totals: "keep" reads what looks like a total as a terminal.

    >>> import pandas as pd
    >>> table = pd.DataFrame({"From": ["Mill", "Port"], "To": ["Port", "Mill"], "Loads": [3, 1]})
    >>> read_network(table)
    <Network: 2 terminals, 2 lanes, 4 loads a period>
    """
    chosen = (lanes, rows, decimal, layout, spelling, totals)
    for (option, choices), value in zip(_CHOICES.items(), chosen, strict=True):
        if value is not None:
            one_of(value, option, choices)
    names = zip(ROLES, (origin, destination, demand, revenue, empty_cost, travel_time), strict=True)
    columns = {role: _column(role, name, source) for role, name in names if name is not None}
    named = [role for role, name in columns.items() if role not in OPTIONAL or name != IGNORED]
    if named and layout not in (None, "list"):
        raise InputError(f'{named[0]}="NAME" names a column of a list, but layout="{layout}"')
    reading = Reading(
        columns=columns,
        sheet=None if sheet is None else str(sheet),
        layout=layout,
        rows=rows,
        lanes=lanes,
        hub=None if hub is None else tidy(hub),
        loads_per_vehicle=_vehicle_size(loads_per_vehicle),
        encoding=None if encoding is None else str(encoding),
        separator=_separator(separator),
        decimal=decimal,
        match_case=spelling == "exact",
        keep_totals=totals == "keep",
    )
    pandas = sys.modules.get("pandas")
    is_frame = pandas is not None and isinstance(source, pandas.DataFrame | pandas.Series)
    if not is_frame and not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a path or a DataFrame, not {type(source).__name__}")
    where = ["the DataFrame" if is_frame else os.fsdecode(source)]
    try:
        with localcontext(Context(prec=PRECISION)):
            layout, listing = _interpret(
                source if is_frame else Path(os.path.expanduser(where[0])), reading, where
            )
            _check_used(layout, named, reading)
            network = build_network(listing, reading)
    except InputError as error:
        raise InputError(f"{', '.join(where)}: {error}") from None
    if reading.notes:
        warnings.warn(ReadWarning(reading.notes), stacklevel=2)
    return network


def _interpret(
    source: "Path | pd.DataFrame", reading: Reading, where: list[str]
) -> tuple[str, Listing]:
    """Return the layout and what it lists. The sheet, once known, is added to `where`."""
    data = read_bytes(source) if isinstance(source, Path) else None
    if data is not None and is_workbook(data):
        grids = workbook_grids(data, reading)
    elif reading.sheet is not None:
        raise InputError(f'this is no workbook, so leave out sheet="{reading.sheet}".')
    elif data is None:
        grids = [frame_grid(source, reading)]
    elif is_tntp(text := decode_text(data, reading)):
        return "TNTP file", read_tntp(text, reading)
    else:
        grids = [split_text(text, reading)]
    table = find_table(grids, reading)
    if table.grid.sheet:
        where.append(f"sheet {table.grid.sheet!r}")
    if table.layout == "list":
        return "list of lanes", read_list(table, reading)
    if table.layout == "matrix":
        return "matrix", read_matrix(table, reading)
    return "hub's table", read_spokes(table, reading)


def _check_used(layout: str, named: list[str], reading: Reading) -> None:
    """Refuse an option that would have no effect, since whoever gave it expects one."""
    if named and layout != "list of lanes":
        raise InputError(
            f'{named[0]}="{reading.columns[named[0]]}" names a column, but this is a {layout}. '
            'Leave it out, or give layout="list".'
        )
    if reading.rows == "destinations" and layout != "matrix":
        raise InputError(f'rows="destinations" is for a matrix, but this is a {layout}.')
    if (
        reading.hub is not None
        and reading.lanes not in ("hub", "wheel")
        and layout != "hub's table"
    ):
        raise InputError(f'hub="{reading.hub}" needs lanes="hub" or lanes="wheel".')


def _column(role: str, name: object, source: object) -> str:
    if role in OPTIONAL and (name is False or str(name).lower() == IGNORED):
        return IGNORED
    if isinstance(name, str) or (isinstance(name, int) and name in getattr(source, "columns", ())):
        return as_name(tidy(name))
    advice = {
        "travel_time": " For one time on every lane, use with_travel_time.",
        **dict.fromkeys(OPTIONAL[:2], " For one price on every lane, use with_prices."),
    }
    raise InputError(f"{role} must be the name of a column, not {name!r}.{advice.get(role, '')}")


def _vehicle_size(given: object) -> Fraction:
    if isinstance(given, int | float | Fraction | Decimal) and not _is_moderate(given):
        raise InputError(f"loads_per_vehicle must be from 0.000001 to {MAX_COUNT:,}")
    return number(given, "loads_per_vehicle")


def _is_moderate(size: float | Fraction | Decimal) -> bool:
    return (not isinstance(size, Decimal) or size.is_finite()) and 1e-6 <= size <= MAX_COUNT


def _separator(given: str | None) -> str | None:
    separator = SEPARATORS.get(given, given) if isinstance(given, str) else given
    if separator is not None and (
        not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n'
    ):
        raise InputError(f'separator must be one character, "tab" or "space", not {given!r}')
    return separator
