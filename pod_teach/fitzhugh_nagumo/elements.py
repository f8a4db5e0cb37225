"""Continuous piecewise linear (P1) finite elements on an interval."""

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from .._support import checks
from .._support.checks import Array


def mass_matrix(x: ArrayLike) -> scipy.sparse.csr_array:
    """∫ φ_i φ_j for the hat functions on the increasing nodes x."""
    return _assemble(_cells(x) / 6, [[2, 1], [1, 2]])


def stiffness_matrix(x: ArrayLike) -> scipy.sparse.csr_array:
    """∫ φ_i′ φ_j′ for the hat functions on the increasing nodes x."""
    return _assemble(1 / _cells(x), [[1, -1], [-1, 1]])


def _cells(x: ArrayLike) -> Array:
    """The length h of each cell."""
    x = checks.double(checks.numeric(x, "x"))
    if x.ndim != 1 or len(x) < 2 or not np.isfinite(x).all() or not (np.diff(x) > 0).all():
        raise ValueError("x must be two or more finite nodes in increasing order.")
    return np.diff(x)


def _assemble(factors: Array, local: list[list[int]]) -> scipy.sparse.csr_array:
    """The sum over the cells of a factor times the `local` matrix, laid on the cell's two nodes."""
    (left, upper), (lower, right) = np.multiply.outer(local, factors)
    diagonal = np.append(left, 0) + np.append(0, right)
    return scipy.sparse.diags_array([lower, diagonal, upper], offsets=[-1, 0, 1], format="csr")
