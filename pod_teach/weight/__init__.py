"""The inner product (x, y)_M = y* M x, in whichever form the caller has M."""

from functools import cached_property
from typing import Any

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import LinearOperator

from .._checks import Array, double, numeric
from ._cholesky import NOT_DEFINITE, Cholesky, probe


class Weight:
    """A checked, private copy of a Hermitian positive definite matrix M.

    `weight` is None (the identity, of any size), a vector (a diagonal), a dense or sparse matrix,
    or a `LinearOperator`. An operator cannot be copied, and is checked on random vectors only.
    """

    def __init__(self, weight: Any = None) -> None:
        self.matrix: Any = _as_matrix(weight)
        self.size: int | None = None if weight is None else self.matrix.shape[0]
        self.dtype = np.result_type(float, getattr(self.matrix, "dtype", float))
        self.is_operator = isinstance(weight, LinearOperator)
        self._banded = None
        #: At worst, round-off changes a computed x* M x by about ε·condition of itself.
        self.condition = 1.0
        if self.is_operator:
            self._diagonal = np.full(self.matrix.shape[0], _check_operator(self.matrix))
            _, self.condition = probe(self.apply, self._diagonal)
        elif weight is not None:
            self._diagonal, cleared = _check_entries(self.matrix), False
            if scipy.sparse.issparse(self.matrix):
                self._banded = _banded(self.matrix)
                cleared, self.condition = probe(self.apply, self._diagonal)
            if not cleared:
                self.condition = self.cholesky.condition

    @cached_property
    def cholesky(self) -> Cholesky:
        """The Cholesky factor of a weight that was given by its entries."""
        return Cholesky(self.matrix)

    def apply(self, X: Array, room: Array | None = None) -> Array:
        """M X, which may be put in `room`. For the identity it is X itself, not a copy."""
        if self.matrix is None or X.size == 0:
            return X
        if X.ndim == 2 and self._banded is not None and X.strides[0] == X.itemsize:
            # SciPy would first copy the block into row order; one column stays in the cache.
            MX = np.empty_like(X, np.result_type(self.dtype, X.dtype)) if room is None else room
            for i in range(X.shape[1]):
                MX[:, i] = self._banded @ X[:, i]
            return MX
        return np.asarray(self.matrix @ X)

    def gram(self, X: Array) -> Array:
        """X* M X."""
        return X.conj().T @ self.apply(X)

    def gain(self, J: Array) -> float:
        """How much M magnifies rounding errors in M-unit vectors, the columns of J.

        Errors of relative size ε and random sign in a vector x have the M-norm ε √(Σ Mᵢᵢ |xᵢ|²).
        The root is about 1 for a mass matrix, however it is scaled, and large where x* M x
        cancels, as it does for a stiffness matrix and a smooth x.
        """
        if self.matrix is None:
            return 1.0
        if self.is_operator:
            flips = np.random.default_rng(0).choice([-1.0, 1.0], (4, len(J), 1))
            squares = np.max([self.gram(flip * J).diagonal().real for flip in flips], axis=0)
        else:
            squares = np.einsum("i,ij,ij->j", self._diagonal, J.conj(), J).real
        return float(np.sqrt(squares.max(initial=1.0)))

    def fingerprint(self, m: int) -> Array:
        """Eight numbers that tell M from another weight, whatever form either is in."""
        # Sines, unlike NumPy's random streams, are the same in every version.
        probes = np.sin(np.outer(np.arange(1.0, m + 1), np.sqrt([2.0, 3.0, 5.0, 7.0])) ** 2 % 7.0)
        products = self.gram(probes)
        return np.concatenate([products.diagonal(), products[[0, 1, 2, 3], [1, 2, 3, 0]]])

    def matches(self, fingerprint: Array, m: int) -> bool:
        """Whether a weight of size m with this fingerprint is M, up to round-off."""
        if self.size not in (None, m):
            return False
        own = self.fingerprint(m)
        return bool(np.abs(own - fingerprint).max() <= 1e-12 * np.abs(own).max())

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "cholesky"}


def as_weight(weight: Any) -> Weight:
    """`weight` as a `Weight`, checked once."""
    return weight if isinstance(weight, Weight) else Weight(weight)


def _as_matrix(weight: Any) -> Any:
    if weight is None:
        return None
    if not (scipy.sparse.issparse(weight) or isinstance(weight, LinearOperator)):
        weight = numeric(weight, "the weight")
        if weight.ndim == 1 and weight.size:
            weight = scipy.sparse.diags_array(double(weight))
    shape = weight.shape
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] == 0:
        raise ValueError(
            f"The weight has shape {shape}, which is not square: "
            "give an (m, m) matrix, or its diagonal with shape (m,)."
        )
    if isinstance(weight, LinearOperator):
        return weight
    return double(
        scipy.sparse.csr_array(weight) if scipy.sparse.issparse(weight) else weight
    ).copy()


def _banded(M: Any) -> Any:
    """A large M in diagonal storage, which multiplies faster, if that wastes little room."""
    if M.shape[0] < 2000:
        return None
    entries = M.tocoo()
    bands = np.count_nonzero(np.bincount(entries.col - entries.row + M.shape[0]))
    return entries.todia() if bands <= 50 and bands * M.shape[0] <= 2 * M.nnz else None


def _check_entries(M: Any) -> Array:
    """Refuse what can be seen without factorising. Returns the diagonal."""
    if not np.isfinite(M.data if scipy.sparse.issparse(M) else M).all():
        raise ValueError("The weight holds NaN or infinity: check how it was assembled.")
    empty = np.flatnonzero(abs(M).sum(axis=1) == 0)
    if empty.size:
        raise ValueError(
            f"The weight is singular: it has {empty.size} zero row(s), the first at index "
            f"{empty[0]}, as Dirichlet conditions leave them; remove those rows and columns from "
            "the weight and the same rows from the snapshots, or use the mass matrix from before "
            "the conditions were applied."
        )
    diagonal = M.diagonal().real
    if (diagonal <= 0).any():
        i = int(np.argmax(diagonal <= 0))
        raise ValueError(
            f"The weight is not positive definite: its diagonal entry {i} is {diagonal[i]:g}, "
            "and every one must be positive."
        )
    scale = scipy.sparse.diags_array(diagonal**-0.5)
    _require_symmetry(abs(scale @ (M - M.conj().T) @ scale).max())
    return diagonal


def _check_operator(M: LinearOperator) -> float:
    """Refuse what two random vectors reveal. Returns the mean of the diagonal, roughly."""
    X = np.random.default_rng(0).standard_normal((M.shape[0], 2))
    products = X.T @ (M @ X) / len(X)
    if not np.isfinite(products).all():
        raise ValueError("The weight returns NaN or infinity: check the operator.")
    if (products.diagonal().real <= 0).any():
        raise ValueError(NOT_DEFINITE)
    size = float(products.diagonal().real.mean())
    _require_symmetry(abs(products - products.conj().T).max() / size)
    return size


def _require_symmetry(asymmetry: float) -> None:
    if asymmetry > 1e-13:
        raise ValueError(
            f"The weight is not symmetric (Hermitian): it differs from its transpose by "
            f"{asymmetry:.1e} of its diagonal; if that is only rounding, pass (M + M.conj().T) / 2."
        )
