"""The Rosenbrock 2(3) pair of Shampine and Reichelt, the method of MATLAB's ode23s."""

import math
from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np

from .._support.checks import Array

D = 1 / (2 + math.sqrt(2))
E32 = 6 + math.sqrt(2)


class System(Protocol):
    """E y′ = F(t, y), with a solver for (E − τ ∂F/∂y) k = r."""

    def E(self, y: Array) -> Array: ...
    def F(self, t: float, y: Array) -> Array: ...
    def dF_dt(self, t: float, y: Array) -> Array: ...
    def solver(self, y: Array, tau: float) -> Callable[[Array], Array]: ...


def step(system: System, t: float, y: Array, F0: Array, h: float) -> tuple[Array, Array, Array]:
    """From y and F0 = F(t, y): the second-order y at t + h, F there, and an error estimate."""
    solve = system.solver(y, h * D)
    drift = h * D * system.dF_dt(t, y)
    k1 = solve(F0 + drift)
    Ek1 = system.E(k1)
    F1 = system.F(t + h / 2, y + h / 2 * k1)
    k2 = solve(F1 - Ek1) + k1
    y_new = y + h * k2
    F2 = system.F(t + h, y_new)
    k3 = solve(F2 - E32 * (system.E(k2) - F1) - 2 * (Ek1 - F0) + drift)
    return y_new, F2, h / 6 * (k1 - 2 * k2 + k3)


def integrate(
    system: System, y: Array, t_final: float, rtol: float, atol: float, first: float = math.inf
) -> Iterator[tuple[float, float, Array]]:
    """Start from y at t = 0, and yield (t, h, y) at the end of each accepted step.

    The error estimate samples F at three times only, so a long step from rest can jump over a
    pulse unseen. The `first` step is the longest that cannot; later ones grow at most fivefold.
    """
    t, F0, longest = 0.0, system.F(0.0, y), t_final / 10
    # The first step changes no component by more than a fraction of the size that it is judged by.
    rate = np.max(np.abs(system.solver(y, 0.0)(F0)) / np.maximum(np.abs(y), atol / rtol))
    h = min(first, longest, 0.8 * rtol ** (1 / 3) / float(rate) if rate > 0 else math.inf)
    first_try = True
    while t < t_final:
        last = t + h >= t_final * (1 - 1e-12)
        h = t_final - t if last else h
        with np.errstate(all="ignore"):  # a step that overflows is rejected like any bad one
            y_new, F_new, estimate = step(system, t, y, F0, h)
            size = np.maximum(np.maximum(np.abs(y), np.abs(y_new)), atol / rtol)
            error = float(np.nan_to_num(np.max(np.abs(estimate) / size), nan=np.inf))
        q = 0.8 * (rtol / max(error, 1e-300)) ** (1 / 3)
        if error <= rtol:
            t, y, F0 = t_final if last else t + h, y_new, F_new
            yield t, h, y
            h = min(h * min(q, 5), longest) if first_try else h
        else:
            h *= max(q, 0.1)
        first_try = error <= rtol
        if t < t_final and (h <= 16 * np.spacing(t) or (first_try and size.max() > 1e15)):
            raise ValueError(
                f"The simulation blew up near t = {t:.4g}, with values up to {np.abs(y).max():.1e} "
                f"and a step of {h:.1e}: check the model's parameters."
            )
