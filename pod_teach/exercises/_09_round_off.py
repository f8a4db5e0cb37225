"""Checks for lesson 09."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ._assignments import random_problem
from ._check import Wrong, exercise, expect, numbers, parts


@exercise
def orthogonality_defect(f: Any, rng: Generator, trial: int) -> None:
    problem = random_problem(8, 4, np.ones(4), rng)
    V, M = problem.V, problem.M
    V[:, 2] += (-1) ** trial * 0.1 * V[:, 2 if trial > 3 else 1] + 0.01 * V[:, 0]
    D = V.T @ M @ V - np.eye(4)
    slips = {
        "That measures VᵀV − I: it forgets M.": np.abs(V.T @ V - np.eye(4)).max(),
        "An entry can be large and negative: take absolute values.": D.max(),
        "That is the one entry that line 23 looks at. Take the worst of all.": abs(D[-1, 0]),
        "The diagonal counts too: the columns must have norm 1.": np.abs(np.triu(D, 1)).max(),
        "Subtract the identity first.": np.abs(D + np.eye(4)).max(),
    }
    expect(f(V, M), np.abs(D).max(), "The defect", slips)


@exercise
def split_twice(f: Any, rng: Generator, trial: int) -> None:
    problem, p = random_problem(10 + trial, 4, np.ones(4), rng), 1e-5
    exact, M = problem.V, problem.M
    V = exact[:, :3] + 1e-7 * exact[:, [1, 2, 0]]  # as after many updates
    c = V @ rng.uniform(1, 2, 3) + p * exact[:, 3]
    d, h = parts(f(V, c, M), "d", "h")
    d, h = numbers(d, "d", (3,)), numbers(h, "h", c.shape)
    if (tilt := np.abs(V.T @ M @ h).max() / p) > 1e-6:
        cause = "one projection leaves that much" if tilt < 1 else "does each projection use M?"
        raise Wrong(f"h is not M-orthogonal to V: V*h is {tilt:.0e} times the true p ({cause}).")
    if np.abs(c - V @ d - h).max() > 1e-12:
        raise Wrong(
            "c = Vd + h no longer holds: what the second projection takes from h goes to d."
        )
