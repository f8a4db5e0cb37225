"""The left factor V, and the projection of new snapshots onto it. All work of size m is here."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from .._checks import Array
from .._linalg import EPS, NOISE, TINY, frobenius
from ..weight import Weight
from ..weight._cholesky import NOT_DEFINITE

#: A Gram matrix holds squares, so it resolves singular values only down to about this fraction
#: of the largest, and each is uncertain by about BLUR of the largest.
RESOLUTION, BLUR = 1e-5, 1e-7


@dataclass(frozen=True)
class Basis:
    """M-orthonormal columns V = B G. Rotating V changes only the small matrix G.

    B is the first len(G) columns of a buffer. New columns go behind them, so an older `Basis`
    on the same buffer stays valid, and an update that is interrupted has changed nothing.
    """

    weight: Weight
    B: Array
    dual: Array  # the conjugate of M B, so that B* M X = dual.T @ X
    G: Array
    gain: float = 1.0  # the largest `Weight.gain` of any column so far
    scratch: dict[str, Array] = field(default_factory=dict)  # see `_scratch`

    @classmethod
    def of(cls, weight: Weight, B: Array, G: Array, gain: float = 1.0) -> "Basis":
        """The basis B G."""
        B = np.asfortranarray(B)
        return cls(weight, B, np.asfortranarray(weight.apply(B).conj()), G, gain)

    @property
    def columns(self) -> Array:
        """B, without the unused part of its buffer."""
        return self.B[:, : len(self.G)]

    @property
    def uncertainty(self) -> float:
        """An allowance for the relative error in the measured norm of a cut."""
        return 1000 * EPS * max(self.weight.condition, self.gain**2)

    def vectors(self) -> Array:
        """V itself."""
        return _times(self.columns, self.G)

    def coefficients(self, X: Array) -> Array:
        """V* M X."""
        return self.G.conj().T @ (self.dual[:, : len(self.G)].T @ X)

    def rotated(self, rotation: Array) -> "Basis":
        """V times a small matrix with orthonormal columns."""
        return replace(self, G=self.G @ rotation)

    def refreshed(self) -> tuple["Basis", Array]:
        """V' and R with V = V' R: a basis without spare columns or accumulated drift."""
        k, dtype = self.G.shape[1], np.result_type(self.B, self.G)
        B, dual = (_with_room(self.B[:, :0], 0, k, dtype) for _ in range(2))
        self._store(self.columns, self.G, B[:, :k], dual[:, :k])
        R = _cholesky(dual[:, :k].T @ B[:, :k])
        return replace(self, B=B, dual=dual, G=np.linalg.inv(R)), R

    def _store(self, A: Array, X: Array, columns: Array, duals: Array) -> None:
        """Write A X into some columns of a buffer, and its duals into another's."""
        np.matmul(A, X, out=columns)
        np.conjugate(self.weight.apply(columns, duals), out=duals)

    def extend(self, C: Array, tol: float) -> "Extension":
        """Add to V the directions in which the block C sticks out of its span by tol or more."""
        basis, H, p, size, failures = self, C, math.nan, math.nan, 0
        K = np.zeros((self.G.shape[1], C.shape[1]))
        Y = np.eye(C.shape[1])
        while True:  # C = V K + H Y holds throughout, and Y has orthonormal rows
            D = basis.coefficients(H)
            inside = self._scratch("H", C, D.dtype) if H is C else np.empty_like(H)
            np.matmul(basis.columns, basis.G @ D, out=inside)
            H = np.subtract(H, inside, out=inside)
            K = K + D @ Y
            s, X = self._singular_values(H)
            if math.isnan(p):
                p, size = s[0], math.hypot(frobenius(D), s[0])
                if not math.isfinite(size):
                    raise OverflowError
            floor = max(tol, NOISE * basis.gain * size, TINY)
            if s[0] < floor:
                return Extension(basis, K, p, size, dropped=s[0], truncated=True)

            resolved = min(RESOLUTION * basis.gain, 0.5) * s[0]
            r = np.count_nonzero(s >= max(floor, resolved))
            longer, T = basis._appended(H, X[:, :r] / s[:r])
            if T is None:  # H was largely round-off from within the span: project it again
                if (failures := failures + 1) > 8:
                    raise ValueError(NOT_DEFINITE)
                basis = replace(basis, gain=longer.gain)
                continue
            basis, failures, Z = longer, 0, X.conj().T @ Y
            K = np.vstack([K, np.zeros((r, C.shape[1]))]) + (T * s[:r]) @ Z[:r]
            if r == len(s):
                return Extension(basis, K, p, size, dropped=0.0, truncated=False)
            if floor >= RESOLUTION * basis.gain * s[0]:
                dropped = math.hypot(s[r], BLUR * basis.gain * s[0])
                return Extension(basis, K, p, size, dropped, truncated=True)
            H, Y = _times(H, X[:, r:]), Z[r:]

    def _appended(self, H: Array, X: Array) -> tuple["Basis", Array | None]:
        """V' = [V J'] and T with H X = V' T, where J = H X is nearly M-orthonormal already.

        This is the second projection. It is small, so it goes into G and leaves J untouched.
        T is None, and V' is not to be used, if J turns out to be far from orthogonal to V.
        """
        (n, k), r = self.G.shape, X.shape[1]
        B, dual = _with_room(self.B, n, r, H.dtype), _with_room(self.dual, n, r, H.dtype)
        J = B[:, n : n + r]
        self._store(H, X, J, dual[:, n : n + r])
        products = dual[:, : n + r].T @ J
        along = self.G.conj().T @ products[:n]
        across = products[n:] - along.conj().T @ along
        gain = max(self.gain, self.weight.gain(J))
        if not np.abs(across - np.eye(r)).sum(axis=0).max() < 0.01:
            return replace(self, gain=gain), None
        R = _cholesky(across)
        G = np.zeros((n + r, k + r), np.result_type(self.G, R))
        G[:n, :k] = self.G
        G[n:, k:] = np.linalg.inv(R)
        G[:n, k:] = -self.G @ along @ G[n:, k:]
        return replace(self, B=B, dual=dual, G=G, gain=gain), np.vstack([along, R])

    def _singular_values(self, H: Array) -> tuple[Array, Array]:
        """The singular values of H, largest first, and its right singular vectors."""
        scale, gram = 1.0, H.conj().T @ self.weight.apply(H, self._scratch("MH", H, H.dtype))
        if not 1e-200 < np.abs(gram).max() < 1e200:  # the squares left the range of floats
            scale = float(np.abs(H).max()) or 1.0
            gram = self.weight.gram(H / scale)
            if not np.isfinite(gram).all():
                raise OverflowError
        squares, X = np.linalg.eigh(gram)
        if squares[0] < -1e-3 * squares[-1]:
            raise ValueError(NOT_DEFINITE)
        return scale * np.sqrt(np.maximum(squares[::-1], 0)), X[:, ::-1]

    def _scratch(self, name: str, like: Array, dtype: np.dtype) -> Array:
        """Room for a block, in the same memory order. Fresh memory for each would cost a fifth."""
        if name not in self.scratch or self.scratch[name].nbytes < like.size * dtype.itemsize:
            self.scratch[name] = np.empty(like.size, dtype)
        room = self.scratch[name].view(dtype)[: like.size]
        return room.reshape(like.shape, order="F" if like.strides[0] <= like.strides[1] else "C")


@dataclass(frozen=True)
class Extension:
    """A block C in a longer basis: C = V K + (a residual of norm `dropped`)."""

    basis: Basis
    K: Array
    p: float  # the norm of the residual against the old basis
    size: float  # about the norm of C
    dropped: float
    truncated: bool


def _times(A: Array, small: Array) -> Array:
    """A @ small, with each column contiguous in memory."""
    return (small.T @ A.T).T


def _with_room(buffer: Array, used: int, extra: int, dtype: np.dtype) -> Array:
    if used + extra <= buffer.shape[1] and dtype == buffer.dtype:
        return buffer
    # Generous, because copying is dear and columns take no memory until they are written.
    larger = np.empty((len(buffer), 2 * (used + extra) + 64), dtype, order="F")
    larger[:, :used] = buffer[:, :used]
    return larger


def _cholesky(gram: Array) -> Array:
    return np.linalg.cholesky(gram).conj().T
