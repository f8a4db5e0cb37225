"""The file that `IncrementalPOD.save` writes. docs/reference.md describes the format."""

import math
import os
import zipfile
import zlib
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import IO

import numpy as np

from .. import _checks
from .._atomic import replacing
from .._checks import Array
from .._npy import read_header
from ..bounds import Bounds
from ..weight import Weight
from ._basis import Basis
from ._factors import Factors
from ._right import RightFactor

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Saved:
    """Everything that a stream needs to carry on."""

    factors: Factors
    tol: float
    tol_sv: float | None
    max_rank: int | None


def save(path: str | os.PathLike[str], saved: Saved) -> None:
    """Write `saved` to `path`. An entry that would be None is left out."""
    factors, basis = saved.factors, saved.factors.basis
    modes, sign = factors.signed
    rotated = not np.array_equal(basis.G, np.eye(len(factors.s)))
    entries = {
        "pod_teach_format": FORMAT_VERSION,
        "modes": modes,
        "singular_values": factors.s,
        "right_vectors": factors.W,
        "n_snapshots": factors.n_snapshots,
        "error_bound": factors.bounds.sharp + factors.bounds.roundoff,
        **{f"bound_{name}": value for name, value in asdict(factors.bounds).items()},
        "tol": saved.tol,
        "tol_sv": saved.tol_sv,
        "max_rank": saved.max_rank,
        "weight_fingerprint": basis.weight.fingerprint(len(modes)),
        "gain": basis.gain,
        "age": factors.age,
        "signs": sign,
        # With V in its working form, the next updates take the same course.
        "basis": basis.columns if rotated else None,
        "rotation": basis.G if rotated else None,
    }
    with replacing(path) as file:
        np.savez(file, **{name: value for name, value in entries.items() if value is not None})  # type: ignore[arg-type]


def load(path: str | os.PathLike[str], weight: Weight) -> Saved:
    """Read `path`, which must have been saved with this weight."""
    entries = _read(Path(path))
    version = entries.get("pod_teach_format")
    if version is None or version.shape != () or version.dtype.kind not in "iu":
        raise ValueError(f"{path} is not a saved POD: for snapshots, use load_snapshots.")
    if version > FORMAT_VERSION:
        raise ValueError(
            f"{path} has format version {version}, and this pod_teach reads up to "
            f"{FORMAT_VERSION}: upgrade pod_teach."
        )
    try:
        m = len(entries["modes"])
        if weight.matches(entries["weight_fingerprint"], m):
            return _version_1(entries, weight)
    except (KeyError, ValueError, TypeError) as error:
        raise _damaged(path, f"{type(error).__name__}: {error}") from None
    raise ValueError(
        f"{path} was saved with a different weight, for snapshots of length {m}: "
        "pass the one that it was built with as weight=."
    )


def _read(path: Path) -> dict[str, Array]:
    entries = {}
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                for name in archive.namelist():
                    with archive.open(name) as member:
                        entries[name.removesuffix(".npy")] = _read_array(member, path)
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError) as error:
            raise _damaged(path, str(error)) from None
    return entries


def _read_array(member: IO[bytes], path: Path) -> Array:
    try:
        shape, dtype = read_header(member)
    except ValueError as error:
        raise _damaged(path, str(error)) from None
    size = math.prod(shape) * dtype.itemsize
    _checks.require_memory(size, f"An array in {path}", "the file may be damaged")
    member.seek(0)
    try:
        return np.lib.format.read_array(member, allow_pickle=False)
    except ValueError as error:
        raise _damaged(path, str(error)) from None


def _version_1(entries: dict[str, Array], weight: Weight) -> Saved:
    if not all(np.isfinite(value).all() for value in entries.values()):
        raise ValueError("it holds NaN or infinity")
    V, s, sign = entries["modes"], entries["singular_values"], entries["signs"]
    W, n = entries.get("right_vectors"), int(entries["n_snapshots"])
    B = entries["basis"] if "basis" in entries else V * sign.conj()
    G = entries.get("rotation", np.eye(len(s)))
    shapes = [V.shape, sign.shape, G.shape, (n, len(s)) if W is None else W.shape]
    if shapes != [(len(B), len(s)), s.shape, (B.shape[-1], len(s)), (n, len(s))]:
        raise ValueError("the shapes of its arrays do not fit together")
    bounds = {
        f.name: _checks.tolerance(entries[f"bound_{f.name}"].item(), f.name) for f in fields(Bounds)
    }
    factors = Factors(
        Basis.of(weight, B, G, float(entries["gain"])),
        s,
        None if W is None else RightFactor.of(W * sign.conj()),
        n,
        Bounds(**bounds),
        int(entries["age"]),
    )
    tol_sv, max_rank = (entries[k].item() if k in entries else None for k in ("tol_sv", "max_rank"))
    return Saved(factors, float(entries["tol"]), tol_sv, max_rank)


def _damaged(path: str | os.PathLike[str], detail: str) -> ValueError:
    return ValueError(
        f"{path} is cut off, damaged or not a saved POD ({detail}): save or copy it again."
    )
