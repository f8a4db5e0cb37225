"""The Cholesky factor of a weight."""

import numpy as np
import scipy.linalg
import scipy.sparse
from scipy.sparse.linalg import splu, spsolve_triangular

from .._support.checks import Array
from ._checks import NOT_DEFINITE, SINGULAR, Matrix


class Cholesky:
    """M = R* R. Multiplying by R turns M-inner products into Euclidean ones.

    For a sparse M, R is sparse too: a triangular matrix with its columns reordered.
    """

    def __init__(self, M: Matrix) -> None:
        self._sparse = scipy.sparse.issparse(M)
        try:
            if not isinstance(M, np.ndarray):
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
        if not np.linalg.norm(x, axis=0).max() ** 2 < SINGULAR:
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
