"""One function on two meshes: which POD belongs to the function, and which to the mesh?"""

from dataclasses import dataclass

import numpy as np

from .._checks import Array, positive
from ..exact import exact_svd
from ..fitzhugh_nagumo import mass_matrix
from .data import travelling_pulse


@dataclass(frozen=True)
class MeshModes:
    """The first four modes of `travelling_pulse` on the nodes x, each with L² norm 1."""

    x: Array
    euclidean: Array
    euclidean_values: Array
    weighted: Array
    weighted_values: Array


def mesh_modes(grading: float, nodes: int = 120) -> MeshModes:
    """Both PODs on the nodes ξ^grading, where ξ is uniform. Each mode starts out positive."""
    x = np.linspace(0, 1, nodes) ** positive(grading, "grading")
    U, M = travelling_pulse(x), mass_matrix(x)
    found = []
    for weight in (None, M):
        V, s, _ = exact_svd(U, weight)
        V = V[:, :4] * np.sign(V[0, :4])
        found += [V / np.sqrt(np.sum(V * (M @ V), axis=0)), s[:4]]
    return MeshModes(x, *found)
