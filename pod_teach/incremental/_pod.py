"""`IncrementalPOD`: the public face of the factors, with the checks of its input."""

import os
import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array
from ..bounds import Bounds, wedin
from ..weight import as_weight
from . import _storage
from ._basis import Basis
from ._factors import Factors, Step
from ._right import RightFactor

#: The work on a block grows with the square of its width, so wider ones are taken in pieces.
WIDEST_BLOCK = 256


class TargetWarning(UserWarning):
    """A rank cap or round-off kept the error bound above the target. The bound is still true."""


class IncrementalPOD:
    """The SVD Ũ = V Σ W* of snapshots that arrive one by one, with a bound on ‖U − Ũ‖.

    The snapshots are the columns of U, and are not stored. Norms are operator norms into the
    M-inner product. At rank k an update with b snapshots of length m takes O(m (k + b) b + k³)
    time. Memory is O(m (k + b)), plus O(s k) for W after s snapshots.

    Parameters
    ----------
    weight
        M: None (Euclidean), a vector (a diagonal), a dense or sparse matrix, or a LinearOperator.
        It must be Hermitian positive definite. An ill-conditioned one raises `bounds.roundoff`.
    tol
        The part of a snapshot outside the span of the modes is dropped if its norm is below this.
    tol_sv
        Singular values up to this are dropped. None follows `tol`. Both tolerances are absolute
        and may be changed between updates. Round-off is dropped even where they are 0.
    max_rank
        At most this many modes are kept. The bounds count what that cuts.
    keep_right_vectors
        Whether to keep W, which `right_vectors` and `reconstruct` need.

    Examples
    --------
    >>> U = np.vander(np.linspace(0, 1, 50), 20)
    >>> pod = IncrementalPOD(tol=1e-6)
    >>> for c in U.T:
    ...     step = pod.update(c)
    >>> bool(np.linalg.norm(U - pod.reconstruct(), 2) <= pod.error_bound < 1e-5)
    True
    """

    def __init__(
        self,
        weight: Any = None,
        tol: float = 0.0,
        tol_sv: float | None = None,
        *,
        max_rank: int | None = None,
        keep_right_vectors: bool = True,
    ) -> None:
        self.tol, self.tol_sv, self.max_rank = tol, tol_sv, max_rank
        M = as_weight(weight)
        empty = np.zeros((0, 0))
        basis = Basis.of(M, np.zeros((M.size or 0, 0), M.dtype), empty)
        # All that an update changes is in this one attribute, which is replaced in one step.
        right = RightFactor.of(empty) if keep_right_vectors else None
        self._factors = Factors(basis, np.zeros(0), right)

    @property
    def tol(self) -> float:
        """The tolerance for p truncation."""
        return self._tol

    @tol.setter
    def tol(self, value: float) -> None:
        self._tol = _checks.tolerance(value, "tol")

    @property
    def tol_sv(self) -> float:
        """The tolerance for singular value truncation."""
        return self._tol if self._tol_sv is None else self._tol_sv

    @tol_sv.setter
    def tol_sv(self, value: float | None) -> None:
        self._tol_sv = None if value is None else _checks.tolerance(value, "tol_sv")

    @property
    def max_rank(self) -> int | None:
        """The most modes that an update keeps."""
        return self._max_rank

    @max_rank.setter
    def max_rank(self, value: int | None) -> None:
        self._max_rank = None if value is None else _checks.count(value, "max_rank")

    def update(self, snapshots: Any) -> Step:
        """Add one snapshot, of shape (m,), or a block of them, of shape (m, b).

        If this raises an error or is interrupted, the POD is as it was before, or as after.
        Beyond 256 columns a block is taken in pieces; the step has their largest p and summed cuts.
        """
        factors = self._factors
        C = _checks.columns(snapshots, "snapshots", self._length)
        if C.shape[1] == 0:
            raise ValueError("There are no snapshots in this block: give at least one column.")
        if self._length is None:
            factors = _with_length(factors, len(C))
        room = 8 * len(C) * (4 * self.rank + 4 * min(C.shape[1], WIDEST_BLOCK))
        _checks.require_memory(room, "This update", "use smaller blocks or set max_rank")
        steps = []
        for i in range(0, C.shape[1], WIDEST_BLOCK):
            piece = _checks.double(C[:, i : i + WIDEST_BLOCK])
            try:
                with np.errstate(over="ignore", under="ignore", invalid="ignore"):
                    factors, step = factors.updated(piece, self.tol, self.tol_sv, self.max_rank)
            except OverflowError:  # NaN and infinity spread to the norms, so no pass looks for them
                _checks.require_finite(piece, factors.n_snapshots)
                raise ValueError("The norm of the snapshots overflows: scale them down.") from None
            steps.append(step)
        self._factors = factors
        return steps[0] if len(steps) == 1 else _combined(steps)

    def truncate(self, target_error: float | None = None, *, max_rank: int | None = None) -> None:
        """Keep the fewest modes for which `error_bound <= target_error`, and at most `max_rank`.

        If the target is out of reach, keep as many as allowed and give a `TargetWarning`.
        """
        r = self.rank if max_rank is None else min(self.rank, _checks.count(max_rank, "max_rank"))
        if target_error is not None:
            target = _checks.tolerance(target_error, "target_error")
            options = map(self._factors.bounds_at_rank, range(r + 1))
            r = next((i for i, b in enumerate(options) if b.sharp + b.roundoff <= target), r)
        self._factors = self._factors.truncated(r)
        if target_error is not None and self.error_bound > target_error:
            capped = r in (max_rank, self.max_rank)
            warnings.warn(
                f"The error bound is {self.error_bound:.2e}, above the target {target_error:.2e}, "
                + (
                    f"because of max_rank={r}."
                    if capped
                    else "because of round-off or earlier cuts."
                ),
                TargetWarning,
                stacklevel=2,
            )

    def merge(self, other: "IncrementalPOD") -> "IncrementalPOD":
        """A new POD of [U_self, U_other], with its bounds and the settings of this one.

        The weights must be the same. The result has W if both have.
        """
        if not isinstance(other, IncrementalPOD):
            raise TypeError(f"Only an IncrementalPOD can be merged, not {type(other).__name__}.")
        m = self._length or other._length or 1
        if other._length not in (None, m):
            raise ValueError(f"Snapshots of lengths {m} and {other._length} cannot be merged.")
        ours, theirs = self._factors.basis.weight, other._factors.basis.weight
        if ours is not theirs and not ours.matches(theirs.fingerprint(m), m):
            raise ValueError("The two PODs have different weights: build both with the same one.")
        factors = self._factors
        if self._length is None and other._length is not None:
            factors = _with_length(factors, m)
        merged = IncrementalPOD(ours, self.tol, self._tol_sv, max_rank=self.max_rank)
        with np.errstate(over="ignore", under="ignore", invalid="ignore"):
            merged._factors = factors.merged(other._factors, self.tol_sv, self.max_rank)
        return merged

    @property
    def rank(self) -> int:
        """k, the number of modes."""
        return len(self._factors.s)

    @property
    def n_snapshots(self) -> int:
        """s, the number of snapshots seen."""
        return self._factors.n_snapshots

    @property
    def modes(self) -> Array:
        """V, of shape (m, k), read-only. The largest entry of each mode is real and positive."""
        return self._factors.signed[0]

    @property
    def singular_values(self) -> Array:
        """The diagonal of Σ, largest first."""
        return self._factors.s.copy()

    @property
    def eigenvalues(self) -> Array:
        """The POD eigenvalues: the squares of the singular values."""
        return self._factors.s**2

    @property
    def right_vectors(self) -> Array:
        """W, of shape (s, k), read-only."""
        if self._factors.W is None:
            raise ValueError(_NO_W)
        return self._factors.W

    @property
    def bounds(self) -> Bounds:
        """The paper's, the corollary's and the sharp bound, and the round-off allowance."""
        return self._factors.bounds

    @property
    def error_bound(self) -> float:
        """The bound on ‖U − Ũ‖ to trust: the sharp one plus the round-off allowance."""
        return self.bounds.sharp + self.bounds.roundoff

    def mode_error_bounds(self) -> Array:
        """A bound on ‖v_j − ṽ_j‖_M for each mode, after matching signs; inf where there is none."""
        return wedin(self._factors.s, self.error_bound)

    def project(self, snapshots: Any) -> Array:
        """The coefficients V* M X in the modes: shape (k,) for X (m,), and (k, n) for X (m, n)."""
        X = _checks.double(_checks.columns(snapshots, "snapshots", self._length))
        _checks.require_finite(X)
        if self._length is None:
            raise ValueError("This POD has seen no snapshots yet: call update first.")
        D = self._factors.signed[1].conj()[:, None] * self._factors.basis.coefficients(X)
        return D[:, 0] if np.ndim(snapshots) == 1 else D

    def reconstruct(self) -> Array:
        """Ũ = V Σ W*, of shape (m, s): as large as the data that it stands for."""
        factors = self._factors
        if factors.right is None:
            raise ValueError(_NO_W)
        size = factors.basis.B.itemsize * (self._length or 0) * self.n_snapshots
        _checks.require_memory(size, "The reconstruction", "form only the columns that you need")
        return (factors.right.vectors().conj() @ (factors.basis.vectors() * factors.s).T).T

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a plain .npz file at exactly `path`, whole or not at all. It holds no weight."""
        _storage.save(path, _storage.Saved(self._factors, self.tol, self._tol_sv, self.max_rank))

    @classmethod
    def load(cls, path: str | os.PathLike[str], weight: Any = None) -> "IncrementalPOD":
        """Read what `save` wrote, to look at or to carry on with. Give the same weight again."""
        M = as_weight(weight)
        saved = _storage.load(path, M)
        pod = cls(M, saved.tol, saved.tol_sv, max_rank=saved.max_rank)
        pod._factors = saved.factors
        return pod

    @property
    def _length(self) -> int | None:
        return len(self._factors.basis.B) or None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_factors": self._factors.detached()}

    def __repr__(self) -> str:
        return (
            f"<IncrementalPOD of {self.n_snapshots} snapshots: "
            f"rank {self.rank}, error bound {self.error_bound:.2e}>"
        )


_NO_W = "The right vectors were not kept: build the POD with keep_right_vectors=True."


def _with_length(factors: Factors, m: int) -> Factors:
    """Empty factors for snapshots of length m, which no weight had fixed."""
    basis = Basis.of(factors.basis.weight, np.zeros((m, 0)), factors.basis.G)
    return replace(factors, basis=basis)


def _combined(steps: list[Step]) -> Step:
    return Step(
        p=max(step.p for step in steps),
        p_truncated=any(step.p_truncated for step in steps),
        e_p=sum(step.e_p for step in steps),
        sv_truncated=any(step.sv_truncated for step in steps),
        e_sv=sum(step.e_sv for step in steps),
        rank=steps[-1].rank,
    )
