"""Cut an array, or gather a stream, into blocks of snapshots."""

from collections.abc import Iterable, Iterator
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


def _sliced(U: Any, width: int, length: int | None) -> Iterator[Array]:
    if len(U.shape) != 2 or hasattr(U, "iloc"):  # a data frame is not sliced like an array
        U = _checks.columns(U, "snapshots", length)
    _checks.columns(
        np.broadcast_to(0.0, U.shape), "snapshots", length
    )  # the shape, without reading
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
