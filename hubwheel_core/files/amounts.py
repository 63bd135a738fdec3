"""Columns of cells as exact numbers, with one decimal mark for the file."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from ..model.errors import InputError
from ..model.limits import MAX_COUNT
from .cells import CURRENCIES, DASHES, Grid, digits, quoted
from .options import Reading

Amount = int | Decimal
Amounts = NDArray[Any]
"""An array of `Amount` objects, with None for a blank."""

PRECISION = 1000
"""Digits enough for exact sums and products of whatever `_exact` accepts."""


@dataclass(frozen=True)
class Column:
    """Cells that should hold numbers."""

    cells: Sequence[str]
    place: Callable[[int], str]
    """Names the cell at a position, for a message."""
    advice: str = ""
    dash: int | None = 0

    def refuse(self, cell: str, fault: str) -> NoReturn:
        """Raise an error at the first cell that holds this text."""
        raise InputError(f"{self.place(self.cells.index(cell))}: {quoted(cell)} {fault}")


def read_amounts(columns: Sequence[Column], grid: Grid, reading: Reading) -> list[Amounts]:
    """Read each column with the decimal mark that it shows, or else that the others show."""
    if reading.decimal:
        return [_values(column, reading.decimal, reading) for column in columns]
    evidence = [_evidence(column) for column in columns]
    shown = {mark for mark, _ in evidence if mark}
    amounts = []
    for column, (mark, doubtful) in zip(columns, evidence, strict=True):
        if not mark and doubtful:
            mark = min(shown) if len(shown) == 1 else _settle(column, doubtful, grid, reading)
        amounts.append(_values(column, mark or ".", reading))
    return amounts


def is_sum(total: Amount | None, parts: Iterable[Amount | None]) -> bool:
    """Tell whether a number is the sum of others, but for their rounding."""
    values = [part or 0 for part in parts]
    return is_near(total, sum(values), len(values))


def is_near(total: Amount | None, added: Amount, count: int) -> bool:
    """Allow a total half a load for each number added, and 2% in all."""
    gap = max((total or 0) - added, added - (total or 0))
    return 2 * gap <= count and 50 * gap <= (total or 0)


def _evidence(column: Column) -> tuple[str, list[str]]:
    """Return the decimal mark that some cell proves, and the cells that have two readings."""
    proofs: dict[str, str] = {}
    doubtful = []
    for cell in dict.fromkeys(column.cells):
        if "," in cell or "，" in cell or (("." in cell or "．" in cell) and "." not in proofs):
            point, comma = digits(cell, "."), digits(cell, ",")
            if point == comma:
                continue
            if point and comma:
                doubtful.append(cell)
            else:
                proofs.setdefault("." if point else ",", cell)
    if len(proofs) > 1:
        first, second = proofs.values()
        column.refuse(
            second,
            f"and {quoted(first)} ({column.place(column.cells.index(first))}) use different "
            "decimal marks. Write them the same way.",
        )
    return min(proofs, default=""), doubtful


def _settle(column: Column, doubtful: list[str], grid: Grid, reading: Reading) -> str:
    """Decide on 1,234 or 1.234. Commas between cells suggest a decimal point; nothing else does."""
    # No program writes 1.200 beside 45: it would write 1.2, or 45.000.
    padded = [cell for cell in doubtful if "." in cell and cell.endswith("0")]
    odd = padded if any(cell.isdecimal() for cell in column.cells) else []
    cell = (odd or doubtful)[0]
    point, comma = (f"{Decimal(digits(cell, mark) or 0).normalize():f}" for mark in ".,")
    if grid.separator != "," or odd:
        column.refuse(cell, f'could be {point} (decimal=".") or {comma} (decimal=","). Say which.')
    reading.note(f'Read {quoted(cell)} as {point}; with decimal="," it is {comma}.')
    return "."


def _values(column: Column, mark: str, reading: Reading) -> Amounts:
    values: dict[str, Amount | None] = dict.fromkeys(column.cells)
    currencies: dict[str, str] = {}
    for cell in values:
        if cell.isdecimal() and len(cell) <= 15:
            values[cell] = int(cell)
        elif cell.strip(CURRENCIES + " ") in DASHES:
            values[cell] = column.dash
        elif cell:
            values[cell] = _exact(cell, column, mark, reading)
            for sign in (cell[0], cell[-1]):
                if sign in CURRENCIES:
                    currencies.setdefault(sign, cell)
    if len(currencies) > 1:
        first, second, *_ = currencies.values()
        column.refuse(second, f"is in another currency than {quoted(first)}. Use one.")
    return np.fromiter(map(values.get, column.cells), dtype=object, count=len(column.cells))


def _exact(cell: str, column: Column, mark: str, reading: Reading) -> Amount:
    text = digits(cell, mark)
    if text is None:
        if digits(cell, "," if mark == "." else "."):
            column.refuse(cell, f'is not a number with decimal="{mark}".')
        column.refuse(cell, f"is not a number. {column.advice}".strip())
    significand, _, power = text.lower().partition("e")
    if len(significand) > 60 or len(power) > 5 or abs(int(power or 0)) > 330:
        column.refuse(cell, "has too many digits to compute with exactly.")
    value = Decimal(text)
    if value < 0:
        column.refuse(cell, "is negative.")
    if value > MAX_COUNT:
        column.refuse(cell, f"is past the limit of {MAX_COUNT:,}. Use a larger unit.")
    if len(text) > 16 and "." in text and repr(float(text)) == text:
        short = Decimal(f"{float(text):.15g}")
        if short != value and len(short.as_tuple().digits) <= 10 and value < 10**9:
            reading.note("Dropped floating-point noise past the 15th digit.")
            value = short
    return int(value) if value == value.to_integral_value() else value
