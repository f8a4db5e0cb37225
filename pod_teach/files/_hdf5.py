"""HDF5 files, and MATLAB's version 7.3, which is HDF5 with every array transposed."""

from functools import partial
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import scipy.sparse

from .._checks import Array
from ._variables import Variable


def hdf5_variables(file: Path, matlab: bool) -> list[Variable]:
    """Every numeric dataset, under its nested name."""
    found: list[Variable] = []
    sparse_groups: list[str] = []

    def visit(name: str, item: Any) -> None:
        if name.startswith(("#refs#", "#subsystem#", *sparse_groups)):
            return
        if "MATLAB_sparse" in item.attrs:
            sparse_groups.append(f"{name}/")
            shape = int(item.attrs["MATLAB_sparse"]), len(item["jc"]) - 1
            dtype = _dtype(item["data"].dtype) if "data" in item else None
            read, nnz = partial(_sparse, file, name, shape), len(item.get("ir", ()))
            found.append(Variable(file, name, shape, dtype or np.dtype(float), read, nnz=nnz))
        elif _is_numeric(item) and (dtype := _dtype(item.dtype)) is not None:
            transposed = matlab or "MATLAB_class" in item.attrs
            part = partial(_part, file, name, transposed)
            shape = item.shape[::-1] if transposed else item.shape
            found.append(Variable(file, name, shape, dtype, partial(part, ()), part))

    with h5py.File(file, "r") as root:
        root.visititems(visit)
    return found


def _is_numeric(item: Any) -> bool:
    """MATLAB stores text, objects and the shapes of empty arrays as integers."""
    if not isinstance(item, h5py.Dataset) or item.shape is None:
        return False
    disguised = "MATLAB_empty" in item.attrs or "MATLAB_object_decode" in item.attrs
    return not disguised and item.attrs.get("MATLAB_class") not in (b"char", "char")


def _dtype(stored: np.dtype) -> np.dtype | None:
    if stored.names == ("real", "imag"):
        return np.result_type(stored["real"], np.complex64)
    return stored if stored.kind in "biufc" else None


def _numbers(values: Array) -> Array:
    return values["real"] + 1j * values["imag"] if values.dtype.names else values


def _part(file: Path, name: str, transposed: bool, index: tuple[slice, ...]) -> Array:
    with h5py.File(file, "r") as root:
        values = _numbers(np.asarray(root[name][index[::-1] if transposed else index]))
    return values.T if transposed else values


def _sparse(file: Path, name: str, shape: tuple[int, int]) -> Any:
    with h5py.File(file, "r") as root:
        group = root[name]
        if "data" not in group:
            return scipy.sparse.csc_array(shape)
        rows, starts = (group[key][()].astype(np.int64) for key in ("ir", "jc"))
        return scipy.sparse.csc_array((_numbers(group["data"][()]), rows, starts), shape)
