"""Delimited text. What is skipped is reported, and what could mean two things is refused."""

import csv
import math
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ._text import number, read_lines
from ._variables import FileError, Variable

_COMMENT = re.compile(r"\s*\"?(#(?![A-Z/0]+[!?A]?(?:[,;\t]|$))|%|!|//)")  # but not #N/A or #DIV/0!
_DECLARED = re.compile(r"\"?sep=(.)\"?[,;\t]*", re.IGNORECASE)
_DECIMAL_COMMA = r"[+\-−]?\d+(,\d+)?([eEdD][+\-−]?\d+)?"
_GROUPED = r"[+\-−]?[1-9]\d{0,2},\d{3}"


@dataclass(frozen=True)
class _Row:
    line: int
    cells: list[str]


def table_variable(file: Path, column: str | None) -> Variable:
    """The whole table, or the column with the heading `column`."""
    lines, notes = read_lines(file)
    content = {n: line for n, line in enumerate(lines, 1) if line.strip(" \t,;|\"'\xa0")}
    comments = {n: content.pop(n) for n in list(content) if _COMMENT.match(content[n])}
    content = {n: re.sub(r"\s+#\s.*", "", line) for n, line in content.items()}
    first = min(content, default=0)
    if declared := _DECLARED.fullmatch(content.get(first, "")):
        del content[first]
    delimiter = declared[1] if declared else _delimiter(file, content)
    rows = [_Row(n, _split(line, delimiter)) for n, line in content.items()]
    start = next((i for i, row in enumerate(rows) if _is_data(row, rows[-1])), None)
    if start is None:
        raise FileError(f"{file} holds no row of numbers: check that it is the right file.")
    above, rows = rows[:start], rows[start:]
    if above:
        skipped = ", ".join(f"line {row.line} ({_short(content[row.line])})" for row in above[:5])
        notes.append(f"Skipped as title or header: {skipped}{' and more' * (len(above) > 5)}.")
    remarks = [_Row(n, _split(text.lstrip(" #%!/"), delimiter)) for n, text in comments.items()]
    headers = [row for row in [*remarks, *above] if row.line < rows[0].line]
    names, used = _columns(file, rows, headers)
    if column is None and len(used) < len(rows[0].cells):
        notes.append("Empty columns at the edge of the table were left out.")
    if column is not None:
        used = [_named(file, names, column)]
    _require_one_decimal_mark(file, rows, used, delimiter)
    table = np.array([[_cell(file, row, i) for i in used] for row in rows])
    if not above and _counts_columns(rows):
        notes.append(
            f"Line {rows[0].line} was read as data, but it counts the columns: "
            "if it is a header, put # before it."
        )
    notes = [f"{file.name}: {note}" for note in notes]
    headings = tuple(names[i] for i in used) if names else ()
    return Variable(
        file,
        column or "",
        table.shape,
        table.dtype,
        lambda: table,
        None,
        None,
        tuple(notes),
        headings,
    )


def _delimiter(file: Path, content: dict[int, str]) -> str | None:
    """The separator of the lines that look like data. None stands for any run of spaces."""
    numeric = {
        n: re.sub(r'"[^"]*"', "0", line).strip()
        for n, line in content.items()
        if sum(map(str.isdigit, line)) > sum(map(str.isalpha, line))
    }
    lines = list((numeric or content).values())[-200:]
    for mark in (";", "|", "\t"):
        commas = mark == "\t" and any(re.search(r",\s|\s,", line) for line in lines)
        if 2 * sum(mark in line for line in lines) > len(lines) and not commas:
            return mark
    if not any("," in line for line in lines[len(lines) // 2 :] or lines):
        return None
    if not all(re.fullmatch(_DECIMAL_COMMA, x) for line in lines for x in line.split()):
        return ","
    if any(len(line.split()) > 1 for line in lines):
        return None
    if any("," in line for n, line in content.items() if n not in numeric and numeric):
        return ","  # the header has two columns too
    n = next(n for n, line in content.items() if "," in line)
    raise FileError(
        f"{file} is ambiguous: {_short(content[n])} on line {n} could be two whole numbers or one "
        "with a decimal comma; add a first line sep=, for two columns, or sep=; for one."
    )


def _split(line: str, delimiter: str | None) -> list[str]:
    if delimiter in (None, " "):
        return [a or b for a, b in re.findall(r'"([^"]*)"|(\S+)', line)] or [""]
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) or [""]
    return [cell.strip() for cell in cells]


def _is_data(row: _Row, last: _Row) -> bool:
    """A row of numbers, even with a few bad cells: those get an error, and are not skipped."""
    cells = [cell for cell in row.cells if cell]
    numbers = sum(number(cell) is not None for cell in cells)
    if len(cells) == 1 and re.match(r"[+\-−]?\.?\d\S*$", cells[0]) and len(last.cells) == 1:
        return True
    as_wide = len(row.cells) == len(last.cells)
    return numbers > 0 and (numbers == len(cells) or (as_wide and 2 * numbers >= len(cells)))


def _columns(file: Path, rows: list[_Row], headers: list[_Row]) -> tuple[list[str], list[int]]:
    """The headings, if there are any, and the columns between the table's empty margins."""
    filled = sorted({i for row in rows for i, cell in enumerate(row.cells) if cell})
    first, width = filled[0], filled[-1] + 1
    names: list[str] = []
    for header in sorted(headers, key=lambda row: -row.line):
        named = [i for i, cell in enumerate(header.cells) if cell]
        if named and width <= named[-1] + 1 <= len(rows[0].cells):
            names, first, width = header.cells, min(first, named[0]), named[-1] + 1
            break
    for row in rows:
        if len(row.cells) < width:
            raise FileError(
                f"{file}, line {row.line}, column {len(row.cells) + 1}: this line has "
                f"{len(row.cells)} cell(s) and others have {width}; mend it, or put # before it."
            )
    return names, list(range(first, width))


def _named(file: Path, names: list[str], column: str) -> int:
    plain = [unicodedata.normalize("NFC", name) for name in names]
    wanted = unicodedata.normalize("NFC", column)
    if plain.count(wanted) == 1:
        return plain.index(wanted)
    if not names:
        raise FileError(f"{file} has no header, so no column {column!r}: leave the variable out.")
    how_many = "several columns" if wanted in plain else "no column"
    raise FileError(f"{file} has {how_many} called {column!r}: its columns are {', '.join(names)}.")


def _require_one_decimal_mark(
    file: Path, rows: list[_Row], used: list[int], delimiter: str | None
) -> None:
    """Refuse a table in which a comma or a point might separate thousands."""
    commas = [(row, i) for row in rows for i in used if "," in row.cells[i]]
    if not commas:
        return
    row, i = commas[0]
    if any("." in other.cells[j] for other in rows for j in used):
        problem = "has a comma, but other cells have a point"
    elif delimiter != ";" and all(re.fullmatch(_GROUPED, r.cells[j]) for r, j in commas):
        problem = "could have a decimal comma or a separator of thousands"
    else:
        return
    raise FileError(
        f"{file} is ambiguous at line {row.line}, column {i + 1}: {row.cells[i]!r} {problem}; "
        "save it with decimal points and no separators of thousands."
    )


def _cell(file: Path, row: _Row, i: int) -> float | complex:
    value = number(row.cells[i])
    if value is not None and math.isfinite(abs(value)):
        return value
    problem = (
        f"{_short(row.cells[i])} is not a finite number" if row.cells[i] else "the cell is empty"
    )
    raise FileError(
        f"{file}, line {row.line}, column {i + 1}: {problem}; "
        "mend it, or put # before a line that is not data."
    )


def _counts_columns(rows: list[_Row]) -> bool:
    """Whether the first row is 0, 1, 2, … above other kinds of numbers, as pandas writes it."""
    n = len(rows[0].cells)
    counts = rows[0].cells in ([str(i + base) for i in range(n)] for base in (0, 1))
    return counts and n > 1 and len(rows) > 1 and not all(map(str.isdigit, rows[1].cells))


def _short(text: str) -> str:
    return repr(text.strip() if len(text) <= 50 else f"{text[:49]}…")
