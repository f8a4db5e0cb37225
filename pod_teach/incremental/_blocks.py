"""Cut an array, or gather a stream, into blocks of snapshots."""

import os
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array


def is_array(snapshots: Any) -> bool:
    """Whether `snapshots` is to be sliced into columns, not iterated over."""
    return hasattr(snapshots, "shape") and hasattr(snapshots, "__getitem__")


def blocks(snapshots: Any, width: int, length: int | None = None) -> Iterator[Array]:
    """Blocks (m, b) with b ≤ `width`. Each is valid only until the next is asked for."""
    if is_array(snapshots):
        yield from _sliced(snapshots, width, length)
    elif isinstance(snapshots, Iterable):
        yield from _gathered(snapshots, width, length)
    else:
        raise TypeError(f"snapshots must be an array or iterable, not {type(snapshots).__name__}.")


class Frames:
    """Snapshots that come one by one in some shape, such as images, each flattened."""

    def __init__(self, frames: Any) -> None:
        if isinstance(frames, str | bytes | os.PathLike) or not isinstance(frames, Iterable):
            raise TypeError(
                f"frames must be an array or an iterable of them, not {type(frames).__name__}: "
                "use load_snapshots for a file."
            )
        self._frames = frames
        self.frame_shape: tuple[int, ...] | None = None

    def __iter__(self) -> Iterator[Array]:
        for n, item in enumerate(self._frames):
            frame = _checks.numeric(item, f"snapshot {n} (counted from 0)")
            if self.frame_shape not in (None, frame.shape):
                raise ValueError(
                    f"Snapshot {n} (counted from 0) has shape {frame.shape}, but the earlier "
                    f"ones {self.frame_shape}: with frames=True, all must have the same."
                )
            self.frame_shape = frame.shape
            yield frame.ravel()


def with_steps(stream: Iterator[Array], time_steps: Any) -> Iterator[tuple[Array, Array]]:
    """Each block with its Δt, from None, one number, or an iterable with one for each snapshot."""
    if not isinstance(time_steps, Iterator) and np.ndim(time_steps) == 0:
        yield from ((Y, _checks.time_steps(time_steps, Y.shape[1])) for Y in stream)
        return
    if not isinstance(time_steps, Iterator):  # refuse a bad one before the work, not after it
        time_steps = iter(_checks.time_steps(time_steps, len(time_steps)))
    seen = 0
    for Y in stream:
        steps = list(islice(time_steps, Y.shape[1]))
        if len(steps) < Y.shape[1]:
            raise ValueError(
                f"There are more snapshots than the {seen + len(steps)} time_steps: give one each."
            )
        yield Y, _checks.time_steps(steps, len(steps), seen)
        seen += len(steps)
    if seen and list(islice(time_steps, 1)):
        raise ValueError(f"There are more time_steps than the {seen} snapshots: give one each.")


def _sliced(U: Any, width: int, length: int | None) -> Iterator[Array]:
    if len(U.shape) != 2 or hasattr(U, "iloc"):  # a data frame is not sliced like an array
        U = _checks.columns(U, "snapshots", length)
    unread = np.broadcast_to(0.0, U.shape)
    _checks.columns(unread, "snapshots", length)
    for i in range(0, U.shape[1], width):
        block = U[:, i : i + width]
        if np.ma.is_masked(block):
            first = i + int(np.argmax(block.mask.any(axis=0)))
            _checks.numeric(block, f"snapshot {first} (counted from 0)")
        yield _checks.numeric(block, "snapshots")


def _gathered(stream: Iterable[Any], width: int, length: int | None) -> Iterator[Array]:
    buffer, used, seen = np.empty((0, 0)), 0, 0
    for item in stream:
        name = f"snapshot {seen} (counted from 0)"
        try:
            C = _checks.columns(item, name, length)
        except ValueError as error:
            raise error if name in str(error) else ValueError(f"At {name}: {error}") from None
        length = len(C)
        if buffer.size == 0:
            _checks.require_memory(8 * length * width, "One block", "lower block_size")
            buffer = np.empty((length, width), order="F")
        if C.dtype.kind == "c" and buffer.dtype.kind != "c":
            narrow, buffer = buffer, np.empty(buffer.shape, complex, order="F")
            buffer[:, :used] = narrow[:, :used]
        for c in C.T:
            buffer[:, used] = c  # a copy, since the stream may reuse its own buffer
            used, seen = used + 1, seen + 1
            if used == width:
                yield buffer
                used = 0
    if used:
        yield buffer[:, :used]
