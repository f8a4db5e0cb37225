"""Seeded test problems, and reference values that come from LAPACK alone."""

import numpy as np
import scipy.linalg
import scipy.sparse
from scipy.sparse.linalg import aslinearoperator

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
