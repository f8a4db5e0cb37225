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
# # Notation, and where to find what
#
# | symbol | in code | meaning |
# |---|---|---|
# | $m$, $s$ or $n$, $k$ | `m`, `n_snapshots`, `rank` | length of a snapshot, number of snapshots, rank |
# | $U$, $c$ | `U`, `c` | the snapshot matrix, and one of its columns |
# | $M$ | `weight` | the matrix of the inner product $(x, y)_M = y^T M x$ |
# | $V^*$ | `V.T @ M` | the adjoint |
# | $\lVert U \rVert$ | `operator_norm` | the largest $\lVert Ux \rVert_M$ for a unit vector $x$ |
# | $\lVert U \rVert_F$ | | the Frobenius norm: the root of the summed squared $M$-norms of the columns; its square is the *energy* |
# | $V$, $\Sigma$, $W$ | `V`, `s`, `W` | modes $v_j$, singular values $\sigma_j$, right vectors $w_j$ |
# | $\tilde U$, $\hat U$ | `reconstruct()` | the matrix that the algorithm holds; the same before a σ cut |
# | $d$, $h$, $p$, $j$ | `d`, `h`, `p`, `j` | $c = Vd + h$, with $p = \lVert h \rVert_M$ and $j = h/p$; a subscript $j$ is an index |
# | $Q$, $R$ | `Q`, `R` | the small matrix of an update, and its first $k$ rows; in lesson 01, $R$ is a Cholesky factor |
# | $\mathrm{tol}$, $\mathrm{tol}_{sv}$ | `tol`, `tol_sv` | thresholds of the p cut and the σ cut (the paper's two *truncations*) |
# | $e_p$, $e_{sv}$, $e$ | `e_p`, `e_sv`, `bounds.paper` | the cost of each cut, and the sum of all |
# | $T_p$, $T_{sv}$ | | the numbers of cuts |
# | $P$, $S$ | `bounds.p_cuts`, `bounds.sv_cuts` | the roots of the summed squares of the p cuts and of the σ cuts |
# | $P + S$ | `bounds.sharp` | the sharp bound; before lesson 10, $P$ is just a name for a matrix |
# | $\varepsilon$ | `error_bound` | any bound on $\lVert U - \tilde U \rVert$, or a target for it |
# | | `frobenius_bound` | a bound on $\lVert U - \tilde U \rVert_F$ |
# | $\delta$, $\theta$ | | the room around a computed singular value, and the angle by which its mode is off |
# | $y$, $\Delta t$, $a$ | `y`, `time_steps`, `project(y)` | a state, its time step, and its coefficients in the modes |
#
# The numbers below are those of H. Fareed and J. R. Singler, J. Comput. Appl. Math. 368 (2020) 112525, arXiv:1803.06313.
#
# | statement | says | lesson |
# |---|---|---|
# | Definition 1 | what a core SVD is | [01](01_weighted_svd.ipynb) |
# | Theorem 1 | the update is exact when $p > 0$ | [03](03_exact_update.ipynb) |
# | Lemma 1 | the SVD of $Q$ when $p = 0$ | [04](04_p_zero.ipynb) |
# | Lemma 2 | orthonormal factors carry an SVD | [04](04_p_zero.ipynb) |
# | Proposition 1 | the update is exact when $p = 0$ | [04](04_p_zero.ipynb) |
# | Proposition 2 | a p cut costs $p$ | [05](05_truncation.ipynb) |
# | Proposition 3 | a σ cut costs $\sigma_{r+1}$ | [05](05_truncation.ipynb) |
# | Algorithm 1, Theorem 2 | the method, and one step of its bound | [06](06_error_bound.ipynb) |
# | Corollary 1 | a bound from the numbers of cuts | [06](06_error_bound.ipynb) |
# | Proposition 4 | errors of singular values | [07](07_mode_errors.ipynb) |
# | Lemma 3, Theorem 3, Theorem 4 | errors of singular vectors | [07](07_mode_errors.ipynb) |
# | Figure 1 | measured errors of the modes | [07](07_mode_errors.ipynb) |
# | Tables 1 to 3 | measured errors and bounds | [08](08_error_tables.ipynb) |
#
# These are not from the paper:
#
# | statement | lesson |
# |---|---|
# | the modes are the best basis; the operator norm and the Frobenius norm | [01](01_weighted_svd.ipynb) |
# | old and new singular values interlace | [03](03_exact_update.ipynb) |
# | nothing of rank $r$ is nearer than $\sigma_{r+1}$ | [05](05_truncation.ipynb) |
# | Wedin's bound, for a mode and for a subspace | [07](07_mode_errors.ipynb) |
# | one projection and two | [09](09_round_off.ipynb) |
# | the sharp bound, with blocks and merges | [10](10_sharper_and_faster.ipynb) |
# | the mean, principal components, and modes in pairs | [12](12_what_the_modes_show.ipynb) |
# | Galerkin projection | [13](13_reduced_model.ipynb) |
#
# Back to [the map of the course](00_start_here.ipynb).
