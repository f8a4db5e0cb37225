"""Checks for lesson 11."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ._check import exercise, expect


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
