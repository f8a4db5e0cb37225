"""From paths to snapshots and weights."""

import glob
import os
import re
import warnings
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse

from .._checks import Array, count
from ._formats import find_variable
from ._snapshots import Snapshots
from ._variables import FileError

PathLike = str | os.PathLike[str]


class ReadWarning(UserWarning):
    """Something in a file was skipped or assumed."""


def load_snapshots(
    path: PathLike | Iterable[PathLike], variable: str | None = None, snapshot_axis: int = 1
) -> Array:
    """Read snapshots as the columns of an (m, s) array, in the precision they were stored in.

    Parameters
    ----------
    path
        A .npy (memory-mapped), .npz, .mat, HDF5, Matrix Market or delimited text file. Or several
        files, as a list, a folder or a pattern: each is one snapshot, in natural order.
    variable
        The array to take where a file has several matrices, or the column of a text file.
    snapshot_axis
        The axis that counts the snapshots: 1 for columns, 0 for rows, −1 for the last. Any other
        axes are flattened, with the last index running fastest.

    A skipped header, and anything else that was assumed, is reported as a `ReadWarning`.
    """
    data = open_snapshots(path, variable, snapshot_axis)
    _report(data.notes)
    return data.whole()


def open_snapshots(
    path: PathLike | Iterable[PathLike], variable: str | None = None, snapshot_axis: int = 1
) -> Snapshots:
    """As `load_snapshots`, but .npy, HDF5 and series of files are read block by block."""
    axis = count(snapshot_axis, "snapshot_axis", least=-32)
    files = _files(path)
    if len(files) == 1:
        return Snapshots.in_variable(find_variable(files[0], _name(variable)), axis)
    first = find_variable(files[0], _name(variable))
    if first.is_matrix and first.headings:
        raise FileError(
            f"Each file is one snapshot, but {files[0]} has several columns: "
            f"name one as the variable, of {', '.join(first.headings)}."
        )

    def snapshot(file: Path) -> Array:
        found = find_variable(file, variable)
        if found.shape != first.shape:
            raise FileError(
                f"{file} holds shape {found.shape} but {files[0]} holds {first.shape}: "
                "each file must be one snapshot on the same mesh."
            )
        if found.headings != first.headings or found.name != first.name:
            raise FileError(f"{file} names its data unlike {files[0]}: give the variable to read.")
        return Snapshots.of(found.load(), str(found), 1).whole().flatten()

    # Whole numbers in names sort as one expects; in 0.5 and 0.25 the digits may mean either.
    order = f"The files were taken in order from {files[0].name} to {files[-1].name}"
    notes = first.notes
    if files != sorted(files, key=partial(_natural, digits=r"([0-9]+(?:\.[0-9]+)?)")):
        notes += (f"{order}, with 0.5 before 0.25: pad the numbers if they are decimals.",)
    shape = len(snapshot(files[0])), len(files)
    return Snapshots(
        shape,
        first.dtype,
        notes,
        lambda j: np.array([snapshot(file) for file in files[j]]).T,
    )


def load_weight(path: PathLike, variable: str | None = None) -> Any:
    """Read a weight: a sparse or dense square matrix, or a vector that is its diagonal.

    The formats and `variable` are those of `load_snapshots`. Whether the weight is positive
    definite is checked where it is used.
    """
    found = find_variable(Path(path).expanduser(), _name(variable))
    square = len(found.shape) == 2 and found.shape[0] == found.shape[1]
    if found.is_matrix and not square:
        raise FileError(
            f"{found} has shape {found.shape}, which is not square: "
            "a weight is an (m, m) matrix or its diagonal."
        )
    _report(found.notes)
    if square and found.nnz is not None:
        return scipy.sparse.csr_array(found.load())
    values = np.array(Snapshots.of(found.load(), str(found), 1).whole())
    return values if square else values.ravel()


def _files(path: PathLike | Iterable[PathLike]) -> list[Path]:
    if not isinstance(path, str | os.PathLike | list | tuple | Iterator):
        raise TypeError(f"path must be a path or a list of paths, not {type(path).__name__}.")
    files: list[Path] = []
    for item in [path] if isinstance(path, str | os.PathLike) else path:
        given = Path(item).expanduser()
        if given.is_dir():
            litter = (".", "~$", "Thumbs.db", "desktop.ini")
            files += [f for f in given.iterdir() if f.is_file() and not f.name.startswith(litter)]
        else:  # a Windows shell leaves patterns to the program
            files += ([] if given.exists() else list(map(Path, glob.glob(str(given))))) or [given]
    if not files:
        raise FileError("There are no files to read: give at least one, or a folder that has some.")
    return sorted(files, key=_natural)


def _natural(file: Path, digits: str = r"([0-9]+)") -> list[Any]:
    """A key that puts u2 before u10."""
    parts = re.split(digits, str(file).casefold())
    return [Decimal(part) if i % 2 else part for i, part in enumerate(parts)]


def _name(variable: Any) -> str | None:
    if variable is not None and not isinstance(variable, str):
        raise TypeError(f"variable must be a name, not {type(variable).__name__}.")
    return variable


def _report(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(note, ReadWarning, stacklevel=3)
