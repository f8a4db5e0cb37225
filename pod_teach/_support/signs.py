"""The sign of a mode, which the SVD leaves open."""

import numpy as np

from .checks import Array
from .linalg import RUN, times


def signs(B: Array, G: Array | None = None) -> Array:
    """The unit factors that make the largest entry of each column of B G real and positive.

    Entries within 0.1 % of the largest count as tied and the first one wins, so that round-off
    does not choose between the two peaks of an antisymmetric mode. B G is never held whole.
    """
    k = (B if G is None else G).shape[1]
    if k == 0:
        return np.ones(0)

    def run(i: int, columns: Array | slice = slice(None)) -> Array:
        rows = B[i * RUN : (i + 1) * RUN]
        return rows[:, columns] if G is None else times(rows, G[:, columns])

    peaks = np.array([np.abs(run(i)).max(axis=0) for i in range(-(-len(B) // RUN))])
    tied = 0.999 * peaks.max(axis=0)
    earliest = np.argmax(peaks >= tied, axis=0)
    winners = np.empty(k, B.dtype if G is None else np.result_type(B, G))
    for i in np.unique(earliest):
        columns = np.flatnonzero(earliest == i)
        V = run(i, columns)
        rows = np.argmax(np.abs(V) >= np.minimum(tied[columns], np.abs(V).max(axis=0)), axis=0)
        winners[columns] = V[rows, np.arange(len(columns))]
    return winners.conj() / np.abs(winners)
