"""The incremental POD to rely on: Algorithm 1 for blocks, made safe in floating point.

Read `_factors.py` first: it is the algorithm, and `_extension.py` its p cut. `_basis.py` and
`_right.py` hold V and W, `_mean.py` centres, and `_roundoff.py` is the allowance for round-off.
"""

from ._factors import Step
from ._pod import IncrementalPOD, TargetWarning
from ._target import incremental_pod

__all__ = ["IncrementalPOD", "Step", "TargetWarning", "incremental_pod"]
