"""What `incremental_pod` accepts as snapshots."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Protocol, TypeAlias, runtime_checkable

import scipy.sparse
from numpy.typing import ArrayLike

from ..weight import WeightLike


@runtime_checkable
class Sliceable(Protocol):
    """An array, in memory or not, that hands over some of its columns."""

    @property
    def shape(self) -> tuple[int, ...]: ...
    def __getitem__(self, index: tuple[slice, slice], /) -> ArrayLike: ...


#: The columns of an array, or the items of an iterable: snapshots (m,) or blocks (m, b).
SnapshotSource: TypeAlias = Sliceable | Iterable[ArrayLike]


def admit(
    snapshots: SnapshotSource, weight: WeightLike, frames: bool
) -> tuple[SnapshotSource, WeightLike]:
    """The snapshots as something to slice or iterate over, and the weight that goes with them.

    An array with labels or missing points becomes a `files.Snapshots`, and the weight is fitted
    to it. With `frames`, the first axis counts the snapshots unless another is marked as time.
    """
    _refuse_containers(snapshots)
    if not hasattr(snapshots, "shape"):
        return snapshots, weight
    from ..files._admit import admitted  # on demand, since files/ is built on top of this

    snapshots, weight, notices = admitted(snapshots, weight, frames)
    for notice in notices:
        warnings.warn(notice, stacklevel=4)
    return snapshots, weight


def _refuse_containers(snapshots: object) -> None:
    kind = type(snapshots).__name__
    if scipy.sparse.issparse(snapshots) or isinstance(snapshots, str | bytes | os.PathLike):
        raise TypeError(
            f"snapshots must be a dense array or an iterable of them, not {kind}: "
            "use load_snapshots for a file, .toarray() if sparse."
        )
    if isinstance(snapshots, dict) and hasattr(snapshots, "y") and hasattr(snapshots, "t"):
        raise TypeError("This is the result of solve_ivp: pass its .y, which holds the snapshots.")
    # Ask the class: an array with labels answers for any name, and not always with AttributeError.
    holder = next((x for x in ("data_vars", "variables") if hasattr(type(snapshots), x)), None)
    members = getattr(snapshots, holder) if holder else snapshots
    if isinstance(members, Mapping):
        library = type(snapshots).__module__.partition(".")[0]
        what = {"h5py": "an HDF5 group", "xarray": f"an xarray {kind}"}.get(library, f"a {kind}")
        names = [repr(name) for name in list(members)[:20]] or ["name"]
        raise TypeError(
            f"This is {what}, which holds arrays by name: pass one, such as data[{names[0]}], of "
            f"{', '.join(names)}. load_snapshots reads a file with a dataset for each step."
        )
