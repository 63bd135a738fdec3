"""The first step: from a file or a DataFrame to grids of tidy text."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any

from ..model.errors import InputError
from ..model.limits import check_size
from . import limits
from .cells import Grid, Row, filled, is_number, quoted, tidy, tidy_rows
from .options import Reading

SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}

_USUAL = "\t;|, "
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTES = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
_SAMPLE = 200_000
_NOT_A_TABLE = "Save it as CSV, TSV, xlsx, xls or ods."


def read_bytes(path: Path) -> bytes:
    """Return what a file holds, if it is not too large."""
    try:
        if path.is_dir():
            raise InputError("this is a folder. Name a file in it.")
        check_size("its bytes", path.stat().st_size, limits.MAX_FILE_BYTES, limits.ADVICE)
        with path.open("rb") as file:
            data = file.read(limits.MAX_FILE_BYTES + 1)  # A pipe has no size to ask for.
        check_size("its bytes", len(data), limits.MAX_FILE_BYTES, limits.ADVICE)
    except FileNotFoundError:
        raise InputError("there is no such file.") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"it cannot be read: {getattr(error, 'strerror', error)}.") from None
    return data


def decode_text(data: bytes, reading: Reading) -> str:
    """Return a file's text, with every line ended by a line feed."""
    encoding = reading.encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f'encoding="{encoding}" is unknown. Try encoding="cp1252".') from None
    except UnicodeError as error:
        if encoding:
            row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(
                f'row {row} is not {encoding} text. Name its encoding, as in encoding="cp1252".'
            ) from None
        text = _legacy_text(data, reading)
    _check_text(text[:_SAMPLE])
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    check_size("the rows", text.count("\n"), limits.MAX_ROWS, limits.ADVICE)
    return text


def split_text(text: str, reading: Reading) -> Grid:
    """Split text into cells at its separator."""
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text, re.IGNORECASE):
        text = text[declared.end() :]
    separator = reading.separator or (declared[1] if declared else _separator(text[:_SAMPLE]))
    mark = separator
    if separator == " " and _is_aligned(text):
        text, mark = re.sub(r"(?<=\S)  +(?=\S)", "\t", text), "\t"
    elif separator == " ":
        text = re.sub(r"[ \t]{2,}|\t", " ", text)
    limits.check_table(0, 0, text.count(mark) + text.count("\n"))
    return Grid(tidy_rows(_records(text, mark)), separator=separator)


def _is_aligned(text: str) -> bool:
    """Tell whether wide gaps part all the columns, so that "New York" is one cell."""
    gaps = {
        len(re.findall(r"\S  +(?=\S)", line))
        for line in text[:_SAMPLE].split("\n")[:200]
        if line.strip()
    }
    return len(gaps) == 1 and min(gaps) > 1 and not re.search(r"[\d-] [\d-]|\t", text)


def frame_grid(frame: Any, reading: Reading) -> Grid:
    """Lay out a DataFrame as it would be saved, without labels that only count rows or columns."""
    frame = frame.to_frame() if frame.ndim == 1 else frame
    limits.check_table(len(frame), len(frame.columns), frame.size)
    index, columns = frame.index, frame.columns.get_level_values(-1)
    header = [re.sub(r"^Unnamed: \d+$", "", tidy(label)) for label in columns]
    labels = [*filter(None, index.names), *columns]
    if len(labels) == 3 and labels[2] == 0 and isinstance(labels[1], str) and not reading.columns:
        header[-1] = "count"  # groupby(...).size() leaves its column unnamed.
    counting = [str(k) for k in range(len(header))]
    has_header = header != counting or columns.name is not None or bool(reading.columns)
    cells = [_series_cells(frame.iloc[:, k]) for k in range(len(header))]
    if (
        any(index.names)
        or index.dtype.kind not in "iu"
        or (has_header and (columns.dtype.kind in "iu" or (len(header) < 3 and 0 not in index)))
    ):
        corner = [tidy(name) for name in index.names]
        if columns.name is not None and index.nlevels == 1:
            corner = [f"{corner[0] or 'rows'} / {columns.name}"]
        header = corner + header
        cells = [_series_cells(index.get_level_values(k)) for k in range(index.nlevels)] + cells
    return Grid(tidy_rows(chain([header] * has_header, zip(*cells, strict=True))))


def _series_cells(series: Any) -> list[object]:
    array = series.to_numpy()
    if array.dtype.kind == "f" and array.dtype.itemsize < 8:
        array = array.astype(str).astype(float)  # Widened directly, 0.1 would be 0.10000000149.
    else:
        array = series.to_numpy(dtype=object)
    return [
        None if missing else value if value.__hash__ else str(value)
        for value, missing in zip(array.tolist(), series.isna().tolist(), strict=True)
    ]


def _marked_encoding(data: bytes) -> str | None:
    """Recognise a byte-order mark, or the zero bytes of UTF-16 that lacks one."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if 4 * max(even, odd) > len(data[:2000]) and 10 * min(even, odd) < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _legacy_text(data: bytes, reading: Reading) -> str:
    """Decode what is not UTF-8. Lone accents are Western; detectors fail on so little."""
    _check_text(data[:_SAMPLE].decode("latin-1"))
    text, encoding = data.decode("utf-8", "surrogateescape"), "cp1252"
    if re.search(rb"[\x80-\xff]{4}", data) and re.search("[\udc80-\udcff]{3}", text):
        from charset_normalizer import from_bytes

        lines = islice((line for line in io.BytesIO(data) if not line.isascii()), 1000)
        guess = from_bytes(b"".join(lines)[:_SAMPLE]).best()
        encoding = guess.encoding if guess else "utf-8"
        try:
            text = data.decode(encoding)
        except UnicodeError:
            raise InputError('its encoding is unclear. Name it, as in encoding="cp1251".') from None
        odd = re.search(r"[^\x00-\x7f]", text)
    else:
        odd = re.search("[\udc80-\udcff]", text)
        text = text.translate(_STRAY_BYTES)
        if "\ufffd" in text:
            raise InputError('its encoding is unclear. Name it, as in encoding="cp1250".')
    place = odd.start() if odd else 0
    before, after = text[max(place - 20, 0) : place], text[place : place + 20]
    word = re.split(r'[,;\t\r\n"]', before)[-1] + re.split(r'[,;\t\r\n"]', after)[0]
    reading.note(
        f'The file is not UTF-8: took encoding="{encoding}", which gives {quoted(word.strip())}.'
    )
    return text


def _check_text(sample: str) -> None:
    controls = len(re.findall(r"[\x01-\x08\x0e-\x19\x1c-\x1f]", sample))
    if 50 * controls > len(sample) or 2 * sample.count("\0") > len(sample) or sample[:5] == "%PDF-":
        raise InputError(f"this is neither text nor a workbook. {_NOT_A_TABLE}")
    if re.match(r'\s*(<(\?xml|!doctype|html|table)|\[?\s*\{\s*"|\[\s*\[)', sample[:500], re.I):
        raise InputError(f"this is HTML, XML or JSON, whatever its name says. {_NOT_A_TABLE}")


def _separator(sample: str) -> str:
    """Let each line vote for the separator that makes it look most like data.

    Commas and spaces also occur inside cells, so they lose ties.
    """
    votes: Counter[str] = Counter()
    for line in islice(filter(str.strip, sample.split("\n")), 200):
        rows = tidy_rows(next(_reader([line[:2000]], mark)) for mark in _USUAL)
        scores = [_likeness(row) for row in rows]
        if any(scores[:-1]):
            scores[-1] = 0
        votes[_USUAL[scores.index(max(scores))]] += max(scores)
    return max(_USUAL, key=lambda mark: votes[mark] * (1 if mark == " " else 3))


def _likeness(row: Row) -> int:
    if filled(row) < 2:
        return int(len(row) > 1)
    return (4 if len(row) > 2 else 2) * (2 if any(map(is_number, row)) else 1)


def _reader(lines: Any, separator: str) -> Any:
    if separator == " ":
        lines = (line.strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    count, line = 0, 0
    reader = _reader((found[0] for found in re.finditer(r".*\n|.+", text)), separator)
    try:
        for count, record in enumerate(reader, 1):
            if len(record) > limits.MAX_COLUMNS:
                limits.check_table(count, len(record), 0)
            if reader.line_num > line + 1 and any(_hides_rows(cell, separator) for cell in record):
                raise InputError(f"row {count} opens a quotation mark that it does not close.")
            line = reader.line_num
            yield record
    except csv.Error:
        raise InputError(
            f"row {count + 1} has a cell that is too long, or a quotation mark that is not closed."
        ) from None


def _hides_rows(cell: str, separator: str) -> bool:
    """Tell a quoted cell that has swallowed rows from one that merely has a line break."""
    rows = tidy_rows(line.split(separator) for line in cell.split("\n"))
    return len(rows) > 1 and any(len(row) > 2 and any(map(is_number, row)) for row in rows)
