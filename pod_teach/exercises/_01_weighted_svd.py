"""Checks for lesson 01."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ._assignments import random_problem
from ._check import Wrong, close, exercise, expect, expect_orthonormal, numbers


@exercise
def m_norm(f: Any, rng: Generator, trial: int) -> None:
    M, x = random_problem(trial + 3, 1, [1], rng).M, rng.standard_normal(trial + 3)
    slips = {
        "That is the Euclidean norm: M has no part in it.": np.linalg.norm(x),
        "That is xᵀMx, the square of the norm.": x @ M @ x,
        "That is ‖Mx‖, which uses M twice: its square is xᵀM²x.": np.linalg.norm(M @ x),
        "That uses only the diagonal of M.": np.sqrt(M.diagonal() @ x**2),
    }
    expect(f(x, M), np.sqrt(x @ M @ x), "The norm", slips)


@exercise
def modes_from_gram(f: Any, rng: Generator, trial: int) -> None:
    problem, r = random_problem(9 + trial, 6, 0.6 ** np.arange(6), rng), 1 + (trial + 1) % 4
    M = problem.M
    V = numbers(f(problem.U, M, r), "The matrix of modes", (len(M), r))
    expect_orthonormal(V, M, "Your modes")
    overlaps = np.abs(problem.V.T @ M @ V)
    if close(overlaps, np.eye(6)[:, :r]):
        return
    if close(overlaps, np.eye(6)[::-1, :r]):
        raise Wrong("Those modes belong to the smallest singular values: eigh sorts upwards.")
    raise Wrong("Your vectors are M-orthonormal, but are not the first r modes in their order.")
