"""What every format is reduced to: named arrays that have not been read yet."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .._checks import format_bytes, memory_limit, require_memory

#: Deflate shrinks data by a factor of 1032 at the most.
BEST_COMPRESSION = 1100


class FileError(ValueError):
    """A file cannot be read as asked. The message names the file, the cause and the remedy."""


@dataclass(frozen=True)
class Variable:
    """An array in a file. `read()` returns it whole, dense or sparse."""

    file: Path
    name: str
    shape: tuple[int, ...]
    dtype: np.dtype
    read: Callable[[], Any]
    #: `part(slices)` reads just those entries, in formats that allow it.
    part: Callable[[tuple[slice, ...]], Any] | None = None
    #: The number of stored entries, if it is sparse.
    nnz: int | None = None
    notes: tuple[str, ...] = ()
    #: The names of its columns, if it is a table with a header.
    headings: tuple[str, ...] = ()

    @property
    def nbytes(self) -> int:
        """The memory that reading it takes."""
        if self.nnz is not None:
            return (self.dtype.itemsize + 16) * self.nnz + 8 * max(self.shape)
        return math.prod(self.shape) * self.dtype.itemsize

    @property
    def is_matrix(self) -> bool:
        """Whether it is more than a vector or a scalar."""
        return sum(n > 1 for n in self.shape) > 1

    def load(self) -> Any:
        """`read()`, unless the result cannot fit."""
        require_memory(self.nbytes, f"Reading {self}", "use .npy or HDF5 with pod-teach compress")
        with reading(self.file):
            values = self.read()
            if hasattr(values, "check_format"):  # indices out of range would crash SciPy later
                values.check_format()
            return values

    def require_plausible(self) -> None:
        """Refuse a header that claims far more than its file can hold."""
        held = self.file.stat().st_size
        if self.nbytes > max(memory_limit(), BEST_COMPRESSION * held):
            raise FileError(
                f"The header of {self} claims {format_bytes(self.nbytes)}, but the file has only "
                f"{format_bytes(held)}: write or copy it again."
            )

    def __str__(self) -> str:
        return f"{self.name!r} in {self.file}" if self.name else str(self.file)


@contextmanager
def reading(file: Path) -> Iterator[None]:
    """Turn whatever a library raises on a bad file into one clear error."""
    try:
        yield
    except (FileError, PermissionError):
        raise
    except Exception as error:  # the parsers have no common class of errors
        detail = " ".join(str(error).split()) or type(error).__name__
        raise FileError(
            f"{file} is cut off or damaged ({detail}): write or copy it again."
        ) from None


def choose(file: Path, variables: Sequence[Variable], name: str | None) -> Variable:
    """The variable called `name`; or else the only matrix; or else the only vector."""
    if not variables:
        raise FileError(f"{file} holds no array of numbers: save one, outside any struct or cell.")
    if name is None:
        found = [v for v in variables if v.is_matrix]
        found = found or [v for v in variables if math.prod(v.shape) > 1] or list(variables)
        problem = "holds several arrays"
    else:
        found = [v for v in variables if v.name == name.lstrip("/")]
        found = found or [v for v in variables if v.name.endswith(f"/{name}")]
        problem = f"has {'several arrays' if found else 'no array of numbers'} called {name!r}"
    if len(found) == 1:
        return found[0]
    if not variables[0].name:
        raise FileError(f"{file} holds one array, which has no name: leave the variable out.")
    listed = [f"{v.name} {v.shape}" for v in found or variables]
    more = f" and {len(listed) - 40} more" if len(listed) > 40 else ""
    raise FileError(
        f"{file} {problem}: name one as the variable, of {', '.join(listed[:40])}{more}."
    )
