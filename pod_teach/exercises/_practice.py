"""Checks for lessons 09 to 11."""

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


@exercise
def to_columns(f: Any, rng: Generator, trial: int) -> None:
    frames = rng.standard_normal((trial + 5, 3, 4))
    right = np.column_stack([frame.ravel() for frame in frames])
    slips = {
        "Your snapshots are rows. They should be columns.": right.T,
        "The shape is right, but each column mixes times: reshape first, then transpose.": (
            frames.reshape(right.shape)
        ),
        "Each frame is flattened down its columns. Go along its rows, as ravel does.": (
            frames.T.reshape(right.shape)
        ),
    }
    expect(f(frames), right, "The snapshot matrix", slips)


@exercise
def balancing_weight(f: Any, rng: Generator, trial: int) -> None:
    sizes, scales = np.array([3, 5 + trial]), 10 ** rng.uniform(-1, 1, 2)
    slips = {
        "The weight multiplies squares, so it needs 1/scale².": np.repeat(1 / scales, sizes),
        "That makes the large variable larger: divide by scale².": np.repeat(scales**2, sizes),
    }
    expect(f(sizes, scales), np.repeat(scales**-2, sizes), "The weight", slips)
