"""An array on its way into `incremental_pod`."""

from typing import Any

import numpy as np

from ..weight import WeightLike
from ._grid import Gridded
from ._objects import is_a, object_variables
from ._snapshots import LEFT_OUT, Snapshots, stacked
from ._variables import ReadWarning

_LABELLED = (
    ("xarray", "DataArray"),
    ("pandas", "DataFrame"),
    ("netCDF4", "Variable"),
    ("h5py", "Dataset"),
    ("dask.array", "Array"),
)


def admitted(data: Any, weight: WeightLike, frames: bool) -> tuple[Any, Any, list[ReadWarning]]:
    """The data as `Snapshots` if it needs to be, the weight that fits it, and what to tell."""
    notes: list[str] = []
    if isinstance(data, Snapshots):
        notes = [note for note in data.notes if note.startswith(LEFT_OUT)]
    elif isinstance(data, Gridded) and data.grid is not None:
        U = np.asarray(data)
        data = Snapshots(U.shape, U.dtype, (), lambda j: U[:, j], None, data.grid)
    elif any(is_a(data, *kind) for kind in _LABELLED) or _has_gaps(data, frames):
        (variable,) = object_variables(data, [], None, keep_all=False)
        if len(variable.shape) > 2 and not (frames or variable.dims or variable.steps):
            raise ValueError(
                f"snapshots must have shape (m,) or (m, s), not {variable.shape}: flatten each "
                "snapshot into one column, or pass frames=True if the first axis counts them."
            )
        data = stacked([variable], (variable.time_axis or 0) if frames else None, False)
        notes = [note for note in data.notes if note.startswith(LEFT_OUT) or not frames]
    else:
        return data, weight, []
    weight, on_weight = data._layout.fit(weight)
    return data, weight, [ReadWarning(note) for note in notes + on_weight]


def _has_gaps(data: object, frames: bool) -> bool:
    """Whether it is a NumPy array with a mask, or with NaN in its first snapshot."""
    if not isinstance(data, np.ndarray) or data.ndim < 2 or not data.size:
        return False
    if np.ma.is_masked(data):
        return True
    return data.dtype.kind in "fc" and bool(np.isnan(data[0] if frames else data[:, 0]).any())
