"""Faster products with a weight that has only a few diagonals, as those of 1-D meshes do."""

import numpy as np
import scipy.sparse

from .._support.checks import Array
from .._support.linalg import RUN, pairwise_sum


def in_bands(M: object) -> scipy.sparse.dia_array | None:
    """A large sparse M in diagonal storage, which multiplies faster, if that wastes little room."""
    if not isinstance(M, scipy.sparse.csr_array) or M.shape[0] < 2000:
        return None
    entries = M.tocoo()
    bands = np.count_nonzero(np.bincount(entries.col - entries.row + M.shape[0]))
    return entries.todia() if bands <= 50 and bands * M.shape[0] <= 2 * M.nnz else None


def gram(M: scipy.sparse.dia_array, X: Array) -> Array:
    """X* M X from M's upper half, a run of rows at a time, so that M X never leaves the cache."""
    half, bands = M.diagonal() / 2, {d: M.diagonal(d) for d in M.offsets if d > 0}
    parts = []
    for i in range(0, len(X), RUN):
        rows = X[i : i + RUN]
        upper = half[i : i + RUN, None] * rows
        for d, band in bands.items():
            later = X[i + d : i + d + RUN]
            upper[: len(later)] += band[i : i + RUN, None] * later
        parts.append(rows.conj().T @ upper)
    total = pairwise_sum(np.array(parts))
    return total + total.conj().T
