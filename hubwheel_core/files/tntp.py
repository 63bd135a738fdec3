"""The third step, for a TNTP trip file: "Origin 1", and then entries such as "2 : 100.0;"."""

import re
from dataclasses import replace
from decimal import Decimal

import numpy as np

from ..model.errors import InputError
from ..model.limits import check_size
from . import limits
from .amounts import Column, read_amounts
from .cells import Grid, digits, quoted, tidy
from .listing import Listing
from .options import Reading

_ORIGIN = re.compile(r"origin ?(\d{1,9})\b", re.IGNORECASE)
_ENTRY = re.compile(r" ?(\d{1,9}) ?: ?([^ ;:]+) ?;?")
_METADATA = re.compile(r"<([^<>]*)> ?(.*)")
_OPENING = re.compile(r"(?im)^ *<(number of zones|end of metadata)>|^ *origin[ \t]*\d+\s+\d+ *:")


def is_tntp(text: str) -> bool:
    """Go by the metadata, or by the first origin if there is none."""
    return bool(_OPENING.search(text[:5000]))


def read_tntp(text: str, reading: Reading) -> Listing:
    """Read the entries, and hold them against the zones and the total that the file declares."""
    check_size("the entries", text.count(":"), limits.MAX_LANES, "Merge small zones.")
    metadata: dict[str, str] = {}
    origins, entries, cells = list[int](), list[int](), list[str]()
    for r, raw in enumerate(text.split("\n")):
        line, done = tidy(raw.partition("~")[0]), 0
        if line.startswith("```"):
            continue
        if found := _METADATA.fullmatch(line):
            metadata[found[1].strip().upper()] = found[2]
            continue
        if found := _ORIGIN.match(line):
            origins.append(int(found[1]))
            done = found.end()
        while origins and (found := _ENTRY.match(line, done)):
            entries += origins[-1], int(found[1]), r
            cells.append(found[2])
            done = found.end()
        if done < len(line):
            if "NUMBER OF LINKS" in metadata:
                raise InputError("this TNTP file describes roads. Use the one that ends in _trips.")
            rest = quoted(line[done:].strip())
            raise InputError(f"row {r + 1}: expected 'Origin 1' or '2 : 100.0;', not {rest}.")
    if not cells:
        raise InputError("this TNTP file lists no trips.")
    origin, destination, rows = np.array(entries).reshape(-1, 3).T
    column = Column(cells, lambda k: f"row {rows[k] + 1}")
    [demand] = read_amounts([column], Grid([]), replace(reading, decimal=reading.decimal or "."))
    zones = np.union1d(origins, destination)
    declared = metadata.get("NUMBER OF ZONES", "")
    if declared.isdecimal() and len(declared) < 19:
        check_size("the zones", int(declared), limits.MAX_ROWS, "Merge small zones.")
        if zones[0] >= 1 and zones[-1] <= int(declared):
            zones = np.arange(1, int(declared) + 1)
        elif len(zones) != int(declared):
            reading.note(f"The file declares {declared} zones, but names {len(zones):,}.")
    stated = digits(metadata.get("TOTAL OD FLOW", ""), ".")
    if stated and abs(float(stated) - float(total := demand.sum())) > 0.5 + 1e-4 * float(total):
        reading.note(
            f"The trips add up to {Decimal(total):,.2f}, but the file declares {stated[:20]}: "
            "it may have been cut short."
        )
    kept = np.flatnonzero(demand)
    ends = zones.searchsorted(origin[kept]), zones.searchsorted(destination[kept])
    return Listing([str(zone) for zone in zones], *ends, demand[kept], rows[kept])
