"""Two singular values close together: a small error mixes their modes."""

from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .._linalg import svd
from ..bounds import theorem_3, wedin


@dataclass(frozen=True)
class Mixing:
    """The first two perturbed modes in the plane of the exact ones, and the first one's error."""

    modes: Array
    error: float
    theorem_3: float
    wedin: float


def mixing(gap: float, error: float) -> Mixing:
    """Perturb diag(1, 1 − gap) by [0 ε; ε 0], whose norm is ε = `error`."""
    sigma = np.array([1.0, 1.0 - gap])
    V, s, _ = svd(np.diag(sigma) + error * np.array([[0.0, 1.0], [1.0, 0.0]]))
    V = V * np.sign(V.diagonal())
    distance = float(np.linalg.norm(V[:, 0] - [1, 0]))
    return Mixing(V, distance, float(theorem_3(sigma, error).left[0]), float(wedin(s, error)[0]))
