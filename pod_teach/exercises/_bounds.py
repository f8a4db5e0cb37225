"""Checks for lessons 06 to 08."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..bounds import theorem_3
from ._assignments import random_problem
from ._check import Wrong, close, exercise, expect, numbers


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


@exercise
def mode_distance(f: Any, rng: Generator, trial: int) -> None:
    problem = random_problem(6 + trial, 2, [1, 1], rng)
    (v, other), angle = problem.V.T, [0.3, 0.5, 0.1, 1.57, 1e-3, 1e-6][trial]
    other = -np.sign(v @ other) * other  # so that at 1.57, vᵀṽ has the opposite sign to vᵀMṽ
    near = np.cos(angle) * v + np.sin(angle) * other
    answer, right = f(v, (-1) ** trial * near, problem.M), 2 * np.sin(angle / 2)
    if close(numbers(answer, "The distance", ()), right, 1e-6):
        return
    slips = {
        "The signs are not matched: ṽ and −ṽ are the same mode, and M decides which is nearer.": 2
        * np.cos(angle / 2),
        "That is the Euclidean distance, not the distance in M.": np.linalg.norm(v - near),
        "That is the square of the distance.": right**2,
    }
    hint = "For close modes, 2 − 2(v, ṽ) cancels: subtract the vectors first." * (trial == 5)
    expect(answer, right, "The distance", slips, hint)


@exercise
def stable_e(f: Any, rng: Generator, trial: int) -> None:
    sigma, below, eps = rng.uniform(2, 3), rng.uniform(0.5, 1), 10.0 ** -(1 + 4 * trial)
    root = theorem_3([sigma, below], eps).left[0]
    hint = f"With ε = {eps:.0e}, subtracting nearly equal numbers loses the digits." * (trial > 1)
    expect(f(sigma, below, eps), root**2, "E", {"That is √E. Return E itself.": root}, hint)


@exercise
def best_rank(f: Any, rng: Generator, trial: int) -> None:
    sigma = 0.25 ** np.arange(8)
    error, r = [(0.1, 2), (0.01, 4), (0.25, 1), (3.0, 0), (1e-9, 8), (0.002, 5)][trial]
    hint = (
        f"Here σ = 1, 1/4, 1/16, … and the error may be {error}. Rank r leaves the error σ_(r+1)."
    )
    expect(f(sigma, error), r, "The rank", hint=hint)


@exercise
def undominated(f: Any, rng: Generator, trial: int) -> None:
    ranks, errors = rng.integers(30, 36, 9), 10.0 ** -rng.integers(6, 12, 9)
    if trial == 5:  # two equal runs that nothing beats
        ranks[:2], errors[:2] = 29, 1e-7
    no_worse = (ranks[:, None] >= ranks) & (errors[:, None] >= errors)
    right = np.sum(no_worse & ~no_worse.T, axis=1) == 0
    answer = numbers(f(ranks, errors), "The array of True and False", (9,)) != 0
    for i in np.flatnonzero(answer != right):
        state = "no other run beats it" if right[i] else "another run beats it"
        raise Wrong(
            f"With ranks {ranks.tolist()} and errors {errors.tolist()}, you return {answer[i]} for "
            f"run {i}, but {state}. To beat is to be no worse in both, and better in at least one;"
            " equal runs do not beat each other."
        )
