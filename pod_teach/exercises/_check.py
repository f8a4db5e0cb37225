"""Try a student's function on several inputs, and say in mathematical terms what is wrong."""

import copy
import html
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._checks import Array

#: Given a student's function, a random generator and the number of the trial, it raises `Wrong`.
Trial = Callable[[Callable[..., Any], np.random.Generator, int], None]

TRIALS = 6
EXERCISES: dict[str, Trial] = {}


class Wrong(Exception):
    """What is wrong with an answer."""


class _NotAttempted(Exception):
    pass


@dataclass(frozen=True, repr=False)
class Verdict:
    """The outcome of `check`: `status` is 'correct', 'wrong' or 'not attempted'."""

    status: str
    message: str

    @property
    def passed(self) -> bool:
        """Whether the answer is correct."""
        return self.status == "correct"

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        color = {"correct": "#009E73", "wrong": "#D55E00"}.get(self.status, "#999999")
        style = f"border-left:4px solid {color};padding:4px 10px"
        return f'<div role="status" style="{style}">{html.escape(self.message)}</div>'


def exercise(trial: Trial) -> Trial:
    """Register `trial` as the check of the exercise that has its name."""
    EXERCISES[trial.__name__] = trial
    return trial


def check(function: Callable[..., Any], name: str | None = None) -> Verdict:
    """Check the answer to the exercise `name`, which by default is the function's own name."""
    if not callable(function):
        raise TypeError("check takes your function itself, without brackets: check(my_function).")
    name = name or getattr(function, "__name__", "")
    if name not in EXERCISES:
        raise ValueError(f"No exercise is called {name!r}: keep the name that the lesson gave it.")

    def call(*arguments: Any) -> Any:
        copies = copy.deepcopy(arguments)
        try:
            result = function(*copies)
        except NotImplementedError:
            raise _NotAttempted from None
        except Exception as error:
            shapes = ", ".join(str(np.shape(a)) if np.ndim(a) else f"{a:.3g}" for a in arguments)
            raise Wrong(f"On inputs {shapes} it raised {type(error).__name__}: {error}") from None
        if result is None or result is ...:
            raise _NotAttempted
        if not all(map(np.array_equal, arguments, copies)):
            raise Wrong(
                "It changes one of its arguments. Work on a copy: write x = x - y, not x -= y."
            )
        return result

    try:
        with warnings.catch_warnings(action="ignore"):
            for number in range(TRIALS):
                EXERCISES[name](call, np.random.default_rng(number), number)
    except _NotAttempted:
        return Verdict("not attempted", f"Not attempted yet: {name} returns nothing so far.")
    except Wrong as wrong:
        return Verdict("wrong", f"Not yet. {wrong}")
    return Verdict("correct", f"Correct: {name} passed on {TRIALS} different inputs.")


def parts(result: Any, *names: str) -> tuple[Any, ...]:
    """The several things that a function returned."""
    if not isinstance(result, tuple | list) or len(result) != len(names):
        raise Wrong(f"It should return {len(names)} things, in the order {', '.join(names)}.")
    return tuple(result)


def numbers(
    value: Any, what: str, shape: tuple[int, ...] | None = None, finite: bool = True
) -> Array:
    """`value` as an array of finite numbers, of this shape if one is given."""
    try:
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value, dtype=float)
    except (TypeError, ValueError):
        raise Wrong(f"{what} should be made of numbers, not {type(value).__name__}.") from None
    if shape is not None and array.shape != shape:
        wanted = f"have shape {shape}" if shape else "be a single number"
        raise Wrong(f"{what} should {wanted}, but has shape {array.shape}. Is there a * for an @?")
    if finite and not np.isfinite(array).all():
        raise Wrong(f"{what} holds NaN or infinity. Look for a division by 0 or a negative root.")
    return array


def close(value: Any, right: Any, tolerance: float = 1e-8) -> bool:
    """Whether the shapes agree and the entries do, relative to the largest."""
    if np.shape(value) != np.shape(right):
        return False
    size = np.abs(right).max(initial=0)
    return bool(np.abs(np.subtract(value, right)).max(initial=0) <= tolerance * size)


def expect(
    value: Any, right: Any, what: str, slips: Mapping[str, Any] | None = None, hint: str = ""
) -> None:
    """Require `value` to be `right`. `slips` maps an explanation to the value of that mistake."""
    array = numbers(value, what, finite=False)
    if close(array, right):
        return
    for explanation, mistaken in (slips or {}).items():
        if close(array, mistaken):
            raise Wrong(explanation)
    numbers(array, what, np.shape(right))
    if array.ndim == 0:
        raise Wrong(f"{what} is {array:.10g} where it should be {right:.10g}. {hint}".strip())
    worst = np.abs(array - right).max()
    raise Wrong(f"{what} has the right shape, but is off by up to {worst:.2g}. {hint}".strip())


def expect_orthonormal(V: Array, M: Array, what: str) -> None:
    """Require Vᵀ M V = I."""
    gram, I = V.T @ M @ V, np.eye(V.shape[1])
    if close(gram, I):
        return
    if close(V.T @ V, I):
        raise Wrong(f"{what} are orthonormal in the Euclidean inner product, but not in M.")
    if close(gram, np.diag(gram.diagonal())):
        raise Wrong(f"{what} are M-orthogonal, but their M-norms are not 1.")
    raise Wrong(f"{what} are not M-orthogonal: VᵀMV is off I by {np.abs(gram - I).max():.2g}.")
