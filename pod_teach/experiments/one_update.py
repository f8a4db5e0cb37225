"""A single update, small enough to draw: its ingredients, and the cost of its two truncations."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import algorithm
from .._checks import Array
from .._linalg import signs, svd
from ..exact import operator_norm


@dataclass(frozen=True)
class Core:
    """Q = [Σ d; 0 p], and its left singular vectors and singular values."""

    s: Array
    d: Array
    p: float
    Q: Array
    V_Q: Array
    s_Q: Array


def core(s: Any, d: Any, p: float) -> Core:
    """The small matrix of an update. The diagonal of V_Q is made positive where it is not 0."""
    Q = np.diag(np.append(s, p)).astype(float)
    Q[:-1, -1] = d
    V_Q, s_Q, _ = svd(Q)
    sign = np.where(V_Q.diagonal() == 0, signs(V_Q), np.sign(V_Q.diagonal()))
    return Core(np.asarray(s), np.asarray(d), p, Q, V_Q * sign, s_Q)


def column_at(elevation: float, direction: float, length: float) -> Core:
    """Add a column to data with σ = (2, 1). Its angles to the span and to v₁ are in degrees."""
    up, around = np.radians([elevation, direction])
    d = length * np.cos(up) * np.array([np.cos(around), np.sin(around)])
    return core([2.0, 1.0], d, float(length * np.sin(up)))


@dataclass(frozen=True)
class TruncationCosts:
    """What the propositions predict for one update, and what the matrices measure."""

    p: float
    #: The singular values of Û, before the second truncation, and how many of them are kept.
    singular_values: Array
    rank: int
    e_p: float
    measured_p: float  # ‖[U c] − Û‖
    e_sv: float
    measured_sv: float  # ‖Û − Ũ‖
    measured_total: float  # ‖[U c] − Ũ‖


def truncation_costs(tol: float, tol_sv: float) -> TruncationCosts:
    """One update of a fixed problem of rank 5 with a random weight, in which p is about 0.02."""
    rng = np.random.default_rng(5)
    M = np.diag(rng.uniform(0.5, 2, 12))
    V = algorithm.gram_schmidt(rng.standard_normal((12, 6)), M)
    W = np.linalg.qr(rng.standard_normal((8, 5)))[0]
    old = algorithm.State(V[:, :5], np.array([1, 0.25, 0.06, 0.004, 0.0008]), W)
    c = V @ np.array([0.3, 0.1, 0.04, 0.002, 0.0004, np.pi / 150])
    U = np.column_stack([old.reconstruct(), c])
    middle, new = (algorithm.update(old, c, M, tol, cut) for cut in (0.0, tol_sv))
    U_hat, U_tilde = middle.reconstruct(), new.reconstruct()
    first, second, total = (operator_norm(E, M) for E in (U - U_hat, U_hat - U_tilde, U - U_tilde))
    return TruncationCosts(new.p, middle.s, len(new.s), new.e_p, first, new.e_sv, second, total)
