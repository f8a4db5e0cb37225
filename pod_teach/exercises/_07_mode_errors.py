"""Checks for lesson 07."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..bounds import theorem_3
from ._assignments import random_problem
from ._check import close, exercise, expect, numbers


@exercise
def stable_e(f: Any, rng: Generator, trial: int) -> None:
    sigma, below, eps = rng.uniform(2, 3), rng.uniform(0.5, 1), 10.0 ** -(1 + 4 * trial)
    root = theorem_3([sigma, below], eps).left[0]
    hint = f"With ε = {eps:.0e}, subtracting nearly equal numbers loses the digits." * (trial > 1)
    expect(f(sigma, below, eps), root**2, "E", {"That is √E. Return E itself.": root}, hint)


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
