"""A POD in one call: choose the tolerances so that the error bound meets a target."""

import math
from collections.abc import Iterator
from typing import Any

from .. import _checks
from .._checks import Array
from ..weight import as_weight
from ._blocks import blocks, is_array
from ._door import admit
from ._pod import IncrementalPOD


def incremental_pod(
    snapshots: Any,
    weight: Any = None,
    *,
    target_error: float | None = None,
    relative: bool = False,
    max_rank: int | None = None,
    keep_right_vectors: bool = True,
    block_size: int = 32,
    progress: bool = False,
) -> IncrementalPOD:
    """The POD of `snapshots`, read once, with `error_bound <= target_error` and few modes.

    Block n is added with both tolerances at target/(50 √n). The sharp bound on all those cuts
    stays under a quarter of the target for 10¹⁵ blocks, so the length of the stream need not be
    known. One truncation at the end spends the rest.

    Parameters
    ----------
    snapshots
        An (m, s) array, memory map or HDF5 dataset, whose columns are the snapshots; or an
        iterable, such as a list or a generator, whose items are snapshots (m,) or blocks (m, b).
    weight
        M, as for `IncrementalPOD`.
    target_error
        The most that ‖U − Ũ‖ may be. None keeps everything above round-off. If `max_rank` or
        round-off puts it out of reach, there is a `TargetWarning` and the bound is still true.
    relative
        Whether the target is a fraction of the largest singular value.
    max_rank
        The most modes to return. Up to 2 max_rank + 10 are held on the way, for accuracy.
    keep_right_vectors
        Whether to keep W.
    block_size
        How many snapshots go into one update.
    progress
        Whether to show a progress bar on standard error.

    Examples
    --------
    >>> import numpy as np
    >>> U = np.vander(np.linspace(0, 1, 50), 20)
    >>> pod = incremental_pod(U, target_error=1e-6)
    >>> bool(np.linalg.norm(U - pod.reconstruct(), 2) <= pod.error_bound <= 1e-6)
    True
    """
    if target_error is not None:
        target_error = _checks.tolerance(target_error, "target_error")
    held = None if max_rank is None else 2 * _checks.count(max_rank, "max_rank") + 10
    snapshots, weight = admit(snapshots, weight)
    M = as_weight(weight)
    pod = IncrementalPOD(M, max_rank=held, keep_right_vectors=keep_right_vectors)
    stream = blocks(snapshots, _checks.count(block_size, "block_size"), M.size)
    if progress:
        total = snapshots.shape[1] if is_array(snapshots) and len(snapshots.shape) == 2 else None
        stream = _with_progress(stream, total)

    def target() -> float:
        # The computed σ₁ never exceeds the final true one, so a relative target errs low.
        scale = pod.singular_values.max(initial=0.0) if relative else 1.0
        return float((target_error or 0.0) * scale)

    for n, block in enumerate(stream, start=1):
        pod.tol = target() / (50 * math.sqrt(n))
        pod.update(block)
    if pod.n_snapshots == 0:
        raise ValueError("There are no snapshots: give at least one (was the iterator used up?).")
    pod.max_rank = max_rank
    pod.truncate(None if target_error is None else target(), max_rank=max_rank)
    return pod


def _with_progress(stream: Iterator[Array], total: int | None) -> Iterator[Array]:
    from tqdm import tqdm  # on request only: the mathematics needs just NumPy and SciPy

    with tqdm(total=total, unit=" snapshots", leave=False) as bar:
        for block in stream:
            yield block
            bar.update(block.shape[1])
