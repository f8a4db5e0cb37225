"""Each printed solution passes its check, and typical slips in it get a telling message."""

import re

import jupytext
import numpy as np
import pytest
from scipy.linalg import block_diag

from pod_teach.course import notebooks
from pod_teach.exercises import NotOwnWork, check, checking
from pod_teach.exercises._check import EXERCISES

CELLS = [cell for text in notebooks().glob("[01]*.py") for cell in jupytext.read(text).cells]
SOLUTIONS = {
    name: code
    for cell in CELLS
    for code, name in re.findall(r"```python\n(def (\w+).*?)```", cell.source, re.DOTALL)
}
STUBS = {m[1]: cell.source for cell in CELLS if (m := re.search(r"\ncheck\((\w+)\)$", cell.source))}

# (exercise, text of the solution, what a student writes instead, part of the message)
SLIPS = [
    ("storage_ratio", "m + 1 + s", "m", "V alone"),
    ("m_norm", "x @ M @ x", "x @ x", "Euclidean"),
    ("m_norm", "np.sqrt", "", "square"),
    ("m_norm", "x @ M @ x", "x * M * x", "single number"),
    ("mode_distance", "v @ M @ v_tilde", "v @ v_tilde", "signs"),
    ("modes_from_gram", "U.T @ M @ U", "U.T @ U", "in the Euclidean inner product, but not in M"),
    ("modes_from_gram", " / np.sqrt(squares)", "", "norms are not 1"),
    ("modes_from_gram", "::-1", ":", "smallest"),
    ("p1_mass", "+=", "=", "two cells"),
    ("p1_mass", "h / 6", "(x[1] - x[0]) / 6", "as long as the first"),
    ("scale_snapshots", "np.sqrt", "", "√Δt"),
    ("scale_snapshots", "return Y *", "Y *=", "nothing"),
    ("scale_snapshots", "return Y *", "Y *= 1.5; return Y *", "changes"),
    ("split", "(M @ c)", "c", "forgets M"),
    ("split", "(M @ h)", "h", "Euclidean"),
    ("split", "return d, h,", "return d,", "3 things"),
    ("build_q", "Q[:-1, -1]", "Q[-1, :-1]", "last column"),
    ("update_in_span", "V @ V_R,", "V,", "rotate both"),
    ("update_in_span", "W_Rt.T", "W_Rt", "raised ValueError"),
    ("truncate", "s > tol_sv", "s >= tol_sv", "strictly"),
    ("truncate", "s[r] if", "s[r:].sum() if", "not the sum"),
    ("running_bound", "np.where(p < tol, p, 0)", "p", "kept costs nothing"),
    ("running_bound", "p < tol", "p <= tol", "strict"),
    ("stable_e", "2 * x / (1 + np.sqrt(1 - x))", "2 * (1 - np.sqrt(1 - x))", "nearly equal"),
    ("mode_distance", "else v + v_tilde", "else v - v_tilde", "signs"),
    ("mode_distance", "difference @ M @", "difference @", "Euclidean"),
    ("best_rank", "sigma > error", "sigma >= error", "should be 1"),
    ("undominated", " & ((ranks < r) | (errors < e))", "", "no other run beats it"),
    ("orthogonality_defect", "V.T @ M @ V", "V.T @ V", "forgets M"),
    ("orthogonality_defect", "np.abs", "", "absolute"),
    ("split_twice", "d + again, h - V @ again", "d, h", "one projection"),
    ("split_twice", "d + again", "d", "no longer holds"),
    ("sharp_bound", "np.linalg.norm", "np.sum", "paper's e"),
    ("final_rank", "np.hypot(S, cut)", "S + cut", "wasteful"),
    ("to_columns", "reshape(len(frames), -1).T", "reshape(-1, len(frames))", "mixes times"),
    ("balancing_weight", "scales**2", "scales", "squares"),
]


def verdict(code, name):
    namespace = {"np": np, "block_diag": block_diag, "check": check}
    exec(code, namespace)
    return check(namespace[name])


def test_every_exercise_has_a_cell_a_solution_and_a_slip():
    assert set(EXERCISES) == set(SOLUTIONS) == set(STUBS) == {slip[0] for slip in SLIPS}


@pytest.mark.parametrize("name", sorted(EXERCISES))
def test_the_solution_passes_and_the_empty_cell_is_not_attempted(name):
    assert verdict(SOLUTIONS[name], name).passed
    assert verdict(STUBS[name], name).status == "not attempted"


@pytest.mark.parametrize("name", sorted(EXERCISES))
@pytest.mark.parametrize("answer", ["1.0", "'<b>'", "np.ones((2, 2))", "(1, 2, 3)", "[[1], 2]"])
def test_nonsense_is_wrong_without_a_traceback(name, answer):
    result = verdict(f"def {name}(*arguments): return {answer}", name)
    assert result.status == "wrong" and "<b>" not in result._repr_html_()


@pytest.mark.parametrize("name, right, wrong, message", SLIPS)
def test_a_slip_is_explained(name, right, wrong, message):
    assert right in SOLUTIONS[name]
    result = verdict(SOLUTIONS[name].replace(right, wrong), name)
    assert not result.passed and message in result.message


def test_calling_the_package_under_another_name_is_not_own_work():
    from pod_teach import exact_svd as mine

    with pytest.raises(NotOwnWork, match="exact_svd"), checking():
        mine(np.eye(2))
    with checking(forbidden=["truncate"]):
        assert len(mine(np.eye(2))[1]) == 2
