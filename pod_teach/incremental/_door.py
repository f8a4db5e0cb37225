"""What `incremental_pod` accepts as snapshots."""

import os
from typing import Any

import scipy.sparse


def admit(snapshots: Any, weight: Any) -> tuple[Any, Any]:
    """The snapshots as something to slice or iterate over, and the weight that goes with them."""
    if scipy.sparse.issparse(snapshots) or isinstance(snapshots, str | bytes | os.PathLike):
        raise TypeError(
            "snapshots must be a dense array or an iterable of them, not "
            f"{type(snapshots).__name__}: use load_snapshots for a file, .toarray() if sparse."
        )
    return snapshots, weight
