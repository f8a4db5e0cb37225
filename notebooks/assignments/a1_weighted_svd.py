# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#       jupytext_version: 1.19.8
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Assignment 1 · The weighted SVD
#
# After lessons 01 and 02; lesson 09 helps with question 1. Two to three hours, 25 points.
#
# You will build the tools for a stored data set: an $M$-orthonormal basis, and a weighted SVD that works on a mesh of 200,000 nodes. Use NumPy and SciPy freely, but not `pod_teach`'s own algorithms.
#
# Replace each `raise NotImplementedError()` with your code, and each "YOUR ANSWER HERE" with your text. You may add cells. The checks under a question are silent when they pass; marking runs them on other inputs too. Before you hand in this notebook, restart the kernel and run all cells.

# %% deletable=false editable=false nbgrader={"cell_type": "code", "checksum": "d6a66a05675a5eb303fb7ed35d6b7792", "grade": false, "grade_id": "a1_setup", "locked": true, "schema_version": 3, "solution": false, "task": false}
import numpy as np
import scipy.linalg

from pod_teach import operator_norm
from pod_teach.exercises import checking, random_problem
from pod_teach.fitzhugh_nagumo import mass_matrix


def defect(V, M):
    """The largest entry of VᵀMV − I."""
    return np.abs(V.T @ (M @ V) - np.eye(V.shape[1])).max(initial=0)


# %% [markdown]
# ## 1. Weighted Gram-Schmidt (6 points)
#
# Given $A$ with independent columns, return `Q, R` with $A = QR$ and $Q^T M Q = I$, where $R$ is upper triangular with a positive diagonal. Do not change $A$, and use $M$ only in products `M @ x`.
#
# Half the points are for columns that are nearly dependent. There the textbook method fails: after you have removed the earlier directions from a column, what is left is mostly round-off. Find a way to keep $Q$ orthonormal to $10^{-12}$.


# %% deletable=false nbgrader={"cell_type": "code", "checksum": "3dcbce0780e87000a0e7d6423860ee07", "grade": false, "grade_id": "a1_qr", "locked": false, "schema_version": 3, "solution": true, "task": false}
def weighted_qr(A, M):
    # YOUR CODE HERE
    raise NotImplementedError()


# %% deletable=false editable=false nbgrader={"cell_type": "code", "checksum": "8e12e0548a31024951c0803c3ed72b3b", "grade": true, "grade_id": "a1_q1_qr", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
def verify_qr(problem):
    A = problem.U.copy()
    with checking():
        Q, R = weighted_qr(A, problem.M)
    assert np.array_equal(A, problem.U), "A was changed."
    assert Q.shape == A.shape, "Q should have the shape of A."
    assert defect(Q, problem.M) < 1e-12, "The columns of Q are not M-orthonormal."
    assert np.abs(Q @ R - A).max() < 1e-12, "QR is not A."
    assert np.abs(np.tril(R, -1)).max() < 1e-14, "R is not upper triangular."
    assert (np.diag(R) > 0).all(), "The diagonal of R is not positive."


verify_qr(random_problem(6, 3, [3, 2, 1], seed=1))

# %% deletable=false editable=false nbgrader={"cell_type": "code", "checksum": "35519f208a33c3aa43fc705fe946a2e5", "grade": true, "grade_id": "a1_q1_nearly_dependent", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
verify_qr(random_problem(20, 6, np.logspace(0, -10, 6), seed=2))

# %% [markdown]
# ## 2. A basis that skips what it has (3 points)
#
# Go through the columns of $A$ from left to right, keeping an $M$-orthonormal basis. Skip a column if its distance from the span of the basis so far, in the $M$-norm, is below `tol`. Otherwise extend the basis by it. Return the basis as an $m \times k$ array; $k$ may be 0.


# %% deletable=false nbgrader={"cell_type": "code", "checksum": "64aff4e0edde02d01cf6572b7a3b17ec", "grade": false, "grade_id": "a1_basis", "locked": false, "schema_version": 3, "solution": true, "task": false}
def greedy_basis(A, M, tol):
    # YOUR CODE HERE
    raise NotImplementedError()


# %% deletable=false editable=false nbgrader={"cell_type": "code", "checksum": "ebabfbc05f96a5a2874084868013cc02", "grade": true, "grade_id": "a1_q2_basis", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
def verify_basis(A, M, tol, rank):
    with checking():
        B = greedy_basis(A, M, tol)
    assert B.shape == (len(A), rank), f"Expected {rank} basis vectors, not shape {B.shape}."
    assert defect(B, M) < 1e-12, "The basis is not M-orthonormal."
    H = A - B @ (B.T @ M @ A)
    assert np.diag(H.T @ M @ H).max() < tol**2, "A column is further than tol from the span."


problem = random_problem(10, 8, [3, 2, 1], seed=3)
verify_basis(problem.U, problem.M, 1e-8, rank=3)
verify_basis(problem.U, problem.M, 100.0, rank=0)

# %% [markdown]
# ## 3. The core SVD by Cholesky (7 points)
#
# Return `V, s, W` with $U = V\, \mathrm{diag}(s)\, W^T$, as in Definition 1. Treat singular values up to $10^{-13} \sigma_1$ as zero, and leave them out. $U$ may be tall or wide. Solve with the Cholesky factor; do not invert it.


# %% deletable=false nbgrader={"cell_type": "code", "checksum": "d8ab5410269ee51acbcafeead5f4ef1a", "grade": false, "grade_id": "a1_svd", "locked": false, "schema_version": 3, "solution": true, "task": false}
def weighted_svd(U, M):
    # YOUR CODE HERE
    raise NotImplementedError()


# %% deletable=false editable=false nbgrader={"cell_type": "code", "checksum": "57ab53feba3f6522754eacc8ac736862", "grade": true, "grade_id": "a1_q3_svd", "locked": true, "points": 4, "schema_version": 3, "solution": false, "task": false}
def verify_factors(factors, U, M, sigma):
    V, s, W = factors
    assert np.shape(s) == np.shape(sigma), f"Expected {len(sigma)} singular values."
    assert np.allclose(s, sigma, rtol=1e-4, atol=0), "The singular values are wrong."
    assert defect(V, M) < 1e-10, "The columns of V are not M-orthonormal."
    assert defect(W, np.eye(U.shape[1])) < 1e-10, "The columns of W are not orthonormal."
    assert operator_norm(V * s @ W.T - U, M) < 1e-12 * sigma[0], "VΣWᵀ is not U."


def verify_svd(problem):
    with checking():
        factors = weighted_svd(problem.U.copy(), problem.M.copy())
    verify_factors(factors, problem.U, problem.M, problem.s)


verify_svd(random_problem(7, 4, [4, 3, 2, 1], seed=4))

# %% deletable=false editable=false nbgrader={"cell_type": "code", "checksum": "3b74def09aa075ba982d4e1acc63d2d3", "grade": true, "grade_id": "a1_q3_small_values", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
verify_svd(random_problem(12, 8, [1, 1e-5, 1e-10], seed=5))

# %% [markdown]
# ## 4. A real mesh (4 points)
#
# On 200,000 nodes, a dense mass matrix would take 320 GB. But it is tridiagonal, and its Cholesky factor has only two diagonals. Write the core SVD again, given the main diagonal of $M$ and the one above it, without forming any $m \times m$ array.
#
# See `scipy.linalg.cholesky_banded` and `scipy.linalg.solve_banded`, and read how they store a band.


# %% deletable=false nbgrader={"cell_type": "code", "checksum": "08f7c7d28000d906a604cd49707b452b", "grade": false, "grade_id": "a1_banded", "locked": false, "schema_version": 3, "solution": true, "task": false}
def tridiagonal_svd(U, diagonal, above):
    # YOUR CODE HERE
    raise NotImplementedError()


# %% deletable=false editable=false nbgrader={"cell_type": "code", "checksum": "0bf3628ca48ccd7827d1d9aa87337c31", "grade": true, "grade_id": "a1_q4_mesh", "locked": true, "points": 4, "schema_version": 3, "solution": false, "task": false}
def verify_on_mesh(x, amplitudes):
    """Sine waves are orthogonal in L², so the singular values are known."""
    U = np.sin(np.pi * np.outer(x, np.arange(1, len(amplitudes) + 1))) * amplitudes
    M = mass_matrix(x)
    with checking():
        factors = tridiagonal_svd(U.copy(), M.diagonal(), M.diagonal(1))
    verify_factors(factors, U, M, np.sort(amplitudes)[::-1] / np.sqrt(2))


verify_on_mesh(np.linspace(0, 1, 200_000), [3.0, 2.0, 1.0])

# %% [markdown]
# ## 5. Why not the Gram matrix? (5 points, written)
#
# The eigenvalues of $U^T M U$ are the $\sigma_j^2$, and that matrix is small. Take `random_problem(40, 15, 10.0 ** -np.arange(15))`, and compute its singular values both from those eigenvalues and by the Cholesky route, with the cut-off for small values switched off.
#
# Report where each method loses its accuracy. Explain both thresholds, given that either LAPACK routine returns the exact answer for a matrix within about $10^{-16}$ of its input, relative to the norm. Which method would you use for a POD with an error of $10^{-10}\sigma_1$?

# %% [markdown] deletable=false nbgrader={"cell_type": "markdown", "checksum": "8361ec123e0fbd73eb2ec3012789cfef", "grade": true, "grade_id": "a1_q5_written", "locked": false, "points": 5, "schema_version": 3, "solution": true, "task": false}
# YOUR ANSWER HERE
