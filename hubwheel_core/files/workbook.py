"""Open an xlsx, xls or ods file, in a child process.

calamine lays each sheet out in full, so one cell in a far corner can ask for all the memory there
is, and it then ends the process. In a child, that becomes an error that can be explained.
"""

import pickle
import subprocess
import sys
from pathlib import Path

from ..model.errors import InputError
from . import limits
from .cells import Grid, tidy_rows
from .options import Reading, some

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = "the workbook is damaged, or is no workbook. Open it and save it again as xlsx or CSV."
_SPRAWLS = (
    f"the workbook is damaged, or spans more than the limit of {limits.MAX_FILE_CELLS:,} cells. "
    'Delete stray cells far from the table, name one sheet with sheet="NAME", or save it as CSV.'
)
_FAULTS = {
    "sprawls": _SPRAWLS,
    "locked": "the workbook has a password. Save a copy without one.",
    "unpacks": f"the workbook unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES:,} "
    "bytes. Save the one sheet as CSV.",
}


def is_workbook(data: bytes) -> bool:
    """Go by what a file holds, since its name may mislead."""
    return data.startswith((_ZIP, _XLS))


def workbook_grids(data: bytes, reading: Reading) -> list[Grid]:
    """Return the sheet that was asked for, or else every visible one."""
    sizes = limits.MAX_UNPACKED_BYTES, limits.MAX_FILE_CELLS, limits.MAX_WORKBOOK_MEMORY
    try:
        child = subprocess.run(
            [sys.executable, "-P", str(Path(__file__).with_name("_sheets.py"))],
            input=pickle.dumps((sys.path, data, reading.sheet, *sizes)),
            capture_output=True,
            timeout=limits.MAX_WORKBOOK_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise InputError(_SPRAWLS) from None
    if child.returncode:
        if b"ModuleNotFoundError" in child.stderr:
            raise InputError("reading a workbook needs python-calamine, which is not installed.")
        # calamine opens every sheet of an ods file at once, and does not say why it gave up.
        is_ods = b"opendocument.spreadsheet" in data[:200]
        raise InputError(_SPRAWLS if is_ods or b"memory" in child.stderr.lower() else _DAMAGED)
    answer = pickle.loads(child.stdout)
    if isinstance(answer, str):
        raise InputError(_FAULTS[answer])
    names, sheets = answer
    if reading.sheet is not None and not sheets:
        raise InputError(f'there is no sheet="{reading.sheet}". The sheets are {some(names, 12)}.')
    return [
        Grid(tidy_rows(rows), sheet=name, hides_errors=data.startswith(_XLS))
        for name, rows in sheets.items()
    ]
