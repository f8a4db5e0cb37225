"""Checks for lessons 00 to 02."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..fitzhugh_nagumo import mass_matrix
from ._assignments import random_problem
from ._check import Wrong, close, exercise, expect, expect_orthonormal, numbers


@exercise
def storage_ratio(f: Any, rng: Generator, trial: int) -> None:
    m, s, k = int(rng.integers(200, 900)), int(rng.integers(50, 150)), trial + 2
    right = k * (m + 1 + s) / (m * s)
    slips = {
        "That counts V alone. Rebuilding the data takes Σ and W too.": k / s,
        "That leaves out the k singular values.": k * (m + s) / (m * s),
        "Σ is diagonal, so it takes k numbers, not k².": k * (m + k + s) / (m * s),
        "That is the data over the factors: turn it upside down.": 1 / right,
        "That is the fraction saved. Return the fraction still needed.": 1 - right,
    }
    expect(f(m, s, k), right, "The ratio", slips, "V is m×k and W is s×k.")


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
