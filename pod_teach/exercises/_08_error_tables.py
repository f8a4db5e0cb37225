"""Checks for lesson 08."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ._check import Wrong, exercise, expect, numbers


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
