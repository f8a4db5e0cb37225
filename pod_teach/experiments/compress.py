"""The POD of snapshots in a file, with a report: for `pod-teach compress` and the last lesson."""

import warnings
from dataclasses import dataclass
from typing import Any

from .._checks import format_bytes
from ..files import Snapshots
from ..incremental import IncrementalPOD, TargetWarning, incremental_pod
from ..weight import as_weight


@dataclass(frozen=True)
class Compressed:
    """A POD, the snapshots that it came from, and what the user should know about both."""

    pod: IncrementalPOD
    data: Snapshots
    notes: tuple[str, ...]

    def summary(self) -> dict[str, str]:
        """Labels and values to show."""
        pod, (m, s) = self.pod, self.data.shape
        before = m * s * self.data.dtype.itemsize
        after = pod.rank * ((m + s) * pod.modes.itemsize + 8)
        saved = f"{1 - after / before:.1%}" if after < before else "none"
        return {
            "read as": str(self.data),
            "rank": str(pod.rank),
            "leading singular values": ", ".join(f"{x:.7g}" for x in pod.singular_values[:4])
            or "–",
            "error bound": f"{pod.error_bound:.3e}",
            "memory saved": f"{saved} ({format_bytes(before)} to {format_bytes(after)})",
        }


def compress(data: Snapshots, weight: Any = None, **options: Any) -> Compressed:
    """Stream `data` through `incremental_pod`, which takes the `options`."""
    M, (m, s) = as_weight(weight), data.shape
    if M.size not in (None, m):
        remedy = "check that both come from the same mesh"
        if M.size == s:
            remedy = "it fits only the other axis, so change the snapshot axis"
        raise ValueError(f"The weight has size {M.size}, but the data is {data}: {remedy}.")
    width = max(1, min(32, 2**25 // m))  # at most 270 MB a block, however long a snapshot is
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", TargetWarning)
        pod = incremental_pod(data, M, block_size=width, **options)
    return Compressed(pod, data, (*data.notes, *(str(warning.message) for warning in caught)))
