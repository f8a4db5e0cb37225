"""Lines 1 to 15 of Algorithm 1 for a block: what of it is new, and what the p cut drops."""

import math
from dataclasses import dataclass

import numpy as np

from .._support.checks import Array
from .._support.linalg import NOISE, TINY, first, frobenius, times
from ..weight import Weight
from ..weight._checks import NOT_DEFINITE, SINGULAR
from ._basis import Basis
from ._roundoff import gram_error


@dataclass(frozen=True)
class Extension:
    """A block C in a longer basis: C = V K + (a rest with the singular values `dropped`)."""

    basis: Basis
    K: Array
    p: float  # the norm of the residual against the old basis
    size: float  # about the norm of C
    dropped: Array
    doubt: float  # by how much round-off may have hidden the largest of them


def extend(basis: Basis, C: Array, tol: float, overwrite: bool = False) -> Extension:
    """Add to V the directions in which C sticks out of its span by tol or more.

    Each round projects, measures the residual, and appends the directions that it measured well.
    What was too small to measure beside them is formed, and goes round again.
    """
    K, H = basis.split(C, overwrite)
    Y = np.eye(C.shape[1])  # C = V K + H Y holds throughout, and Y has orthonormal rows
    s, X, blur = _measure(basis.weight, H)
    p = first(s)
    size = math.hypot(frobenius(K), p)
    if not math.isfinite(size):
        raise OverflowError
    failures = 0
    while True:
        floor = max(tol, NOISE * basis.gain.vector * size, TINY)
        if first(s) < floor:
            r = 0
            break
        measured = np.count_nonzero(s >= min(40 * blur, s[0]))
        r = int(np.count_nonzero(s[:measured] >= floor))
        if appended := basis.appended(H, X[:, :r] / s[:r]):
            (basis, T), Z, failures = appended, X.conj().T @ Y, 0
            K = np.vstack([K, np.zeros((r, C.shape[1]))]) + (T * s[:r]) @ Z[:r]
            if r < measured or r == len(s):  # all that is left is known to be below the floor
                break
            H, Y = times(H, X[:, r:]), Z[r:]
        elif (failures := failures + 1) > 8:
            raise ValueError(NOT_DEFINITE)
        D, H = basis.split(H)
        K = K + D @ Y
        s, X, blur = _measure(basis.weight, H)
    doubt = math.hypot(s[r], blur) - s[r] if r < len(s) else 0.0
    return Extension(basis, K, p, size, s[r:], doubt)


def _measure(M: Weight, H: Array) -> tuple[Array, Array, float]:
    """The singular values of H, largest first; its right vectors; and how blurred the values are.

    They come from H* M H, which holds their squares, each to within blur². So a value below
    about 10⁻⁵ of the largest is lost in it.
    """
    scale, gram = 1.0, M.gram(H)
    if not 1e-200 < frobenius(gram) < 1e200:  # zero, or outside the range of floats
        scale = float(np.abs(H).max(initial=0.0))
        if scale == 0:
            return np.zeros(len(gram)), np.eye(len(gram)), 0.0
        gram = M.gram(H / scale)
        if not np.isfinite(gram).all():
            raise OverflowError
    squares, X = np.linalg.eigh(gram)
    if not squares[-1] > 0:
        raise ValueError(NOT_DEFINITE)
    gain = M.gains(H, scale * math.sqrt(squares[-1]))
    error = gram_error(len(H), gain) * sum(map(abs, squares.tolist()))
    if gain.vector**2 > SINGULAR or squares[0] < -max(100 * error, 1e-9 * squares[-1]):
        raise ValueError(NOT_DEFINITE)
    return scale * np.sqrt(np.maximum(squares[::-1], 0)), X[:, ::-1], scale * math.sqrt(error)
