"""Checks for lesson 02."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..fitzhugh_nagumo import mass_matrix
from ._check import exercise, expect


@exercise
def p1_mass(f: Any, rng: Generator, trial: int) -> None:
    x = np.cumsum(rng.uniform(0.1, 1, trial + 4))
    right = mass_matrix(x).toarray()
    slips = {
        "That is the lumped matrix. Neighbouring hats overlap.": np.diag(right.sum(axis=1)),
        "That takes all cells to be as long as the first.": mass_matrix(
            np.arange(len(x)) * (x[1] - x[0])
        ).toarray(),
        "An inner node lies in two cells: add their parts, with += in place of =.": right
        - np.diag(np.r_[0, np.diff(x)[:-1] / 3, 0]),
    }
    expect(f(x), right, "The matrix", slips, "Its entries must add up to the interval's length.")


@exercise
def scale_snapshots(f: Any, rng: Generator, trial: int) -> None:
    Y, dt = rng.standard_normal((4, trial + 5)), rng.uniform(0.01, 0.5, trial + 5)
    slips = {
        "That scales by Δt. The norm gets squared, so each column needs √Δt.": Y * dt,
        "That scales by the root of the time, not of the time step.": Y * np.sqrt(dt.cumsum()),
        "That divides by √Δt: a long step should count for more, not less.": Y / np.sqrt(dt),
    }
    hint = "The first step starts at t = 0."
    expect(f(Y, dt.cumsum()), Y * np.sqrt(dt), "The snapshot matrix", slips, hint)
