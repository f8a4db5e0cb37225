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
# # 07 · Errors in the modes
#
# We can bound $\|U - \tilde U\|$ by some $\varepsilon$. But people use the singular values and modes, not $\tilde U$. **If the matrix is nearly right, is each mode nearly right?**
#
# Not always. After this lesson you can
#
# - show that singular values are always safe, and that a mode is safe only if its singular value stands apart;
# - prove Theorem 3 by way of the paper's appendix;
# - use Wedin's bound, which needs only computed numbers.
#
# Throughout, $\|U - \tilde U\| \le \varepsilon$, and a tilde marks what belongs to $\tilde U$.

# %% [markdown]
# ## A tiny change, a large turn

# %%
import numpy as np

import pod_teach as pt
from pod_teach import bounds, experiments, labs, plots
from pod_teach.exercises import check, random_problem

np.set_printoptions(precision=6, suppress=True)
U = np.diag([1.000001, 1.0])
for name, A in {"exact": U, "perturbed": U + 1e-4 * np.array([[0, 1], [1, 0]])}.items():
    V, s, W = pt.exact_svd(A)
    print(f"{name:>9}: σ = {s}, first mode = {V[:, 0]}")

# %% [markdown]
# A change of $10^{-4}$ has moved the singular values by about $10^{-4}$, but turned the first mode by almost 45°. When two singular values are nearly equal, every direction in their plane is nearly as good as any other.

# %% [markdown]
# ## Singular values are safe
#
# > **Proposition 4.** $|\sigma_j - \tilde\sigma_j| \le \varepsilon$ for every $j$, where singular values beyond the rank count as 0.
#
# **Proof.** Let $A$ be $\tilde U$ truncated to rank $j - 1$. By lesson 05, no matrix of that rank is nearer to $U$ than $\sigma_j$, and $\|\tilde U - A\| = \tilde\sigma_j$. So
#
# $$
# \sigma_j \le \|U - A\| \le \|U - \tilde U\| + \|\tilde U - A\| \le \varepsilon + \tilde\sigma_j .
# $$
#
# Now exchange the roles of $U$ and $\tilde U$. ∎
#
# The paper prints a strict inequality, but equality does occur: for $\tilde U = U_r$ we have $\varepsilon = \sigma_{r+1}$ and $\tilde\sigma_{r+1} = 0$.

# %% [markdown]
# ## The first mode
#
# A pair $(\tilde v_j, \tilde w_j)$ can be replaced by $(-\tilde v_j, -\tilde w_j)$. We always **match signs** so that $(v_j, \tilde v_j)_M \ge 0$; the paper calls this "suitably normalized".
#
# > **Lemma 3.** If $\sigma_1 > \sigma_2 > 0$ and $\varepsilon \le (\sigma_1 - \sigma_2)/2$, then $\|v_1 - \tilde v_1\|_M \le \sqrt{E_1}$ and $\|w_1 - \tilde w_1\| \le \sqrt{E_1} + 2\varepsilon/\sigma_1$, where
# >
# > $$E_1 = 2\left(1 - \sqrt{\frac{(\sigma_1 - 2\varepsilon)^2 - \sigma_2^2}{\sigma_1^2 - \sigma_2^2}}\right).$$
#
# The argument is older than the paper, whose appendix gives its source. The idea: $U^*$ stretches $\tilde v_1$ almost as much as it stretches anything, and only vectors near $v_1$ are stretched that much.
#
# **Proof.**
#
# 1. Write $\tilde v_1 = \rho v_1 + x$, with $x$ orthogonal to $v_1$ and $\rho \ge 0$. Then $\|x\|_M^2 = 1 - \rho^2$ and $\|v_1 - \tilde v_1\|_M^2 = 2(1 - \rho)$. We need a lower bound on $\rho$.
# 2. *The stretch is large.* $\|U^* \tilde v_1\| \ge \|\tilde U^* \tilde v_1\| - \varepsilon = \tilde\sigma_1 - \varepsilon \ge \sigma_1 - 2\varepsilon$, by Proposition 4. By hypothesis this is at least $\sigma_2$.
# 3. *The stretch is limited by $\rho$.* $U^* \tilde v_1 = \rho \sigma_1 w_1 + U^* x$, where $U^* x = \sum_{i \ge 2} \sigma_i (x, v_i)_M w_i$ is orthogonal to $w_1$ and no longer than $\sigma_2 \|x\|_M$. So $\|U^* \tilde v_1\|^2 \le \rho^2 \sigma_1^2 + (1 - \rho^2) \sigma_2^2$.
# 4. Together, $(\sigma_1 - 2\varepsilon)^2 - \sigma_2^2 \le \rho^2 (\sigma_1^2 - \sigma_2^2)$. Solve for $\rho$, and step 1 gives the first claim.
# 5. From $U^* v_1 = \sigma_1 w_1$ and $\tilde U^* \tilde v_1 = \tilde\sigma_1 \tilde w_1$ follows $\sigma_1 (w_1 - \tilde w_1) = U^*(v_1 - \tilde v_1) + (U^* - \tilde U^*)\tilde v_1 + (\tilde\sigma_1 - \sigma_1)\tilde w_1$. The three terms are at most $\sigma_1 \sqrt{E_1}$, $\varepsilon$ and $\varepsilon$ long. Divide by $\sigma_1$. ∎

# %% [markdown]
# ## The later modes
#
# > **Theorem 3.** Every singular value is within $\varepsilon$. Further, let $\sigma_1 > \dots > \sigma_{k+1} > 0$, and define in turn, for $j = 1, \dots, k$,
# >
# > $$\varepsilon_j = j\varepsilon + 2\sum_{i<j}\big(\varepsilon_i + \sigma_i \sqrt{E_i}\big), \qquad E_j = 2\left(1 - \sqrt{\frac{(\sigma_j - 2\varepsilon_j)^2 - \sigma_{j+1}^2}{\sigma_j^2 - \sigma_{j+1}^2}}\right).$$
# >
# > If $\varepsilon_j \le (\sigma_j - \sigma_{j+1})/2$ for all these $j$, then $\|v_j - \tilde v_j\|_M \le \sqrt{E_j}$ and $\|w_j - \tilde w_j\| \le \sqrt{E_j} + 2\varepsilon_j/\sigma_j$.
#
# The paper's **Theorem 4** says the same of the singular vectors of compact operators $H$ and $H_\varepsilon$ between Hilbert spaces. Its $v_j$ lie in the domain, so Theorem 3 is the case $H = U^*$, together with Proposition 4. Our proofs use only inner products and the SVD, so they serve for both.
#
# **Proof.** Peel off the modes one by one. For $j = 1$ this is Lemma 3. Suppose that the claim holds below $j$.
#
# 1. Subtract from $U$ its first $j - 1$ terms $\sigma_i v_i w_i^T$, and do the same for $\tilde U$. The remainders have $v_j$ and $\tilde v_j$ as their *first* modes.
# 2. The terms that we subtracted differ by $\sigma_i (v_i - \tilde v_i) w_i^T + \sigma_i \tilde v_i (w_i - \tilde w_i)^T + (\sigma_i - \tilde\sigma_i) \tilde v_i \tilde w_i^T$.
# 3. The norm of a matrix $a b^T$ is $\|a\|_M \|b\|$. So by the claim for $i$, that difference is at most $\sigma_i \sqrt{E_i} + (\sigma_i \sqrt{E_i} + 2\varepsilon_i) + \varepsilon$.
# 4. Add these for $i < j$ to the original $\varepsilon$: the remainders differ by at most $\varepsilon_j$. Apply Lemma 3 to them. ∎

# %% [markdown]
# ## A bound that needs no exact values
#
# Theorem 3 needs the true $\sigma_j$, which someone who streams does not have. And $\sqrt{E_j}$ is of the order of $\sqrt{\varepsilon_j}$, so every mode halves the number of digits left for the next. Here is an alternative that is not in the paper, a special case of Wedin's $\sin\theta$ theorem.
#
# > **Wedin's bound.** Let $\delta_j = \min\big(\tilde\sigma_j,\; \min_{i \ne j} |\tilde\sigma_j - \tilde\sigma_i|\big) - \varepsilon$: the room around a computed singular value, less the error. If $\delta_j > 0$, then $\|v_j - \tilde v_j\|_M \le 2\varepsilon/\delta_j$.
#
# <details><summary>Proof</summary>
#
# 1. The computed pair almost satisfies the exact equations. The residuals $a = U \tilde w_j - \tilde\sigma_j \tilde v_j = (U - \tilde U)\tilde w_j$ and $b = U^* \tilde v_j - \tilde\sigma_j \tilde w_j$ are each at most $\varepsilon$ long.
# 2. Complete the exact $v_i$ and $w_i$ to orthonormal bases, with $\sigma_i = 0$ for the added ones. Let $\alpha_i$ and $\beta_i$ be the coordinates of $\tilde v_j$ and $\tilde w_j$; where one basis is shorter, take 0. The residuals have the coordinates $a_i = \sigma_i \beta_i - \tilde\sigma_j \alpha_i$ and $b_i = \sigma_i \alpha_i - \tilde\sigma_j \beta_i$.
# 3. The symmetric $2 \times 2$ matrix that takes $(\alpha_i, \beta_i)$ to $(a_i, b_i)$ has the eigenvalues $-\tilde\sigma_j \pm \sigma_i$. For $i \ne j$, Proposition 4 makes both at least $\delta_j$ in size. So $\delta_j^2 (\alpha_i^2 + \beta_i^2) \le a_i^2 + b_i^2$.
# 4. Sum over $i \ne j$ and drop the $\beta_i$: $1 - \alpha_j^2 \le 2\varepsilon^2/\delta_j^2$.
# 5. With matched signs $0 \le \alpha_j \le 1$, so $\|v_j - \tilde v_j\|_M^2 = 2(1 - \alpha_j) \le 2(1 - \alpha_j^2) \le 4\varepsilon^2/\delta_j^2$. ∎
#
# </details>

# %% [markdown]
# Both bounds, on a random problem with $\varepsilon = 10^{-8}$. An entry `inf` means that a theorem says nothing.

# %%
exact = random_problem(m=12, n=9, singular_values=[4, 2, 1, 0.5, 0.25], seed=7)
noise = np.random.default_rng(7).standard_normal((12, 9))
noise *= 1e-8 / pt.operator_norm(noise, weight=exact.M)
V, s, W = pt.exact_svd(exact.U + noise, weight=exact.M)

theorem, wedin = bounds.theorem_3(exact.s, 1e-8), bounds.wedin(s, 1e-8)
for j in range(4):
    error = min(pt.operator_norm(exact.V[:, j] - sign * V[:, j], exact.M) for sign in (1, -1))
    print(f"mode {j + 1}: error {error:.1e}, Wedin {wedin[j]:.1e}, Theorem 3 {theorem.left[j]:.1e}")
print(theorem.reason)

# %% [markdown]
# ## Lab: the closing gap
#
# The matrix $\mathrm{diag}(1,\, 1 - \mathrm{gap})$ gets $\varepsilon$ added to both entries off its diagonal.
#
# **Predict first.** If you divide both the gap and $\varepsilon$ by 10, what happens to the error of the mode?

# %%
labs.closing_gap()

# %% [markdown]
# <details><summary>What to notice</summary>
#
# 1. Nothing: the error depends on $\varepsilon / \mathrm{gap}$ alone. Once the gap is below $\varepsilon$, the modes mix fully. Their *plane* is still right.
# 2. Where the error is small, Wedin's bound runs parallel to it, a factor of 2 above. Theorem 3 has half the slope, because of the square root.
# 3. Theorem 3 stops at $\mathrm{gap} = 2\varepsilon$. Wedin's bound goes on, but a value above $\sqrt 2$ says nothing: unit vectors with matched signs are never further apart.
#
# </details>

# %% [markdown]
# ## The paper's figure
#
# The paper compares the exact and the incremental POD with both tolerances at $10^{-12}$. It uses Example 3; to keep this lesson quick we start with Example 1. **Change the 1 to a 3** and run the cell for the real thing, which takes about half a minute.

# %%
example = 1
Y = experiments.example_coordinates(example, progress=example > 1)
plots.mode_error_figure(experiments.mode_errors(Y, tol=1e-12))


# %% [markdown]
# The errors grow as the singular values, and with them the gaps, shrink. For Example 3 the paper publishes an accuracy of $10^{-5}$ for the first 30 modes; compare that with your caption. Theorem 3 explains the trend, but it gives up at the third mode, while Wedin's bound follows the errors most of the way. That is the one `pod.mode_error_bounds()` returns.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ### Exercise 1 (pen)
# Show that $E_1 = 2x / (1 + \sqrt{1 - x})$, where $x = 4\varepsilon(\sigma_1 - \varepsilon)/(\sigma_1^2 - \sigma_2^2)$. What is $\sqrt{E_1}$, roughly, for small $\varepsilon$?
#
# <details><summary>Hint</summary>
#
# The fraction under the root in $E_1$ is $1 - x$. Multiply and divide by $1 + \sqrt{1 - x}$.
#
# </details>
#
# <details><summary>Solution</summary>
#
# Since $(\sigma_1 - 2\varepsilon)^2 = \sigma_1^2 - 4\varepsilon(\sigma_1 - \varepsilon)$, we have $E_1 = 2(1 - \sqrt{1 - x}) = 2x/(1 + \sqrt{1 - x})$. For small $\varepsilon$ this is about $x$, so $\sqrt{E_1} \approx 2\sqrt{\varepsilon \sigma_1/(\sigma_1^2 - \sigma_2^2)}$.
#
# </details>

# %% [markdown]
# ### Exercise 2 (keyboard)
# Compute $E_1$. Try the formula of Lemma 3 first, and see what the check makes of it.

# %%
def stable_e(sigma_1, sigma_2, eps):
    """E₁ of Lemma 3, accurate even for tiny eps."""
    ...


check(stable_e)


# %% [markdown]
# <details><summary>Hint</summary>
#
# For $\varepsilon = 10^{-17}$, the computer's $\sigma_1 - 2\varepsilon$ is just $\sigma_1$. Use Exercise 1.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# def stable_e(sigma_1, sigma_2, eps):
#     x = 4 * eps * (sigma_1 - eps) / (sigma_1**2 - sigma_2**2)
#     return 2 * x / (1 + np.sqrt(1 - x))
# ```
#
# </details>

# %% [markdown]
# ### Exercise 3 (keyboard)
# Return the $M$-norm distance between two unit vectors, after matching their signs. It must stay accurate when they are very close.

# %%
def mode_distance(v, v_tilde, M):
    """The distance from v to whichever of v_tilde and −v_tilde is nearer."""
    ...


check(mode_distance)

# %% [markdown]
# <details><summary>Hint</summary>
#
# Flip `v_tilde` if its inner product with `v` is negative.
#
# </details>
#
# <details><summary>Solution</summary>
#
# ```python
# def mode_distance(v, v_tilde, M):
#     difference = v - v_tilde if v @ M @ v_tilde >= 0 else v + v_tilde
#     return np.sqrt(difference @ M @ difference)
# ```
#
# </details>

# %% [markdown]
# ## What to remember
#
# - Every singular value is within $\varepsilon$.
# - A mode is good to about $\varepsilon / \mathrm{gap}$. Modes whose singular values are near $\varepsilon$ help to rebuild the data, but do not interpret them.
#
# Next: [08 · The error tables](08_error_tables.ipynb)
