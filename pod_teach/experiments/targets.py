"""How near `incremental_pod` comes to the best that any method could do."""

from dataclasses import dataclass

import numpy as np

from .._support.checks import Array
from ..bounds import Bounds
from ..exact import exact_svd, operator_norm
from ..incremental import incremental_pod


@dataclass(frozen=True)
class TargetRun:
    """A POD with a target error, beside the exact SVD."""

    target: float
    rank: int
    #: No matrix of lower rank is within the target of the data.
    best_rank: int
    exact_error: float
    error_bound: float
    bounds: Bounds
    exact_singular_values: Array


def target_run(Y: Array, target: float, block_size: int = 64) -> TargetRun:
    """Meet `target` on the stored data Y, in the Euclidean inner product."""
    pod, s = incremental_pod(Y, target_error=target, block_size=block_size), exact_svd(Y)[1]
    best, error = int(np.count_nonzero(s > target)), operator_norm(Y - pod.reconstruct())
    return TargetRun(target, pod.rank, best, error, pod.error_bound, pod.bounds, s)
