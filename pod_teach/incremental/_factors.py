"""One update of the SVD Ũ = V Σ W* and of its bounds. Each update returns new `Factors`."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._checks import Array
from .._linalg import EPS, NOISE, frobenius, read_only, signs, svd
from ..bounds import Bounds
from ._basis import Basis
from ._right import RightFactor

#: Each rotation moves V from orthonormality by a few ε. It is mended after this many.
REFRESH_AFTER = 100


@dataclass(frozen=True)
class Step:
    """What one update did."""

    #: The norm of the part of the new snapshots that lay outside the span of the modes.
    p: float
    #: Whether any of that part was dropped, and the norm of what was.
    p_truncated: bool
    e_p: float
    #: Whether singular values were dropped, and the largest of them.
    sv_truncated: bool
    e_sv: float
    #: The rank afterwards.
    rank: int


@dataclass(frozen=True)
class Factors:
    """V, Σ and W (None if it is not kept), with the bounds on their error."""

    basis: Basis
    s: Array
    right: RightFactor | None
    n_snapshots: int = 0
    bounds: Bounds = Bounds()
    age: int = 0  # updates since the basis was last refreshed

    def updated(
        self, C: Array, tol: float, tol_sv: float, max_rank: int | None
    ) -> tuple["Factors", Step]:
        """Algorithm 1 for the block C."""
        basis, core, age = self.basis, np.diag(self.s), self.age + 1
        k = len(self.s)
        # Spare columns in B slow every projection, and the more so the wider the block is.
        spare = len(basis.G) - k
        if age > REFRESH_AFTER or spare > 4 + min(k / 2, k**2 / (8 * C.shape[1])):
            basis, R = basis.refreshed()
            core, age = R * self.s, 0

        # [Ũ C] = [V J] Q [W 0; 0 I]*, but for what is dropped. If J is empty, Q is Lemma 1's R.
        new = basis.extend(C, tol)
        Q = np.zeros((len(new.K), k + C.shape[1]), np.result_type(core, new.K))
        Q[:k, :k], Q[:, k:] = core, new.K
        V_Q, s, W_Q = svd(Q)

        largest, gain = float(s[0]) if len(s) else 0.0, new.basis.gain
        if not math.isfinite(largest):
            raise OverflowError
        r = int(np.count_nonzero(s[:max_rank] > max(tol_sv, NOISE * gain * largest)))
        e_p, e_sv = float(new.dropped), float(s[r]) if r < len(s) else 0.0
        step = Step(float(new.p), new.truncated, e_p, r < len(s), e_sv, r)

        # The round-off model, term by term: the small SVD (measured), rotating the factors,
        # projecting the block, measuring the cuts, and the inner product itself. The last does
        # not pile up, so only its growth is added.
        growth = gain**2 * largest - self.basis.gain**2 * float(self.s.max(initial=0.0))
        roundoff = (
            2 * frobenius(Q - V_Q * s @ W_Q.conj().T)
            + 4 * EPS * gain * largest
            + 8 * EPS * gain * math.sqrt(Q.shape[1]) * new.size
            + new.basis.uncertainty * (e_p + e_sv)
            + 8 * EPS * max(growth, 0.0)
        )
        worst_case = step.p_truncated * max(tol, e_p) + step.sv_truncated * max(tol_sv, e_sv)
        bounds = self.bounds + Bounds(e_p + e_sv, worst_case, e_p, e_sv, float(roundoff))
        right = self.right and self.right.updated(W_Q[:, :r])
        n = self.n_snapshots + C.shape[1]
        return Factors(new.basis.rotated(V_Q[:, :r]), s[:r], right, n, bounds, age), step

    def bounds_at_rank(self, r: int) -> Bounds:
        """The bounds if only r modes were kept (Proposition 3)."""
        cut = float(self.s[r]) if r < len(self.s) else 0.0
        return self.bounds + Bounds(cut, cut, 0.0, cut, self.basis.uncertainty * cut)

    def truncated(self, r: int) -> "Factors":
        """The first r modes, in no more memory than they need."""
        keep = np.eye(len(self.s))[:, :r]
        V = self.basis.rotated(keep).vectors()
        basis = Basis.of(self.basis.weight, V, np.eye(V.shape[1]), self.basis.gain)
        right = self.right and self.right.updated(keep)
        return replace(self, basis=basis, s=self.s[:r], right=right, bounds=self.bounds_at_rank(r))

    def merged(self, other: "Factors", tol_sv: float, max_rank: int | None) -> "Factors":
        """The factors of [Ũ, Ũ₂], from an update with the block V₂ Σ₂."""
        joined = self.detached()
        if len(other.s):
            # A p truncation would fall on columns that may have had one already, and the sharp
            # bound needs them apart. So only round-off is dropped, and booked as such.
            alone = replace(joined, bounds=Bounds())
            joined, step = alone.updated(other.basis.vectors() * other.s, 0.0, tol_sv, max_rank)
            cuts = replace(joined.bounds, p_cuts=0.0, roundoff=joined.bounds.roundoff + step.e_p)
            joined = replace(joined, bounds=self.bounds + cuts)
        right = None
        if joined.right and other.right:
            W, n = joined.right.vectors(), self.n_snapshots
            right = RightFactor.of(np.vstack([W[:n], other.right.vectors() @ W[n:]]))
        n = self.n_snapshots + other.n_snapshots
        return replace(joined, right=right, n_snapshots=n, bounds=joined.bounds + other.bounds)

    def detached(self) -> "Factors":
        """The same factors in buffers of their own, with no spare room."""
        old = self.basis
        basis = Basis.of(old.weight, old.columns.copy(order="F"), old.G, old.gain)
        right = self.right and RightFactor.of(self.right.vectors())
        return replace(self, basis=basis, right=right)

    @cached_property
    def signed(self) -> tuple[Array, Array]:
        """V with its signs fixed, and the factors that fixed them."""
        V = self.basis.vectors()
        sign = signs(V)
        V *= sign
        return read_only(V), sign

    @cached_property
    def W(self) -> Array | None:
        """W, with signs that match those of `signed`."""
        return None if self.right is None else read_only(self.right.vectors() * self.signed[1])
