"""The paper's test problem: the FitzHugh-Nagumo equations on (0, 1), by finite elements.

    v_t = μ v_xx + (f(v) − w + c)/μ,    f(v) = v (v − a)(1 − v)
    w_t = b v − γ w + c

with v = w = 0 at t = 0, v_x = −stimulus · t³ exp(−15 t) at x = 0, and v_x = 0 at x = 1.
"""

from .elements import mass_matrix, stiffness_matrix
from .model import Model
from .simulation import EXAMPLES, Simulation, Stream, example, simulate, stream

__all__ = [
    "EXAMPLES",
    "Model",
    "Simulation",
    "Stream",
    "example",
    "mass_matrix",
    "simulate",
    "stiffness_matrix",
    "stream",
]
