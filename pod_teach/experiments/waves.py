"""Rebuild the state of a simulation from its leading modes."""

from dataclasses import dataclass

import numpy as np

from .._checks import Array
from ..fitzhugh_nagumo import Simulation


@dataclass(frozen=True)
class Rebuilt:
    """A state (v above w) at one time, its projection on some modes, and their L² distance."""

    time: float
    state: Array
    projection: Array
    error: float


def rebuild(run: Simulation, modes: Array, time: float) -> Rebuilt:
    """Project the stored state that is nearest to `time` on the M-orthonormal `modes`."""
    n = int(np.argmin(np.abs(run.times - time)))
    y = run.snapshots[:, n] / np.sqrt(run.steps[n])
    projection = modes @ (modes.T @ (run.mass @ y))
    h = y - projection
    return Rebuilt(float(run.times[n]), y, projection, float(np.sqrt(h @ (run.mass @ h))))
