"""Checks for lessons 03 to 05."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ._assignments import random_problem
from ._check import Wrong, close, exercise, expect, expect_orthonormal, numbers, parts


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


@exercise
def update_in_span(f: Any, rng: Generator, trial: int) -> None:
    k = 3 + trial % 2
    old, d = random_problem(7 + trial, 5, 0.5 ** np.arange(k), rng), rng.standard_normal(k)
    V, s, W = parts(f(old.V, old.s, old.W, d), "V", "s", "W")
    if np.shape(s) == (k + 1,):
        raise Wrong("The rank has grown, but a column within the span cannot raise it.")
    V, s, W = numbers(V, "V", old.V.shape), numbers(s, "s", (k,)), numbers(W, "W", (6, k))
    expect_orthonormal(V, old.M, "The columns of V")
    if not close(W.T @ W, np.eye(k)):
        raise Wrong("The columns of W are not orthonormal: W must be [W 0; 0 1] times W_R.")
    R = np.column_stack([np.diag(old.s), d])
    expect(s, np.linalg.svd(R, compute_uv=False), "s", hint="Take the singular values of [Σ d].")
    hint = "It should equal [U Vd]. Did you rotate both V and W?"
    expect(V * s @ W.T, np.column_stack([old.U, old.V @ d]), "VΣWᵀ", hint=hint)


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
