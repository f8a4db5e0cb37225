"""Checks for lesson 06."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ._check import exercise, expect


@exercise
def running_bound(f: Any, rng: Generator, trial: int) -> None:
    tol, n = 0.5, 8 + trial
    p, e_sv = rng.uniform(0, 1, n), rng.uniform(0, 0.3, n) * (np.arange(n) % 2)
    p[:3] = 0.9, 0.2, tol if trial == 5 else 0.7
    e_p = np.where(p < tol, p, 0)
    slips = {
        "That counts every p. A p that is kept costs nothing (Theorem 1).": (p + e_sv).cumsum(),
        "That counts the p that are kept, not those that are cut.": (p - e_p + e_sv).cumsum(),
        "That leaves out the singular value truncations.": e_p.cumsum(),
        "That is the cost of each step. The bound is their running sum.": e_p + e_sv,
        "That is only the last value. Return e after every step.": (e_p + e_sv).sum(),
        "Line 2 has a strict inequality: p = tol is kept.": (p * (p <= tol) + e_sv).cumsum(),
    }
    expect(f(p, e_sv, tol), (e_p + e_sv).cumsum(), "The bound", slips)
