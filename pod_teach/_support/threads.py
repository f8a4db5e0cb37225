"""Keep BLAS threads out of work that is too small for them.

Idle BLAS threads spin. On a machine that others use too, such as a class's hub, that makes small
products many times slower, and on a quiet one it gains nothing.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from threadpoolctl import LibController, ThreadpoolController

#: From this many multiplications in one matrix product, threads pay.
LARGE = 2e8


@contextmanager
def threads_for(work: float = 0) -> Iterator[None]:
    """Use one BLAS thread unless `work` is large and the machine quiet; then restore the setting.

    Only a setting that this call lowered is put back, so calls may nest, or overlap in threads.
    """
    libraries = _libraries() if work < LARGE or _crowded() else []
    settings = [(blas, blas.get_num_threads()) for blas in libraries]
    lowered = [(blas, threads) for blas, threads in settings if threads and threads > 1]
    try:
        for blas, _ in lowered:
            blas.set_num_threads(1)
        yield
    finally:
        for blas, threads in lowered:
            blas.set_num_threads(threads)


def _crowded() -> bool:
    """Whether more threads want to run at this moment than there are cores. Only Linux tells."""
    try:
        running = Path("/proc/loadavg").read_text().split()[3].partition("/")[0]
        return int(running) > (os.cpu_count() or 1)
    except (OSError, IndexError, ValueError):
        return False


@cache
def _libraries() -> list[LibController]:
    import scipy.linalg  # noqa: F401  (it may bring a BLAS of its own)

    return ThreadpoolController().select(user_api="blas").lib_controllers
