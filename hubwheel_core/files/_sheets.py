"""The child process of `workbook`. It runs as a script, and imports nothing from this package."""

import contextlib
import io
import pickle
import re
import sys
import zipfile
from typing import Any

# calamine reads these as blanks, which would pass for "no loads". Each is rewritten as text:
# (a sign that the part needs it, the cell, its replacement).
_FAULTY_CELLS = (
    (b't="e"', rb'(<(?:\w+:)?c [^<>]*)t="e"', rb'\1t="str"'),
    (
        b"</f>",
        rb'<c (r="\w+")(?: s="\d+")?(?: t="n")?><f[^<>]*>[^<>]*</f>(?:<v ?/>|<v></v>)?</c>',
        rb'<c \1 t="str"><v>(a formula never calculated)</v></c>',
    ),
    (
        b'value-type="error"',
        rb' office:value-type="\w+"(?: office:[\w-]+="[^"<>]*")* calcext:value-type="error"',
        rb' office:value-type="string"',
    ),
)


def _errors_as_text(archive: zipfile.ZipFile) -> bytes:
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as target:
        for member in archive.infolist():
            with archive.open(member) as file:
                part = file.read(member.file_size)
            for sign, cell, replacement in _FAULTY_CELLS:
                if sign in part:
                    part = re.sub(cell, replacement, part)
            target.writestr(member.filename, part)
    return copy.getvalue()


def _rows(sheet: Any) -> list[list[Any]]:
    """Return a sheet's rows, with a name that is merged down a column repeated in each."""
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if left == right and top < len(rows) and left < len(rows[top]):
            name = rows[top][left]
            if isinstance(name, str) and any(map(str.isalpha, name)):
                for row in rows[top + 1 : bottom + 1]:
                    row[left] = name
    return rows


def _read(data: bytes, wanted: str | None, most_bytes: int, most_cells: int) -> object:
    """Return the names of all sheets and the rows of those wanted, or a word for the fault."""
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > most_bytes:
                return "unpacks"
            data = _errors_as_text(archive)
    elif "EncryptedPackage".encode("utf-16-le") in data:
        return "locked"
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        return "locked"
    found = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        chosen = [sheet.name for sheet in found if sheet.visible == SheetVisibleEnum.Visible]
    else:
        chosen = [s.name for s in found if s.name.strip().casefold() == wanted.strip().casefold()]
    sheets = {}
    for name in chosen:
        sheet = book.get_sheet_by_name(name)
        bottom, right = sheet.end or (0, 0)
        most_cells -= (bottom + 1) * (right + 1)
        if most_cells < 0:
            return "sprawls"
        sheets[name] = _rows(sheet)
    return [sheet.name for sheet in found], sheets


def _main() -> None:
    sys.path[:], *request, memory = pickle.load(sys.stdin.buffer)
    if sys.platform != "win32":
        import resource

        for limit, size in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, memory)):
            with contextlib.suppress(ValueError, OSError):  # A tighter limit may be in force.
                resource.setrlimit(limit, (size, size))
    pickle.dump(_read(*request), sys.stdout.buffer)


if __name__ == "__main__":
    _main()
