"""Write named arrays for other programs to read."""

from collections.abc import Mapping
from pathlib import Path

import scipy.io
from numpy.typing import ArrayLike

from .._support.atomic import replacing

SUFFIXES = ".mat", ".h5"


def export(path: Path, arrays: Mapping[str, ArrayLike]) -> None:
    """As a MATLAB or an HDF5 file, whichever the suffix says, whole or not at all."""
    with replacing(path) as file:
        if path.suffix.lower() == ".mat":
            try:
                scipy.io.savemat(file, arrays, oned_as="column")
            except (scipy.io.matlab.MatWriteError, OverflowError):
                raise ValueError(f"The arrays are too large for {path}: use .h5.") from None
        else:
            import h5py  # slow to import

            with h5py.File(file.name, "w") as root:
                root.update(arrays)
