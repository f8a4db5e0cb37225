"""Checks for lesson 05."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ._assignments import random_problem
from ._check import Wrong, exercise, expect, numbers, parts


@exercise
def truncate(f: Any, rng: Generator, trial: int) -> None:
    old = random_problem(8, 6, [1, 0.5, 0.25, 0.125], rng)
    tol_sv, r = [(0.3, 2), (0.7, 1), (0.25, 2), (0.01, 4), (2.0, 0), (0.2, 3)][trial]
    V, s, W, e_sv = parts(f(old.V, old.s, old.W, tol_sv), "V", "s", "W", "e_sv")
    if (kept := numbers(s, "s").size) != r:
        raise Wrong(
            f"With σ = 1, 0.5, 0.25, 0.125 and tol_sv = {tol_sv} you keep {kept} values, not {r}. "
            "A value is kept only if it is strictly above tol_sv."
        )
    for value, right, name in ((V, old.V, "V"), (s, old.s, "s"), (W, old.W, "W")):
        expect(value, right[..., :r], name)
    slips = {
        "e_sv is the largest value cut, not the sum of them.": old.s[r:].sum(),
        "That is the Frobenius norm of the cut, not its operator norm.": np.linalg.norm(old.s[r:]),
        "That is the last value kept, not the first one cut.": old.s[r - 1],
        "The tolerance only bounds the cost. Return the cost itself.": tol_sv,
    }
    expect(e_sv, old.s[r:].max(initial=0), "e_sv", slips)
