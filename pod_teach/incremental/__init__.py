"""The incremental POD to rely on: Algorithm 1 for blocks, made safe in floating point.

Read `_factors.py` first: it is the algorithm. `_basis.py` and `_right.py` hold V and W.
"""

from ._factors import Step
from ._pod import IncrementalPOD, TargetWarning
from ._target import incremental_pod

__all__ = ["IncrementalPOD", "Step", "TargetWarning", "incremental_pod"]
