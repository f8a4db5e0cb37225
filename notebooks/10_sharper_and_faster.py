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
# # 10 · Sharper and faster
#
# The paper's bound is some fifty times the true error, and we still have to guess tolerances. **Can we simply name the error that we want, and get it with the fewest modes?**
#
# Very nearly. This lesson goes beyond the paper. After it you can
#
# - prove a sharper bound, and show that it cannot be improved in general;
# - meet a target error in one pass;
# - speed the work up with blocks, and share it out by merging.

# %% [markdown]
# ## Where the triangle inequality wastes
#
# Take one strong snapshot, and then a hundred faint ones that all point the same way. Each of those loses $p = 0.001$ to a p cut. That is as bad as cuts can be, so surely they add up to $0.1$?

# %%
import time

import numpy as np

import pod_teach as pt
from pod_teach import experiments, labs
from pod_teach.exercises import check

U = np.column_stack([[1, 0]] + 100 * [[0, 0.001]])
pod = pt.IncrementalPOD(tol=0.002)
for c in U.T:
    pod.update(c)
print(f"paper's bound {pod.bounds.paper:.6f}")
print(f"exact error   {pt.operator_norm(U - pod.reconstruct()):.6f}")
print(f"sharp bound   {pod.bounds.sharp:.6f}")

# %% [markdown]
# They add up to $0.01 = \sqrt{100} \times 0.001$. The cuts sit in different columns, and a unit vector $x$ cannot give its full weight to all the columns at once.

# %% [markdown]
# ## The sharp bound
#
# > **The sharp bound.** Let a run make p cuts of sizes $p_n$ and σ cuts of sizes $\hat\sigma_n$, where $n$ counts the updates. In exact arithmetic,
# >
# > $$\|U - \tilde U\| \le P + S, \qquad P = \sqrt{\textstyle\sum_n p_n^2}, \qquad S = \sqrt{\textstyle\sum_n \hat\sigma_n^2} .$$
#
# **Proof.** Pad all matrices and right vectors with zeros, up to the final number of snapshots.
#
# 1. *The error is the sum of what was cut.* In the proof of Theorem 2, each update left the old error as it was, and added what it removed. So $U - \tilde U = \sum_n A_n + \sum_n B_n$, where $A_n$ is removed by the p cut of update $n$, and $B_n$ by its σ cut.
# 2. *A tool.* Let matrices $C_n$ satisfy $C_n = C_n \Pi_n$, where the $\Pi_n$ are orthogonal projections onto mutually orthogonal subspaces. By the triangle inequality and then Cauchy-Schwarz,
#    $\big\|\sum_n C_n x\big\|_M \le \sum_n \|C_n\| \|\Pi_n x\| \le \sqrt{\sum_n \|C_n\|^2} \, \sqrt{\sum_n \|\Pi_n x\|^2}$, and the last root is at most $\|x\|$.
# 3. *The p cuts.* $A_n$ is zero outside column $n$, so let $\Pi_n$ pick entry $n$. The tool gives $\|\sum_n A_n\| \le P$.
# 4. *The σ cuts.* $B_n$ is a sum of terms $\sigma v w^T$, so let $\Pi_n$ project on the span of those dropped $w$. They are orthogonal to the right vectors that were kept, and they are zero in all later entries. But every later right vector, kept or dropped, is a combination of the kept ones and later unit vectors: look at $W_u$ in Theorem 1. So the subspaces are mutually orthogonal, and the tool gives $\|\sum_n B_n\| \le S$. ∎
#
# A root of a sum of squares is at most the plain sum, so this is never worse than $e$. With $T$ equal cuts it grows like $\sqrt T$, not like $T$. We claim no novelty: Y. Zhang (arXiv:2204.05398) also reports a bound that grows like a square root.
#
# The example above attains $P$. Could we go further, to $\sqrt{P^2 + S^2}$? No. Here the second snapshot loses $0.001$ to a p cut, and the third turns the mode so that a σ cut takes as much again, from the same column and in the same direction:

# %%
U = np.array([[0.01, 1, 1000], [0, 0.001, -1]])
pod = pt.IncrementalPOD(tol=0.002)
steps = [pod.update(c) for c in U.T]
print(f"P = {steps[1].e_p:.6f}, S = {steps[2].e_sv:.6f}")
print(f"exact error {pt.operator_norm(U - pod.reconstruct()):.6f}")

# %% [markdown]
# `pod.error_bound` is this bound plus the allowance for round-off from lesson 09.

# %% [markdown]
# ## Meeting a target
#
# Lesson 05 showed that one σ cut of the finished SVD is the best possible, and that its cost is known exactly. So:
#
# 1. Stream with tolerances far below the target $\varepsilon$. Then $P$ and $S$ use up little of it.
# 2. At the end, make one large σ cut: keep the least $r$ for which $P + \sqrt{S^2 + \tilde\sigma_{r+1}^2} \le \varepsilon$.
#
# That last cut dominates the bound, and it is exact, so the bound is tight. We do not even need to know the length of the stream. Update $n$ gets the tolerance $\varepsilon / (50 \sqrt n)$, and Exercise 2 shows that this is enough. It is all in one function:

# %%
run = pt.fitzhugh_nagumo.example(1)
U, M = run.snapshots, run.mass

pod = pt.incremental_pod(U, weight=M, target_error=1e-8)
sigma = np.linalg.svd(experiments.example_coordinates(1), compute_uv=False)  # the exact values
print(f"rank {pod.rank}; the best possible is {np.count_nonzero(sigma > 1e-8)}")
print(f"exact error {pt.operator_norm(U - pod.reconstruct(), M):.2e}, bound {pod.error_bound:.2e}")

# %% [markdown]
# In lesson 00, tolerances of $10^{-8}$ gave 36 modes and an error of $4.7 \times 10^{-8}$. Now we have 34 modes and an error seven times smaller.

# %% [markdown]
# ## Blocks
#
# A single update reads all of $V$ from memory to do very little arithmetic with it. With a block $C$ of $b$ snapshots, one reading serves them all. The fundamental identity keeps its form:
#
# $$
# [\,U \;\; C\,] = [\,V \;\; J\,] \begin{bmatrix} \Sigma & D \\ 0 & G \end{bmatrix} \begin{bmatrix} W & 0 \\ 0 & I \end{bmatrix}^T, \qquad D = V^* C, \qquad C - VD = JG .
# $$
#
# Here $J$ has $M$-orthonormal columns, and comes from the SVD of the residual $C - VD$. A p cut drops the directions of the residual whose singular values are below `tol`, and costs the largest of them. Different blocks occupy different columns, so the proof above stands. Your times will differ from ours, but not the trend:

# %%
for block_size in (1, 8, 64):
    start = time.perf_counter()
    pod = pt.incremental_pod(U, weight=M, target_error=1e-8, block_size=block_size)
    print(f"blocks of {block_size:2d}: {time.perf_counter() - start:.2f} s, rank {pod.rank}")

# %% [markdown]
# ## Lab: the error budget
#
# **Predict first.** Larger blocks mean fewer updates. Will that make the rank better or worse?

# %%
labs.error_budget()

# %% [markdown]
# <details><summary>What to notice</summary>
#
# 1. It hardly matters. The block size is a question of speed; the rank is decided by the last cut.
# 2. The ring sits on the dots, which mark the best that any method can do. Now and then it takes one mode more than necessary, when a singular value lies just under the target.
# 3. The bound is within a few per cent of the exact error. Both can be well below the target, since rank comes in whole numbers.
#
# </details>

# %% [markdown]
# ## Merging
#
# Two people can each compress half of the data. To join the halves, add the block $V_2 \Sigma_2$ to the first POD, and multiply the new rows of $W$ by $W_2$. The earlier cuts of the two runs lie in different columns, so their squares simply add under the roots. A merge makes only a σ cut of its own.

# %%
first = pt.incremental_pod(U[:, :250], weight=M, target_error=1e-10)
second = pt.incremental_pod(U[:, 250:], weight=M, target_error=1e-10)
both = first.merge(second)
both.truncate(target_error=1e-8)
print(both)
print(f"exact error {pt.operator_norm(U - both.reconstruct(), weight=M):.2e}")


# %% [markdown]
# ## Exercises

# %% [markdown]
# ### Exercise 1 (pen)
# Find data on which the σ cuts alone attain the sharp bound. Then find data on which it is too large by a factor $\sqrt T$, for $T$ cuts.
#
# <details><summary>Hint</summary>
#
# Keep the data of the first example, but change the tolerances. For the second part, see Exercise 1 of lesson 05.
#
# </details>
#
# <details><summary>Solution</summary>
#
# With `tol = 0` and `tol_sv = 0.002`, each faint snapshot becomes a mode with $\sigma = 0.001$ and is cut at once. The error is the same matrix as before, with norm $S = 0.01$. If the faint snapshots are mutually orthogonal instead, the error is $0.001$, and $S$ is still $0.001 \sqrt T$.
#
# </details>

# %% [markdown]
# ### Exercise 2 (pen)
# With both tolerances at $\varepsilon/(50\sqrt n)$ in update $n$, show that $P + S < \varepsilon / 4$ even after $10^{15}$ updates. Why would a fixed tolerance not do?
#
# <details><summary>Hint</summary>
#
# $\sum_{n \le N} 1/n \le 1 + \ln N$.
#
# </details>
#
# <details><summary>Solution</summary>
#
# $P^2$ and $S^2$ are each at most $(\varepsilon/50)^2 (1 + \ln 10^{15}) < (6\varepsilon/50)^2$, so $P + S < 0.24\, \varepsilon$. With a fixed tolerance they can grow like $\sqrt N$, and pass any target in the end.
#
# </details>

# %% [markdown]
# ### Exercise 3 (keyboard)
# Compute the sharp bound from the arrays of all p cuts and all σ cuts.

# %%
def sharp_bound(e_p, e_sv):
    """P + S."""
    ...


check(sharp_bound)


# %% [markdown]
# <details><summary>Hint</summary>
#
# Each root is the Euclidean norm of an array.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# def sharp_bound(e_p, e_sv):
#     return np.linalg.norm(e_p) + np.linalg.norm(e_sv)
# ```
#
# </details>

# %% [markdown]
# ### Exercise 4 (keyboard)
# The stream has ended with singular values `s`, and with `P + S` within the target. Return the least rank at which the sharp bound still meets the target.

# %%
def final_rank(s, P, S, target):
    """How many modes the last cut must keep."""
    ...


check(final_rank)

# %% [markdown]
# <details><summary>Hint</summary>
#
# Try $r = 0, 1, \dots$ in turn. Keeping all the modes cuts nothing.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# def final_rank(s, P, S, target):
#     for r, cut in enumerate([*s, 0]):
#         if P + np.hypot(S, cut) <= target:
#             return r
# ```
#
# </details>

# %% [markdown]
# ## What to remember
#
# - Cuts of one kind add like orthogonal vectors: as the root of a sum of squares.
# - Stream finely and cut once. `incremental_pod(..., target_error=...)` does that for you.
# - Blocks and merges change the speed, and keep the guarantee.
#
# Next: [11 · Your own data](11_your_own_data.ipynb)
