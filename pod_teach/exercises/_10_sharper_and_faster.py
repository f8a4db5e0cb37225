"""Checks for lesson 10."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ._check import exercise, expect


@exercise
def sharp_bound(f: Any, rng: Generator, trial: int) -> None:
    e_p, e_sv = rng.uniform(0, 1, (2, trial + 4))
    slips = {
        "That is the paper's e: the plain sum of all cuts.": e_p.sum() + e_sv.sum(),
        "The two kinds can share columns, so each needs a root of its own.": (
            np.linalg.norm([e_p, e_sv])
        ),
        "Take each kind's root separately, not that of the sums.": np.linalg.norm(e_p + e_sv),
        "The square roots are missing.": e_p @ e_p + e_sv @ e_sv,
    }
    expect(f(e_p, e_sv), np.linalg.norm(e_p) + np.linalg.norm(e_sv), "The bound", slips)


@exercise
def final_rank(f: Any, rng: Generator, trial: int) -> None:
    s = np.array([4.0, 2.0, 1.0, 0.5, 0.25])
    cases = [
        (0.1, 0.1, 1.05),
        (0.1, 0.3, 1.2),
        (0, 0.9, 1.2),
        (0.1, 0.1, 0.21),
        (0, 0, 9),
        (0.2, 0, 2.1),
    ]
    P, S, target = cases[trial]
    tail = np.append(s, 0)
    slips = {
        "That ignores what the stream has already cost.": np.count_nonzero(s > target),
        "Safe, but wasteful: the last cut joins S under the root.": np.argmax(
            P + S + tail <= target
        ),
    }
    right = np.argmax(P + np.hypot(S, tail) <= target)
    hint = f"Here s = {s.tolist()}, P = {P}, S = {S} and the target is {target}."
    expect(f(s, P, S, target), right, "The rank", slips, hint)
