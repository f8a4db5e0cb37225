"""One update of the SVD Ũ = V Σ W* and of its bounds. Each update returns new `Factors`."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy.linalg

from .._support.checks import Array
from .._support.linalg import EPS, NOISE, first, frobenius, read_only, signs, svd
from ..bounds import Bounds
from ._basis import Basis
from ._extension import extend
from ._mean import Block, Mean
from ._right import RightFactor, Steps
from ._roundoff import Roundoff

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
    """V, Σ and W (None if it is not kept), with all that bounds their error."""

    basis: Basis
    s: Array
    right: RightFactor | None
    mean: Mean | None = None  # None unless the data is centred
    steps: Steps = Steps()  # kept only with W
    n_snapshots: int = 0
    cuts: Bounds = Bounds()  # in the operator norm: the largest value of each cut
    losses: Bounds = Bounds()  # in the Frobenius norm: every value of each cut
    roundoff: Roundoff = Roundoff()
    uncut: tuple[Array, float] | None = None  # Σ and its bound before the latest σ cuts
    age: int = 0  # updates since the basis was last refreshed

    def updated(
        self, Y: Array, steps: Array, tol: float, tol_sv: float, max_rank: int | None
    ) -> tuple["Factors", Step]:
        """Algorithm 1 for the states Y, with their time steps."""
        if self.mean is None:
            block = Block(Y * np.sqrt(steps) if (steps != 1).any() else Y)
        else:
            block = self.mean.centre(Y, steps, self.basis.weight)
        return self._absorbed(block, steps, len(steps), tol, tol_sv, max_rank)

    def merged(self, other: "Factors", tol_sv: float, max_rank: int | None) -> "Factors":
        """The factors of [Ũ, Ũ₂], from an update with the block V₂ Σ₂."""
        C = other.basis.vectors() * other.s if len(other.s) else self.basis.B[:, :0]
        block = Block(C)
        if self.mean and other.mean:
            block = self.mean.join(C, other.mean, self.basis.weight)
        theirs = other.roundoff.at_rank(0).after_forming(other.basis.gain, other.largest)
        start = replace(
            self.detached(),
            cuts=self.cuts + other.cuts,
            losses=self.losses + other.losses,
            roundoff=self.roundoff.plus(theirs.piled, theirs.scattered),
        )
        joined, _ = start._absorbed(
            block, other.steps.all, other.n_snapshots, None, tol_sv, max_rank
        )
        if not (joined.right and other.right):
            return replace(joined, right=None, steps=Steps())
        W, n = joined.right.vectors(), self.n_snapshots
        right = RightFactor.of(np.vstack([W[:n], other.right.vectors() @ W[n:]]))
        return replace(joined, right=right)

    def _absorbed(
        self,
        block: Block,
        dt: Array,
        n: int,
        tol: float | None,
        tol_sv: float,
        max_rank: int | None,
    ) -> tuple["Factors", Step]:
        """Theorem 1 and the two cuts, for a block that stands for n snapshots.

        With `tol` None, only round-off is dropped before the SVD.
        """
        k, (m, b) = len(self.s), block.C.shape
        basis, core, roundoff, age = self._tidied(b)
        level = grain = 0.0  # the mean as a matrix, and what rounding left of it in the block
        if block.mean and block.mean.time:
            size = basis.weight.uncancelled_norm(block.mean.value)
            new_time = block.mean.time - (self.mean.time if self.mean else 0.0)
            level, grain = size * math.sqrt(block.mean.time), EPS * size * math.sqrt(new_time)

        # [Ũ C] = [V J] Q [W 0; 0 I]*, but for what is dropped. If J is empty, Q is Lemma 1's R.
        new = extend(basis, block.C, max(tol or 0.0, grain))
        Q = np.zeros((len(new.K), k + b), np.result_type(core, new.K))
        Q[:k, :k], Q[:, k:] = core, new.K
        V_Q, s, W_Q = svd(Q)
        largest, gain = first(s), new.basis.gain
        if not math.isfinite(largest + level):
            raise OverflowError
        r = int(np.count_nonzero(s[:max_rank] > max(tol_sv, NOISE * gain.vector * largest)))

        e_p, e_sv = first(new.dropped), first(s[r:])
        step = Step(new.p, len(new.dropped) > 0, e_p, r < len(s), e_sv, r)
        roundoff = (
            roundoff.plus(piled=block.roundoff)
            .after_projecting(gain, k + b, new.size, new.doubt)
            .after_rotating(Q - V_Q * s @ W_Q.conj().T, V_Q[:, :r], W_Q[:, :r], largest)
            .after_cutting(m, gain, e_sv)
            .when_read(m, gain, largest, level)
        )
        cuts, losses = self.cuts, self.losses
        if tol is None:  # a merge: its columns may have had a p cut, and cannot have another
            roundoff = roundoff.plus(piled=e_p)
        elif step.p_truncated:
            cuts += Bounds(e_p, max(tol, e_p), p_cuts=e_p)
            losses += Bounds(p_cuts=frobenius(new.dropped))
        uncut = s, cuts.sharp + roundoff.total
        if step.sv_truncated:
            cuts += Bounds(e_sv, max(tol_sv, e_sv), sv_cuts=e_sv)
            losses += Bounds(sv_cuts=frobenius(s[r:]))

        right = self.right and self.right.updated(_link(W_Q[:, :r], k, block.turn))
        basis, steps = new.basis.rotated(V_Q[:, :r]), self.steps.plus(dt) if right else self.steps
        state = block.mean, steps, self.n_snapshots + n, cuts, losses, roundoff, uncut, age
        return Factors(basis, s[:r], right, *state), step

    def _tidied(self, b: int) -> tuple[Basis, Array, Roundoff, int]:
        """V and the core of Ũ = V core W*, refreshed if it is time, with round-off and age."""
        k, spare = len(self.s), len(self.basis.G) - len(self.s)
        # Spare columns in B slow every projection, and the more so the wider the block is.
        if self.age < REFRESH_AFTER and spare <= 4 + min(k / 2, k**2 / (8 * b + 1)):
            return self.basis, np.diag(self.s), self.roundoff, self.age + 1
        basis, R = self.basis.refreshed()
        return basis, R * self.s, self.roundoff.after_forming(basis.gain, self.largest), 0

    def cut(self, r: int) -> "Factors":
        """The bounds if only r modes were kept (Proposition 3). V and W are not touched."""
        cut = first(self.s[r:])
        return replace(
            self,
            s=self.s[:r],
            cuts=self.cuts + Bounds(cut, cut, sv_cuts=cut),
            losses=self.losses + Bounds(sv_cuts=frobenius(self.s[r:])),
            roundoff=self.roundoff.after_cutting(len(self.basis.B), self.basis.gain, cut),
            uncut=self.uncut or (self.s, self.error_bound),
        )

    def truncated(self, r: int) -> "Factors":
        """The first r modes, in no more memory than they need."""
        old, shorter = self.basis, self.cut(r)
        basis = Basis.of(old.weight, replace(old, G=old.G[:, :r]).vectors(), np.eye(r), old.gain)
        right = self.right and self.right.without(slice(r, len(self.s)))
        # If the stream goes on, it starts with a refresh, which books the rounding of this V.
        roundoff = shorter.roundoff.at_rank(r)
        return replace(shorter, basis=basis, right=right, roundoff=roundoff, age=REFRESH_AFTER)

    def detached(self) -> "Factors":
        """The same factors in buffers of their own, with no spare room."""
        old = self.basis
        basis = Basis.of(old.weight, old.columns.copy(order="F"), old.G, old.gain)
        right = self.right and RightFactor.of(self.right.vectors())
        return replace(self, basis=basis, right=right)

    @property
    def largest(self) -> float:
        """σ₁."""
        return first(self.s)

    @property
    def error_bound(self) -> float:
        """On the operator norm of U − Ũ."""
        return self.cuts.sharp + self.roundoff.total

    @property
    def frobenius_bound(self) -> float:
        """On its Frobenius norm, which is at most √rank times the operator norm."""
        rank = min(len(self.basis.B), self.n_snapshots)
        return self.losses.sharp + math.sqrt(rank) * self.roundoff.total

    @property
    def data_norm(self) -> float:
        """‖U‖_F. Each cut is orthogonal to what it leaves, so no energy goes uncounted."""
        return math.hypot(frobenius(self.s), self.losses.p_cuts, self.losses.sv_cuts)

    @cached_property
    def signs(self) -> Array:
        """The unit factors that make the largest entry of each mode positive."""
        return signs(self.basis.columns, self.basis.G)

    @cached_property
    def modes(self) -> Array:
        """V with its signs fixed."""
        V = self.basis.vectors()
        if "signs" not in vars(self):  # quicker from V, now that it is there
            vars(self)["signs"] = signs(V)
        V *= self.signs
        return read_only(V)

    @cached_property
    def right_vectors(self) -> Array:
        """W with the same signs."""
        return read_only(self.W * self.signs)

    @cached_property
    def W(self) -> Array:
        """W, to go with the V of `basis`."""
        if self.right is None:
            raise ValueError(
                "The right vectors were not kept: build the POD with keep_right_vectors=True."
            )
        return self.right.vectors()[:, : len(self.s)]


def _link(W_Q: Array, k: int, turn: Array | None) -> Array:
    """W_Q, for centred data with the turn that leads from its columns back to the snapshots."""
    if turn is None:
        return W_Q
    link = scipy.linalg.block_diag(W_Q, np.eye(turn.shape[1] - (len(W_Q) - k)))
    return np.vstack([link[:k], turn @ link[k:]])
