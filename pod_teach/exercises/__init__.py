"""Checks for the keyboard exercises of the lessons, and tools for those of the assignments."""

from . import _bounds, _foundations, _practice, _updates  # noqa: F401 (they register their checks)
from ._assignments import NotOwnWork, checking, random_problem
from ._check import Verdict, check

__all__ = ["NotOwnWork", "Verdict", "check", "checking", "random_problem"]
