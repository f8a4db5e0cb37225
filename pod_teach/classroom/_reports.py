"""The spreadsheet of marks, and a page of feedback for each student.

nbgrader's own feedback shows hidden tests. So could any output of a student's code, which sees
their inputs. These pages hold only released text, the student's source, points and error types.
"""

import builtins
import csv
import html
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ._nbgrader import Run
from .masters import grade_id, has_role

TIMED_OUT = ("KeyboardInterrupt", "CellTimeoutError")


@dataclass(frozen=True)
class Result:
    """What became of one submission. `notebook` or `run` is None if it did not get that far."""

    student: str
    file: str
    notes: tuple[str, ...]
    notebook: Any = None
    run: Run | None = None


def questions(notebook: Any, written: bool) -> dict[str, float]:
    """The points on offer in the written questions, or in the automatic ones."""
    return {
        str(grade_id(cell)): float(cell.metadata.nbgrader.points)
        for cell in notebook.cells
        if has_role(cell, "grade") and has_role(cell, "solution") == written
    }


def spreadsheet(released: Any, results: Sequence[Result], pages: Sequence[str]) -> bytes:
    """One row for each result, as CSV with the byte-order mark that Excel needs."""
    automatic, written = questions(released, False), questions(released, True)
    text = io.StringIO()
    writer = csv.writer(text)
    headings = [f"{name} ({points:g})" for name, points in (automatic | written).items()]
    writer.writerow(
        ["student", "automatic_total", "automatic_max", *map(_inert, headings)]
        + ["status", "notes", "file", "feedback"]
    )
    for result, page in zip(results, pages, strict=True):
        points = [result.run.points[name] if result.run else 0.0 for name in automatic]
        answered = _answered(released, result.notebook)
        writer.writerow(
            [_inert(result.student), *(f"{x:g}" for x in (sum(points), sum(automatic.values())))]
            + [f"{x:g}" for x in points]
            + ["to mark" if name in answered else "no answer" for name in written]
            + ["graded" if result.run else "not graded"]
            + [_inert(cell) for cell in (" ".join(result.notes), result.file, page)]
        )
    return text.getvalue().encode("utf-8-sig", "replace")


def feedback(assignment: str, released: Any, result: Result) -> bytes:
    """A page of the student's answers, each followed by the points that it earned."""
    title = html.escape(f"{assignment}: {result.student}")
    parts = [f"<h1>{title}</h1>", *(f"<p><b>{html.escape(note)}</b></p>" for note in result.notes)]
    automatic, answered = questions(released, False), _answered(released, result.notebook)
    if result.run:
        earned = sum(result.run.points[name] for name in automatic)
        parts.append(f"<p>Automatic marks: {earned:g} of {sum(automatic.values()):g}.</p>")
    for cell in result.notebook.cells if result.notebook else []:
        name, source = grade_id(cell) or "", f"<pre>{html.escape(cell.source)}</pre>"
        points = cell.metadata.get("nbgrader", {}).get("points", 0)
        if has_role(cell, "solution"):
            parts += [f"<h2>Your answer: {html.escape(name)}</h2>", source]
            if has_role(cell, "grade"):
                state = "To be marked by the instructor" if name in answered else "No answer"
                parts.append(f"<p>{state} ({points:g} points).</p>")
        elif has_role(cell, "grade") and result.run:
            mark = f"{name}: {result.run.points[name]:g} of {points:g}"
            parts.append(
                f"<h3>{html.escape(mark)}</h3><p>{_outcome(result.run.errors.get(name))}</p>"
            )
            parts.append(f"<details><summary>The visible checks</summary>{source}</details>")
    style = "body{font-family:sans-serif;max-width:55em;margin:2em auto}pre{white-space:pre-wrap;"
    head = f'<meta charset="utf-8"><title>{title}</title><style>{style}background:#f4f4f4}}</style>'
    return "\n".join(['<!doctype html><html lang="en">', head, *parts]).encode("utf-8", "replace")


def page_names(students: Sequence[str]) -> list[str]:
    """A file name for each student that is safe and differs from the others on every system."""
    names: dict[str, str] = {}
    for student in students:
        stem = name = re.sub(r"[^\w]+", "_", student).strip("_")[:60] or "student"
        while name.casefold() in names:
            name = f"{stem}_{len(names) + 1}" if name == stem else f"{name}_"
        names[name.casefold()] = f"{name}.html"
    return list(names.values())


def _answered(released: Any, notebook: Any) -> set[str | None]:
    blank = {grade_id(cell): cell.source.strip() for cell in released.cells}
    cells = notebook.cells if notebook else []
    return {grade_id(c) for c in cells if c.source.strip() not in ("", blank.get(grade_id(c)))}


def _outcome(error: str | None) -> str:
    known: dict[str | None, str] = {
        None: "No check raised an error.",
        "NotImplementedError": "Not attempted.",
        "AssertionError": "A check failed: one of the visible ones, or one on other inputs.",
        "NotOwnWork": "This question asks for your own code, but the answer calls the package's.",
        **{name: "It took too long, and was stopped." for name in TIMED_OUT},
    }
    # A student's code can give an error any name, so only Python's own are repeated.
    kind = f"a {error}" if hasattr(builtins, str(error)) else "an error"
    return known.get(error, f"Your code raised {kind}.")


def _inert(text: str) -> str:
    """Text that a spreadsheet will not take for a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
