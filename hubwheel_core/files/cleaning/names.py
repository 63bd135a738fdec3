"""The terminals: which spellings are one, and in what order they come."""

import re
import unicodedata
from collections import Counter
from dataclasses import replace

import numpy as np

from ...model.messages import Option
from ..cells import as_name, name_key, quoted
from ..extracting.records import Records
from ..notes import Notes, fault, some
from ..options import Options
from ..vocabulary import ENDS

_ORNAMENTS = re.compile(r"[\u0300-\u036f*†]|[-.,'’_ ](?!\d)|^0+(?=\d)")
_NO_NAME = re.compile(r"#[^\W\d].*|\?+|\(blank\)|n/a|tb[acd]|unknown|nan|null", re.IGNORECASE)


def number_terminals(records: Records, options: Options, notes: Notes) -> Records:
    """Number terminals as they first appear or, in a list of numbered ones, by their numbers."""
    if not len(records):
        raise fault("it has nothing but totals.")
    ends = np.column_stack([records[role] for role in ENDS]).ravel().tolist()
    counts = Counter(records.names or ends)
    keys = {cell: name_key(cell, options.spelling) for cell in counts}
    spelling = _commonest(counts, keys, notes)
    if not records.names and all(x.isdecimal() and len(x) < 19 for x in spelling.values()):
        spelling = dict(sorted(spelling.items(), key=lambda item: int(item[1])))
    rank = {key: k for k, key in enumerate(spelling)}
    position = {cell: rank[key] for cell, key in keys.items()}
    origin, destination = np.fromiter(map(position.get, ends), np.int64).reshape(-1, 2).T
    names = [*spelling.values()]
    _note_doubtful(names, options, notes)
    _note_unmatched(records, names, position, notes)
    return replace(records.changed(origin=origin, destination=destination), names=names)


def _commonest(counts: Counter[str], keys: dict[str, str], notes: Notes) -> dict[str, str]:
    best: dict[str, str] = {}
    for cell, key in keys.items():
        if counts[cell] > counts.get(best.get(key, ""), 0):
            best[key] = cell
    if others := [cell for cell, key in keys.items() if as_name(cell) != as_name(best[key])]:
        more = f", and likewise {len(others) - 1:,} more" * (len(others) > 1)
        taken = f"Took {quoted(others[0])} for {quoted(best[keys[others[0]]])}{more}; "
        notes.add(taken, Option("spelling", "exact"), " keeps them apart.")
    return {key: as_name(cell) for key, cell in best.items()}


def _note_doubtful(names: list[str], options: Options, notes: Notes) -> None:
    """Point out names such as "TBD", and such as "St. Ives" and "St Ives", which may be one."""
    if odd := [*filter(_NO_NAME.fullmatch, names)]:
        notes.add(f"Took {some(odd)} for a name, not for a gap, an error or a comment.")
    seen: dict[str, str] = {}
    for name in names if options.spelling != "exact" else ():
        bare = _ORNAMENTS.sub("", unicodedata.normalize("NFD", name.casefold()))
        if (first := seen.setdefault(bare, name)) != name:
            notes.add(f"Kept {quoted(first)} and {quoted(name)} apart, though they look alike.")
            return


def _note_unmatched(records: Records, names: list[str], at: dict[str, int], notes: Notes) -> None:
    """Name what is on one side of a matrix only, which is how a slip or a stale total shows."""
    table = records.table
    rows, columns = (
        {at[x] for x in side.values() if x in at} for side in (table.down, table.across)
    )
    parts = [
        f"only a {kind} for {some([names[k] for k in sorted(only)])}"
        for kind, only in (("row", rows - columns), ("column", columns - rows))
        if only and table.layout == "matrix"
    ]
    if parts:
        notes.add(f"The matrix has {', and '.join(parts)}.")
