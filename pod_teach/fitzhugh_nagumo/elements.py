"""Continuous piecewise linear (P1) finite elements on an interval."""

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from .._support import checks
from .._support.checks import Array


def mass_matrix(x: ArrayLike) -> scipy.sparse.csr_array:
    """∫ φ_i φ_j for the hat functions on the increasing nodes x."""
    h = _cells(x)
    return _assemble(h / 3, h / 6)


def stiffness_matrix(x: ArrayLike) -> scipy.sparse.csr_array:
    """∫ φ_i′ φ_j′ for the hat functions on the increasing nodes x."""
    h = _cells(x)
    return _assemble(1 / h, -1 / h)


def _cells(x: ArrayLike) -> Array:
    x = checks.double(checks.numeric(x, "x"))
    if x.ndim != 1 or len(x) < 2 or not np.isfinite(x).all() or not (np.diff(x) > 0).all():
        raise ValueError("x must be two or more finite nodes in increasing order.")
    return np.diff(x)


def _assemble(own: Array, shared: Array) -> scipy.sparse.csr_array:
    """The sum of the cells' matrices [own shared; shared own]."""
    diagonal = np.append(own, 0) + np.append(0, own)
    return scipy.sparse.diags_array([shared, diagonal, shared], offsets=[-1, 0, 1], format="csr")
