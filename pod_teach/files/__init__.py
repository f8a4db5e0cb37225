"""Read snapshots and weights from the files that people have. Nothing is ever unpickled."""

from ._load import load_snapshots, load_weight, open_snapshots
from ._snapshots import Snapshots
from ._variables import ReadWarning

__all__ = ["ReadWarning", "Snapshots", "load_snapshots", "load_weight", "open_snapshots"]
