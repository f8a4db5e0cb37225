"""Text files as they are really saved: their encodings, line ends and ways to spell a number."""

import codecs
import re
from pathlib import Path

from .._support.checks import require_memory
from ._variables import FileError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SPELLINGS = str.maketrans({"D": "e", "d": "e", ",": ".", "−": "-", "i": "j", "_": "?"})
#: Fortran leaves the letter out of an exponent with three digits: 1.5-120.
_BARE_EXPONENT = re.compile(r"(\.\d+)([+-]\d{3})$")


def read_lines(file: Path) -> tuple[list[str], list[str]]:
    """The lines of a text file, and notes on anything that had to be assumed."""
    require_memory(12 * file.stat().st_size, f"Reading {file} as text", "convert it to .npy")
    data, notes = file.read_bytes(), []
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")  # digits are the same in every code page
        notes.append("It is not UTF-8, so its names were read as Windows-1252.")
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if re.search(r"[\x00-\x08\x0e-\x1f]", text):
        raise FileError(
            f"{file} is in no format known here: "
            "save it as .npy, .npz, .mat, HDF5, Matrix Market or delimited text."
        )
    return re.split(r"\r*\n|\r", text), notes


def number(cell: str) -> float | complex | None:
    """The number in a cell, if any. It may have a decimal comma or Fortran's D."""
    try:
        if "_" not in cell:  # Python would take 1_0 for 10
            return float(cell)
    except ValueError:
        pass
    text = _BARE_EXPONENT.sub(r"\1e\2", cell.translate(_SPELLINGS))
    try:  # a lone j is a heading, and (2.5) is an accountant's −2.5, not a complex number
        return complex(text) if re.search(r"[\d.]j", text) else float(text)
    except ValueError:
        return None
