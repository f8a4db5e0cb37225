"""The Cholesky factor of a weight, and the test that there is one."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse
from scipy.sparse.linalg import splu, spsolve_triangular

from .._checks import Array

NOT_DEFINITE = (
    "The weight is not positive definite (it is indefinite, or singular to working precision), "
    "so it defines no inner product: use a mass matrix, or add one to a stiffness matrix."
)


class Cholesky:
    """M = R* R. Multiplying by R turns M-inner products into Euclidean ones.

    For a sparse M, R is sparse too: a triangular matrix with its columns reordered.
    `condition` estimates Σ 1/λ over the eigenvalues of M scaled to a unit diagonal.
    """

    def __init__(self, M: Any) -> None:
        self._sparse = scipy.sparse.issparse(M)
        try:
            if self._sparse:
                # Pivoting on the diagonal makes the LU factorisation L D L*, with U = D L*.
                lu = splu(M.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
                pivots = lu.U.diagonal().real
                if (lu.perm_r != lu.perm_c).any() or (pivots <= 0).any():
                    raise ValueError(NOT_DEFINITE)
                self._triangle = (scipy.sparse.diags_array(pivots**-0.5) @ lu.U).tocsr()
                self._order = lu.perm_c
                self.R = self._triangle[:, self._order]
            else:
                self.R = scipy.linalg.cholesky(M)
        except (RuntimeError, np.linalg.LinAlgError):
            raise ValueError(NOT_DEFINITE) from None

        # Round-off can leave a singular matrix with positive pivots. Scaled to a unit diagonal,
        # R⁻¹b is then as long as 1/√λ for an eigenvalue λ of a few ε.
        b = np.random.default_rng(0).standard_normal((M.shape[0], 4))
        x = np.sqrt(M.diagonal().real)[:, None] * self.solve(b)
        self.condition = float(np.linalg.norm(x, axis=0).max() ** 2)
        if not self.condition < 4e14:
            raise ValueError(NOT_DEFINITE)

    def apply(self, X: Array) -> Array:
        """R X, a few columns at a time, since SciPy copies what it multiplies."""
        Y = np.empty(X.shape, np.result_type(self.R.dtype, X.dtype), order="F")
        for i in range(0, X.shape[1], 32):
            Y[:, i : i + 32] = self.R @ X[:, i : i + 32]
        return Y

    def solve(self, Y: Array) -> Array:
        """X with R X = Y."""
        if Y.size == 0:
            return Y
        if self._sparse:
            dtype = np.result_type(self.R.dtype, Y.dtype)
            X = spsolve_triangular(self._triangle.astype(dtype), Y.astype(dtype), lower=False)
            return X[self._order]
        return scipy.linalg.solve_triangular(self.R, Y)


def probe(apply: Callable[[Array], Array], diagonal: Array) -> tuple[bool, float]:
    """Whether M is shown to be positive definite without a factor, and its `condition` so far.

    Conjugate gradients cannot shrink the part of a random residual that belongs to an eigenvalue
    of 0 or less unless they meet a direction p with p* M p <= 0. So convergence clears M, such a
    direction convicts it, and False means that neither happened. A mass matrix takes 30 steps.
    """
    scale = diagonal**-0.5
    r = p = np.random.default_rng(0).standard_normal(len(diagonal))
    rr, condition = np.vdot(r, r).real, 0.0
    for _ in range(200):
        Mp = scale * apply(scale * p)
        curvature = np.vdot(p, Mp).real
        if not curvature > 1e-14 * np.vdot(p, p).real:
            raise ValueError(NOT_DEFINITE)
        condition += float(rr**2 / curvature)
        r = r - (rr / curvature) * Mp
        rr, previous = np.vdot(r, r).real, rr
        if rr < 1e-12:
            return True, condition
        p = r + (rr / previous) * p
    return False, condition
