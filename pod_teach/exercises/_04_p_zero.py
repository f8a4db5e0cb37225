"""Checks for lesson 04."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ._assignments import random_problem
from ._check import Wrong, close, exercise, expect, expect_orthonormal, numbers, parts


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
