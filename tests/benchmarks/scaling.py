"""Time and memory as the data grows, from a stream and from files."""

import tempfile
import time
from pathlib import Path

import h5py
import numpy as np

import pod_teach as pt
from tests.benchmarks.measure import command, in_process


def blocks(m, s, width):
    """Random data whose 40 singular values fall from about 1 to 1e-8, a block at a time."""
    rng = np.random.default_rng(0)
    shapes = rng.standard_normal((40, m)) * (np.logspace(0, -8, 40)[:, None] / np.sqrt(m * s))
    for i in range(0, s, width):
        yield (rng.standard_normal((min(width, s - i), 40)) @ shapes).T


def stream_once(m, s, width):
    """Prints the seconds in the updates and in forming V and W, without making the data."""
    pod, seconds = pt.IncrementalPOD(pt.fitzhugh_nagumo.mass_matrix(np.arange(m)), 1e-10), 0.0
    for block in blocks(m, s, width):
        start = time.perf_counter()
        pod.update(block)
        seconds += time.perf_counter() - start
    start = time.perf_counter()
    assert pod.right_vectors.shape == (s, 40)
    print(seconds + time.perf_counter() - start)


def streams():
    yield "rows", "snapshots", "block", "data, MB", "seconds", "peak, MB"
    sizes = [(20_000, 2000, 64), (20_000, 20_000, 64), (200_000, 2000, 64)]
    for m, s, width in [*sizes, (200, 5000, 1), (200, 50_000, 1)]:
        code = f"from tests.benchmarks.scaling import stream_once; stream_once({m}, {s}, {width})"
        runs = [in_process(code) for _ in range(3)]
        seconds = np.median([float(printed) for _, _, printed in runs])
        yield m, s, width, 8 * m * s // 10**6, f"{seconds:.3g}", max(peak for _, peak, _ in runs)


def files():
    yield "file", "size, MB", "memory allowed, MB", "seconds", "peak, MB"
    m, s, limit = 50_000, 5120, 800
    cap = f"import resource; resource.setrlimit(resource.RLIMIT_DATA, ({limit * 10**6},) * 2)"
    with tempfile.TemporaryDirectory() as folder:
        npy, hdf5 = Path(folder, "u.npy"), Path(folder, "u.h5")
        with h5py.File(hdf5, "w") as file:
            dataset = file.create_dataset("u", (s, m), "f8")
            mapped = np.lib.format.open_memmap(npy, "w+", float, (m, s))
            for i, block in enumerate(blocks(m, s, 512)):
                mapped[:, 512 * i : 512 * (i + 1)] = block
                dataset[512 * i : 512 * (i + 1)] = block.T
        mapped.flush()
        for label, path, axis in (("`.npy`, in columns", npy, 1), ("HDF5, in rows", hdf5, 0)):
            words = "compress", path, "--snapshot-axis", axis, "--target-error", 1e-6
            seconds, peak, _ = command(*words, before=cap)
            yield label, path.stat().st_size // 10**6, limit, f"{seconds:.2g}", peak
