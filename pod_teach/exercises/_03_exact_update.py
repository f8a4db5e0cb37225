"""Checks for lesson 03."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ._assignments import random_problem
from ._check import exercise, expect, parts


@exercise
def split(f: Any, rng: Generator, trial: int) -> None:
    problem = random_problem(trial + 5, 4, np.ones(2 + trial % 2), rng)
    V, M, c = problem.V, problem.M, rng.standard_normal(trial + 5)
    d, h, p = parts(f(V, c, M), "d", "h", "p")
    expect(d, V.T @ M @ c, "d", {"d = Vᵀc forgets M: the adjoint of V is VᵀM.": V.T @ c})
    inside = V @ (V.T @ M @ c)
    right = c - inside
    slips = {"That is Vd, the part inside the span.": inside, "h has the wrong sign.": -right}
    expect(h, right, "h", slips, "It should satisfy c = Vd + h.")
    norms = {
        "p is the Euclidean norm of h, but should be its M-norm.": np.linalg.norm(right),
        "That is p², not p.": right @ M @ right,
    }
    expect(p, np.sqrt(right @ M @ right), "p", norms)


@exercise
def build_q(f: Any, rng: Generator, trial: int) -> None:
    s, d, p = 0.5 ** np.arange(trial + 2), rng.standard_normal(trial + 2), rng.uniform(0.1, 1)
    Q = np.diag(np.append(s, p))
    Q[:-1, -1] = d
    slips = {
        "That is Qᵀ: d belongs in the last column, because c is a new column.": Q.T,
        "Q is triangular, not symmetric: its last row is 0 apart from p.": Q + np.triu(Q, 1).T,
    }
    expect(f(s, d, p), Q, "Q", slips)
