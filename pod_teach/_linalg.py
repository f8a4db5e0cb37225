"""Conventions that the exact and the incremental SVD share."""

import numpy as np
import scipy.linalg

from ._checks import Array

EPS = float(np.finfo(float).eps)
TINY = float(np.finfo(float).tiny)

#: Below this fraction of the data's norm, a direction cannot be told from rounding errors.
NOISE = 16 * EPS


def svd(A: Array) -> tuple[Array, Array, Array]:
    """The thin standard SVD as (V, s, W), with A = V diag(s) W*."""
    try:
        V, s, Wh = np.linalg.svd(A, full_matrices=False)
    except np.linalg.LinAlgError:  # the fast driver fails on rare inputs that the slow one takes
        V, s, Wh = scipy.linalg.svd(A, full_matrices=False, lapack_driver="gesvd")
    return V, s, Wh.conj().T


def frobenius(A: Array) -> float:
    """The Frobenius norm, also where the squares of the entries would overflow or underflow."""
    return float(scipy.linalg.norm(A.ravel("K"), check_finite=False))


def signs(V: Array) -> Array:
    """The unit factors that make the largest entry of each column real and positive.

    Entries within 0.1 % of the largest count as tied and the first one wins, so that round-off
    does not choose between the two peaks of an antisymmetric mode.
    """
    if V.size == 0:
        return np.ones(V.shape[1])
    size = np.abs(V)
    peaks = V[np.argmax(size >= 0.999 * size.max(axis=0), axis=0), np.arange(V.shape[1])]
    return peaks.conj() / np.abs(peaks)


def read_only(array: Array) -> Array:
    """`array` itself, protected against changes."""
    array.flags.writeable = False
    return array
