"""Snapshots that stay in their files until a block of them is asked for."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse

from .._checks import Array, require_memory
from ._variables import FileError, Variable, reading


@dataclass(frozen=True)
class Snapshots:
    """An (m, s) array that is read on demand: `data[:, i:j]`. `incremental_pod` takes one."""

    shape: tuple[int, int]
    dtype: np.dtype
    #: What the reader skipped or assumed.
    notes: tuple[str, ...]
    _columns: Callable[[slice], Array]
    _whole: Callable[[], Array] | None = None

    @classmethod
    def of(cls, array: Any, name: str, axis: int, notes: Sequence[str] = ()) -> "Snapshots":
        """An array in memory, dense or sparse, whose snapshots lie along `axis`."""
        shape, axis, flattened = _layout(array.shape, name, axis)
        if scipy.sparse.issparse(array):
            array = scipy.sparse.csc_array(array if axis == 1 else array.T)
            return cls(shape, array.dtype, tuple(notes), lambda j: array[:, j].toarray())
        U = _as_columns(array, axis)
        return cls(shape, U.dtype, (*notes, *flattened), lambda j: U[:, j])

    @classmethod
    def in_variable(cls, variable: Variable, axis: int) -> "Snapshots":
        """The snapshots along one axis of a variable."""
        part = variable.part
        if part is None:
            return cls.of(variable.load(), str(variable), axis, variable.notes)
        shape, axis, notes = _layout(variable.shape, str(variable), axis)

        def columns(j: slice) -> Array:
            index = tuple(j if i == axis else slice(None) for i in range(len(variable.shape)))
            with reading(variable.file):
                return _as_columns(part(index), axis)

        def whole() -> Array:
            if variable.name or len(variable.shape) > 2:  # anything but a plain memory map
                return _as_columns(variable.load(), axis)
            return _as_columns(variable.read(), axis)

        return cls(shape, variable.dtype, notes, columns, whole)

    def __getitem__(self, index: tuple[slice, slice]) -> Array:
        rows, j = index
        size = self.shape[0] * len(range(self.shape[1])[j]) * self.dtype.itemsize
        require_memory(
            size, f"Reading from {self}", "take fewer at once, as pod-teach compress does"
        )
        return self._columns(j)[rows]

    def whole(self) -> Array:
        """All the snapshots as one array, which for a .npy file is a read-only memory map."""
        return self[:, :] if self._whole is None else self._whole()

    def __str__(self) -> str:
        m, s = self.shape
        return f"{s} snapshot{'s' * (s != 1)} of length {m}"


def _layout(
    shape: tuple[int, ...], name: str, axis: int
) -> tuple[tuple[int, int], int, tuple[str, ...]]:
    """(m, s), the snapshot axis counted from 0, and a note if axes get flattened."""
    if not shape or 0 in shape:
        raise FileError(f"{name} has shape {shape}, so no snapshots: choose another array.")
    axes = max(len(shape), 2)  # a vector is one column
    if not -axes <= axis < axes:
        raise FileError(f"{name} has shape {shape}: the snapshot axis must be below {axes}.")
    axis %= axes
    s = (*shape, 1)[axis]
    note = (
        f"{name} has shape {shape}: its snapshots were taken along axis {axis}, and the other "
        "axes were flattened with the last index running fastest."
    )
    return (math.prod(shape) // s, s), axis, (note,) * (len(shape) > 2)


def _as_columns(array: Array, axis: int) -> Array:
    moved = np.moveaxis(array[:, None] if array.ndim == 1 else array, axis, -1)
    return moved.reshape(-1, moved.shape[-1])
