"""Text files as they are really saved: their encodings, line ends and ways to spell a number."""

import re
from pathlib import Path

from .._support.checks import require_memory
from .._support.text import decoded
from ._variables import FileError

_SPELLINGS = str.maketrans({"D": "e", "d": "e", ",": ".", "−": "-", "i": "j", "_": "?"})
#: Fortran leaves the letter out of an exponent with three digits: 1.5-120.
_BARE_EXPONENT = re.compile(r"(\.\d+)([+-]\d{3})$")


def read_lines(file: Path) -> tuple[list[str], list[str]]:
    """The lines of a text file, and notes on anything that had to be assumed."""
    require_memory(12 * file.stat().st_size, f"Reading {file} as text", "convert it to .npy")
    (text, encoding), notes = decoded(file.read_bytes()), []
    if encoding == "cp1252":  # digits are the same in every code page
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
