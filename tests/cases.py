"""Seeded test problems, and reference values that come from LAPACK alone."""

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse
from scipy.sparse.linalg import aslinearoperator

import pod_teach as pt
from pod_teach.fitzhugh_nagumo import mass_matrix, stiffness_matrix

WEIGHTS = ["none", "diagonal", "dense", "mass", "scaled", "operator", "hermitian", "stiff", "ill"]
SPECTRA = ["decaying", "clustered", "flat", "deficient", "steep"]


def normal(rng, shape, complex_=False):
    return rng.standard_normal(shape) + (1j * rng.standard_normal(shape) if complex_ else 0)


def orthonormal(rng, m, k, complex_=False):
    return np.linalg.qr(normal(rng, (m, k), complex_))[0]


def make_weight(kind, m, rng):
    """The weight as a user would pass it, and as a dense matrix."""
    if kind == "none":
        return None, np.eye(m)
    if kind == "diagonal":
        d = 10 ** rng.uniform(-3, 3, m)
        return d, np.diag(d)
    if kind in ("mass", "stiff"):
        x = np.cumsum(rng.uniform(0.1, 1, m + 1)) / m
        M = (mass_matrix(x) + (kind == "stiff") * stiffness_matrix(x))[:m, :m]
        return M, M.toarray()
    Q = orthonormal(rng, m, m, kind == "hermitian")
    M = Q * np.logspace(0, -7 if kind == "ill" else -2, m) @ Q.conj().T
    if kind == "scaled":
        d = 10 ** rng.uniform(-8, 8, m)
        M = d[:, None] * M * d
    M = (M + M.conj().T) / 2
    return (aslinearoperator(M) if kind == "operator" else M), M


def spectrum(kind, k):
    j = np.arange(k)
    return {
        "decaying": 0.6**j,
        "clustered": 10.0 ** -(j // 4) * (1 - 1e-10 * j),
        "flat": np.ones(k),
        "deficient": np.where(j < 5, 0.3**j, 0.0),
        "steep": 30.0**-j,
    }[kind]


def make_data(rng, M, n, kind="decaying", complex_=False):
    """n snapshots whose singular values in the M-inner product are `spectrum(kind)`."""
    k = min(len(M), n)
    Y = orthonormal(rng, len(M), k, complex_) * spectrum(kind, k)
    return scipy.linalg.solve_triangular(factor(M), Y) @ orthonormal(rng, n, k, complex_).conj().T


def factor(M):
    return scipy.linalg.cholesky(M.toarray() if scipy.sparse.issparse(M) else M)


def norm(A, M):
    return scipy.linalg.svdvals(factor(M) @ A.reshape(len(A), -1))[0]


def reference_svd(U, M):
    R = factor(M)
    V, s, Wh = scipy.linalg.svd(R @ U, full_matrices=False, lapack_driver="gesvd")
    return scipy.linalg.solve_triangular(R, V), s, Wh.conj().T


def distances(V, V_exact, M):
    """The M-norm distance of each column of V from the exact one, after matching phases."""
    R = factor(M)
    A, B = R @ V, R @ V_exact[:, : V.shape[1]]
    return np.linalg.norm(A - B * np.exp(1j * np.angle(np.sum(B.conj() * A, axis=0))), axis=0)


def defect(V, M):
    """max |V* M V − I|."""
    return np.abs(V.conj().T @ (M @ V) - np.eye(V.shape[1])).max(initial=0)


def frobenius(A, M):
    return scipy.linalg.norm((factor(M) @ A).ravel())


def plateaus(rng, m):
    """Nearly equal, piecewise constant fields on a large offset, whose rounding errors line up.

    Returns U, a diagonal weight or None, and `small`, which maps columns that are constant on the
    same pieces to a few rows with the same inner products: a reference without long sums.
    """
    pieces, n = rng.integers(2, 6), rng.integers(2, 5)
    starts = np.append(0, np.sort(rng.choice(np.arange(1, m), pieces - 1, replace=False)))
    lengths = np.diff(starts, append=m)
    level = rng.uniform(1, 1000)
    values = level * (1 + 10 ** rng.uniform(-9, -4) * rng.integers(0, 3, (pieces, n)))
    U = np.array(np.repeat(values, lengths, axis=0), order=rng.choice(["C", "F"]))
    area = rng.choice([1.0, rng.uniform(0.1, 1)])
    weight = None if area == 1 else np.full(m, area)
    return U, weight, lambda X: np.sqrt(area * lengths)[:, None] * X[starts]


def plateau_ratios(seed, m):
    """True error over bound for U, the singular values and the modes. None may be above 1."""
    rng = np.random.default_rng(seed)
    U, weight, small = plateaus(rng, m)
    V, s, _ = reference_svd(small(U), np.eye(len(small(U))))
    pod = pt.IncrementalPOD(weight, s[0] * rng.choice([0, 1e-9, 1e-7, 1e-5, 1e-3]))
    for block in np.array_split(U, rng.choice([1, 1, 2]), axis=1):
        pod.update(block)
    k, root = min(pod.rank, len(s)), 1 if weight is None else np.sqrt(weight[0])
    modes = distances(small(pod.modes[:, :k]), V, np.eye(len(V)))
    return (
        root * np.linalg.norm(U - pod.reconstruct(), 2) / pod.error_bound,
        np.abs(pod.singular_values[:k] - s[:k]).max() / pod.error_bound,
        (modes / pod.mode_error_bounds()[:k]).max(),
    )


def cube(n):
    """The stiffness and mass matrices on n³ nodes that are graded towards one corner."""
    x = np.linspace(0, 1, n) ** 2
    K, M = stiffness_matrix(x), mass_matrix(x)

    def product(a, b, c):
        return scipy.sparse.kron(scipy.sparse.kron(a, b), c, format="csr")

    return product(K, M, M) + product(M, K, M) + product(M, M, K), product(M, M, M)


def batches(count):
    """The numbers of a sweep's batches. All but the first are long."""
    return [0, *(pytest.param(n, marks=pytest.mark.long) for n in range(1, count))]
