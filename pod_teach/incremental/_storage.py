"""The file that `IncrementalPOD.save` writes. docs/reference.md describes the format."""

import math
import os
from dataclasses import dataclass
from pathlib import Path
from zipfile import BadZipFile

import numpy as np

from .._support import checks
from .._support.atomic import replacing
from .._support.checks import Array
from .._support.npy import read_npz
from ..bounds import Bounds
from ..weight import Gain, Weight
from ._basis import Basis
from ._factors import Factors
from ._mean import Mean
from ._right import RightFactor, Steps
from ._roundoff import Roundoff

FORMAT_VERSION = 2
_CUTS = "paper", "corollary", "p_cuts", "sv_cuts"


@dataclass(frozen=True)
class Saved:
    """Everything that a stream needs to carry on."""

    factors: Factors
    tol: float
    tol_sv: float | None
    max_rank: int | None
    frame_shape: tuple[int, ...] | None


def save(path: str | os.PathLike[str], saved: Saved) -> None:
    """Write `saved` to `path`. An entry that would be None is left out."""
    factors, basis, roundoff = saved.factors, saved.factors.basis, saved.factors.roundoff
    rotated = not np.array_equal(basis.G, np.eye(len(factors.s)))
    entries = {
        "pod_teach_format": FORMAT_VERSION,
        "modes": factors.modes,
        "singular_values": factors.s,
        "right_vectors": factors.right and factors.right_vectors,
        "time_steps": factors.steps.all if (factors.steps.all != 1).any() else None,
        "n_snapshots": factors.n_snapshots,
        "frame_shape": saved.frame_shape and np.array(saved.frame_shape),
        "error_bound": factors.error_bound,
        "frobenius_bound": factors.frobenius_bound,
        **{f"bound_{name}": getattr(factors.cuts, name) for name in _CUTS},
        "bound_roundoff": roundoff.total,
        "losses": [factors.losses.p_cuts, factors.losses.sv_cuts],
        "roundoff": [roundoff.piled, roundoff.scattered, roundoff.standing],
        "drift": roundoff.drift,
        "tol": saved.tol,
        "tol_sv": saved.tol_sv,
        "max_rank": saved.max_rank,
        "weight_fingerprint": basis.weight.fingerprint(len(basis.B)),
        "gain": basis.gain.vector,
        "product_gain": basis.gain.product,
        "age": factors.age,
        "signs": factors.signs,
        # With V in its working form, the next updates take the same course.
        "basis": basis.columns if rotated else None,
        "rotation": basis.G if rotated else None,
    }
    if factors.uncut:
        entries["uncut_values"], entries["uncut_bound"] = factors.uncut
    if mean := factors.mean:
        entries |= {"mean": mean.value, "mean_parts": [mean.origin, mean.offset], "time": mean.time}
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
            return _restore(_from_version_1(entries) if version == 1 else entries, weight)
    except (KeyError, ValueError, TypeError) as error:
        raise _damaged(path, f"{type(error).__name__}: {error}") from None
    raise ValueError(
        f"{path} was saved with a different weight, for snapshots of length {m}: "
        "pass the one that it was built with as weight=."
    )


def _read(path: Path) -> dict[str, Array]:
    with path.open("rb") as file:
        if file.read(6) in (b"MATLAB", b"\x89HDF\r\n"):
            raise ValueError(
                f"{path} is a MATLAB or HDF5 file, and a POD resumes only from .npz: "
                "use save, or compress with --output NAME.npz."
            )
        try:
            return read_npz(file, str(path))
        except BadZipFile as error:
            raise _damaged(path, str(error)) from None


def _from_version_1(entries: dict[str, Array]) -> dict[str, Array]:
    """Version 1 has only the largest value of each cut, which dropped at most min(m, s) of them."""
    most = min(len(entries["modes"]), int(entries["n_snapshots"]))
    return entries | {
        "losses": math.sqrt(most) * np.array([entries["bound_p_cuts"], entries["bound_sv_cuts"]]),
        "roundoff": np.array([entries["bound_roundoff"], 0.0, 0.0]),
        "drift": np.zeros(2 * entries["singular_values"].shape),
        "product_gain": entries["gain"] ** 2,
    }


def _restore(entries: dict[str, Array], weight: Weight) -> Saved:
    if not all(np.isfinite(value).all() for value in entries.values()):
        raise ValueError("it holds NaN or infinity")

    def sizes(name: str) -> list[float]:
        return [checks.tolerance(value, name) for value in entries[name].flat]

    def shaped(name: str, *shape: int) -> Array:
        if entries[name].shape != shape:
            raise ValueError("the shapes of its arrays do not fit together")
        return entries[name]

    (m, k), n = entries["modes"].shape, int(entries["n_snapshots"])
    s, undo = shaped("singular_values", k), shaped("signs", k).conj()
    B, G = entries["modes"] * undo, np.eye(k)
    if "basis" in entries:
        G = shaped("rotation", len(entries["rotation"]), k)
        B = shaped("basis", m, len(G))

    mean, right, steps, uncut = None, None, Steps(), None
    if "time" in entries:
        (time,) = sizes("time")
        origin, offset = shaped("mean_parts", 2, m if n else 0)
        mean = Mean(origin, offset, time)
    if "right_vectors" in entries:
        W = shaped("right_vectors", n, k) * undo
        steps = steps.plus(checks.time_steps(entries.get("time_steps"), n))
        if mean and n:
            W = np.column_stack([W, np.sqrt(steps.all / mean.time)])
        right = RightFactor.of(W)
    if "uncut_values" in entries:
        uncut = entries["uncut_values"], sizes("uncut_bound")[0]

    basis = Basis.of(weight, B, G, Gain(*sizes("gain"), *sizes("product_gain")))
    cuts = Bounds(*(sizes(f"bound_{name}")[0] for name in _CUTS))
    (p_losses, sv_losses), (piled, scattered, standing) = sizes("losses"), sizes("roundoff")
    losses = Bounds(p_cuts=p_losses, sv_cuts=sv_losses)
    roundoff = Roundoff(piled, scattered, shaped("drift", k, k), standing)
    age = int(entries["age"])
    factors = Factors(basis, s, right, mean, steps, n, cuts, losses, roundoff, uncut, age)
    tol_sv, max_rank = (entries[x].item() if x in entries else None for x in ("tol_sv", "max_rank"))
    frame_shape = tuple(entries["frame_shape"].tolist()) if "frame_shape" in entries else None
    return Saved(factors, float(entries["tol"]), tol_sv, max_rank, frame_shape)


def _damaged(path: str | os.PathLike[str], detail: str) -> ValueError:
    return ValueError(
        f"{path} is cut off, damaged or not a saved POD ({detail}): save or copy it again."
    )
