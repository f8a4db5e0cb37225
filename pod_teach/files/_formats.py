"""Tell a file's format from its first bytes, since names mislead, and list what it holds."""

import io
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io

from ._numpy import npy_variables, npz_variables
from ._table import table_variable
from ._text import read_lines
from ._variables import FileError, Variable, choose, reading

_HDF5 = b"\x89HDF\r\n\x1a\n"


def find_variable(file: Path, name: str | None) -> Variable:
    """The array in `file` that `name` stands for. In delimited text it names a column."""
    if not file.is_file():
        raise FileNotFoundError(f"There is no file {file}: check its name and the current folder.")
    with file.open("rb") as stream:
        start = stream.read(4104)
    with reading(file):
        if start.startswith(b"\x93NUMPY"):
            variables = npy_variables(file)
        elif start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            variables = npz_variables(file)
        elif any(start.startswith(_HDF5, offset) for offset in (0, 512, 1024, 2048, 4096)):
            from ._hdf5 import hdf5_variables  # h5py is slow to import

            variables = hdf5_variables(file, matlab=start.startswith(b"MATLAB"))
        elif start.startswith(b"MATLAB 5") or (
            file.suffix.lower() == ".mat" and b"\0" in start[:4]
        ):
            variables = _matlab_variables(file)
        elif b"%%matrixmarket" in start[:40].replace(b"\0", b"").lower():
            variables = [_matrix_market_variable(file)]
        elif start[:1] == b"\x80" and start[1:2] in b"\x02\x03\x04\x05":
            raise FileError(f"{file} is a pickle, which is never loaded: save it with numpy.save.")
        else:
            return table_variable(file, name)
    variable = choose(file, variables, name)
    variable.require_plausible()
    return variable


def _matlab_variables(file: Path) -> list[Variable]:
    def read(name: str) -> Any:
        return scipy.io.loadmat(file, variable_names=[name], appendmat=False, spmatrix=False)[name]

    numeric = ("double", "single", "int", "uint", "logical", "sparse")
    return [
        # The listing tells neither whether an array is complex nor how full a sparse one is.
        Variable(file, name, shape, np.dtype(float), partial(read, name), nnz=nnz)
        for name, shape, kind in scipy.io.whosmat(file, appendmat=False)
        if kind.startswith(numeric) and not name.startswith("__")
        for nnz in [0 if kind == "sparse" else None]
    ]


def _matrix_market_variable(file: Path) -> Variable:
    text = "\n".join([*read_lines(file)[0], ""]).encode()
    rows, columns, entries, layout, field, _ = scipy.io.mminfo(io.BytesIO(text))
    dtype = np.dtype(complex if field == "complex" else float)
    nnz = entries if layout == "coordinate" else None
    read = partial(scipy.io.mmread, io.BytesIO(text), spmatrix=False)
    return Variable(file, "", (rows, columns), dtype, read, nnz=nnz)
