import os

# The tests run in parallel on small matrices, where more BLAS threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import pytest

import pod_teach as pt


@pytest.fixture
def rng():
    return np.random.default_rng(2020)


@pytest.fixture(scope="session")
def example_1():
    return pt.fitzhugh_nagumo.example(1)


@pytest.fixture(scope="session")
def small_run():
    return pt.fitzhugh_nagumo.simulate(nodes=60, t_final=2)
