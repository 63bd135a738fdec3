"""Match the labels of a pandas Series or DataFrame to terminals, without importing pandas."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

Labels = list[Hashable]

_BY_POSITION = "To have it read by position, give its .to_numpy()"


def is_frame(value: object) -> bool:
    """Tell a pandas DataFrame from anything else."""
    return hasattr(value, "iloc") and hasattr(value, "columns")


def is_series(value: object) -> bool:
    """Tell a pandas Series from anything else."""
    return hasattr(value, "iloc") and not is_frame(value)


def spelt(label: Any) -> str:
    """Return what labels are compared by: read_csv gives zone 7 as 7 in rows and "7" in columns."""
    return str(int(label) if isinstance(label, float) and label.is_integer() else label).strip()


def labels_of(axis: Any) -> Labels | None:
    """Return the labels on an axis, or None if it has only the numbering that pandas supplies."""
    numbered = (getattr(axis, "start", None), getattr(axis, "step", None)) == (0, 1)
    return None if numbered and axis.name is None else list(axis.tolist())


def places(labels: Labels, names: Iterable[Hashable], what: str) -> list[int]:
    """Return where each name stands among the labels, and -1 where it does not."""
    found: dict[str, list[int]] = {}
    for place, label in enumerate(labels):
        found.setdefault(spelt(label), []).append(place)
    result = []
    for name in names:
        alike = found.get(spelt(name), [-1])
        if len(alike) > 1 and len(alike := [k for k in alike if labels[k] == name]) != 1:
            raise InputError(f"{what} has more than one entry for terminal {name!r}")
        result.append(alike[0])
    return result


def all_places(labels: Labels, names: Sequence[Hashable], what: str, entry: str) -> list[int]:
    """Return where each name stands among the labels, or refuse by name those that are missing."""
    found = places(labels, names, what)
    if missing := [name for name, place in zip(names, found, strict=True) if place < 0]:
        raise InputError(
            f"{what} has no {entry} for terminal{'s' * (len(missing) > 1)} {some(missing)}; "
            f"its labels are {some(labels)}. {_BY_POSITION}"
        )
    return found


def shares(labels: Labels, names: Iterable[Hashable]) -> int:
    """Return how many of the names are among the labels."""
    known = set(map(spelt, labels))
    return sum(spelt(name) in known for name in names)


def axes(table: Any, what: str) -> tuple[Labels, Labels] | None:
    """Return the labels of a frame's rows and columns, or None for anything that has none.

    Labels on one axis alone stand for both.
    """
    if not is_frame(table):
        return None
    rows, columns = labels_of(table.index), labels_of(table.columns)
    if rows is not None and columns is not None:
        return rows, columns
    if (given := rows or columns) is None:
        return None
    numbers: Labels = list(range(len(table.index if rows is None else table.columns)))
    if shares(given, numbers) == len(numbers):  # Terminals 0, 1, 2 look like pandas' numbering.
        return rows or numbers, columns or numbers
    if len(table.index) != len(table.columns):
        raise InputError(
            f"{what} is not square, and its {'rows' if rows is None else 'columns'} have no "
            "labels. If the names are in a column, make it the index: set_index, or index_col=0"
        )
    return given, given


def entries(
    table: Any, origins: Sequence[Hashable], destinations: Sequence[Hashable], what: str
) -> NDArray[Any]:
    """Return the rows and columns of a labelled frame that have these names, in their order."""
    rows, columns = axes(table, what) or ([], [])
    at = all_places(rows, origins, what, "row"), all_places(columns, destinations, what, "column")
    return np.asarray(table.iloc[at[0], at[1]].to_numpy())


def terminals_of(
    labels: Labels, names: Sequence[Hashable] | None, default: Sequence[Hashable]
) -> Sequence[Hashable]:
    """Return the labels that are a new network's terminals, in its order.

    `names` picks them, unless it shares none with the labels and so renames them. Labels that
    are the default numbers take their own places.
    """
    if names is not None:
        return names if shares(labels, names) or len(labels) != len(names) else labels
    return default if shares(labels, default) == len(labels) == len(default) else labels


def as_names(labels: Sequence[Hashable]) -> list[Hashable]:
    """Return labels as the names of terminals, which are text or whole numbers."""
    whole = [int(x) if isinstance(x, float) and x.is_integer() else x for x in labels]
    return [label if isinstance(label, str | int) else str(label) for label in whole]


def in_step(*columns: Any) -> list[Any]:
    """Return the columns, with each Series that has the first one's labels put in its order."""
    first = next((column.index for column in columns if is_series(column)), None)
    if first is None or not first.is_unique:
        return list(columns)
    return [
        c.loc[first] if is_series(c) and len(c) == len(first) and first.isin(c.index).all() else c
        for c in columns
    ]


def some(names: Sequence[Hashable]) -> str:
    """Return the first few names, for a message."""
    return ", ".join(map(repr, names[:6])) + (", ..." if len(names) > 6 else "")
