"""Cut an array, or gather a stream, into blocks. Each snapshot is checked here, once."""

from collections.abc import Iterable, Iterator, Sized
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from .._support import checks
from .._support.checks import Array
from ..weight import WeightLike, as_weight
from ._door import Sliceable, SnapshotSource, admit


class Blocks:
    """Blocks (m, b) with b ≤ `width`. Each is valid only until the next is asked for."""

    def __init__(
        self, snapshots: SnapshotSource, weight: WeightLike, width: int, frames: bool = False
    ) -> None:
        self._source, weight = admit(snapshots, weight, frames)
        self._width, self._frames = checks.count(width, "block_size"), frames
        self.weight = as_weight(weight)
        self.frame_shape: tuple[int, ...] | None = getattr(self._source, "frame_shape", None)
        #: How many snapshots there are, if that is known beforehand.
        self.total: int | None = None
        read_as_frames = hasattr(self._source, "frame_shape")  # the readers have flattened them
        if isinstance(self._source, Sliceable) and (read_as_frames or not frames):
            U = self._source
            if len(U.shape) != 2:
                U = checks.columns(U, "snapshots", self.weight.size)
            checks.as_columns(np.broadcast_to(0.0, U.shape), "snapshots", self.weight.size)
            self.total, self._blocks = U.shape[1], self._sliced(U)
        elif isinstance(self._source, Iterable):
            self._blocks = self._gathered(self._source)
        else:
            kind = type(snapshots).__name__
            raise TypeError(f"snapshots must be an array or iterable, not {kind}.")

    def __iter__(self) -> Iterator[Array]:
        return self._blocks

    def _sliced(self, U: Sliceable) -> Iterator[Array]:
        for i in range(0, U.shape[1], self._width):
            yield checks.numeric(U[:, i : i + self._width], f"snapshots {i} and after")

    def _gathered(self, stream: Iterable[ArrayLike]) -> Iterator[Array]:
        buffer, used, seen, length = np.empty((0, 0)), 0, 0, self.weight.size
        for item in stream:
            C = self._checked(item, seen, length)
            if buffer.size == 0:
                length = len(C)
                checks.require_memory(8 * length * self._width, "One block", "lower block_size")
                buffer = np.empty((length, self._width), order="F")
            if C.dtype.kind == "c" and buffer.dtype.kind != "c":
                narrow, buffer = buffer, np.empty(buffer.shape, complex, order="F")
                buffer[:, :used] = narrow[:, :used]
            for c in C.T:
                buffer[:, used] = c  # a copy, since the stream may reuse its own buffer
                used, seen = used + 1, seen + 1
                if used == self._width:
                    yield buffer
                    used = 0
        if used:
            yield buffer[:, :used]

    def _checked(self, item: ArrayLike, number: int, length: int | None) -> Array:
        name = f"snapshot {number} (counted from 0)"
        array = checks.numeric(item, name)
        if self._frames:
            if self.frame_shape not in (None, array.shape):
                raise ValueError(
                    f"Snapshot {number} (counted from 0) has shape {array.shape}, but the earlier "
                    f"ones {self.frame_shape}: with frames=True, all must have the same."
                )
            self.frame_shape, array = array.shape, array.ravel()
        try:
            return checks.as_columns(array, "it", length)
        except ValueError as error:
            raise ValueError(f"At {name}: {error}") from None


def with_steps(
    blocks: Iterable[Array], time_steps: ArrayLike | Iterable[float] | None
) -> Iterator[tuple[Array, Array]]:
    """Each block with its Δt, from None, one number, or an iterable with one for each snapshot."""
    if not isinstance(time_steps, Iterable) or getattr(time_steps, "ndim", 1) == 0:
        yield from ((Y, checks.time_steps(time_steps, Y.shape[1])) for Y in blocks)
        return
    if isinstance(time_steps, Sized):  # refuse a bad one before the work, not after it
        checks.time_steps(time_steps, len(time_steps))
    remaining, seen = iter(time_steps), 0
    for Y in blocks:
        steps = list(islice(remaining, Y.shape[1]))
        if len(steps) < Y.shape[1]:
            raise ValueError(
                f"There are more snapshots than the {seen + len(steps)} time_steps: give one each."
            )
        yield Y, checks.time_steps(steps, len(steps), seen)
        seen += len(steps)
    if seen and list(islice(remaining, 1)):
        raise ValueError(f"There are more time_steps than the {seen} snapshots: give one each.")
