"""Sort the files that a course site exports into submissions, one for each row of marks."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any

import jupytext
import nbformat

from ._archive import Entry

#: What course sites and browsers add to a student's name.
_NAMES = (
    re.compile(r"(.+)_\d+_assignsubmission_.*"),  # Moodle
    re.compile(r".+_([^_]+)_attempt_\d{4}-.*"),  # Blackboard
    re.compile(r"([^_]+)_(?:LATE_)?\d{3,}_\d{3,}_.*"),  # Canvas
    re.compile(r"(.+?)(?: ?\(\d+\)|-Copy\d+| - Copy| copy)"),
)


@dataclass(frozen=True)
class Submission:
    """A student's notebook, or None and the reason among the notes."""

    student: str
    file: str
    notebook: Any = None
    notes: tuple[str, ...] = ()


def submissions(found: Sequence[Entry], assignment: str) -> list[Submission]:
    """Every file ends up in a submission: as its notebook, or named in its notes."""
    depth = _wrapping(found, assignment)
    owners: dict[str, list[Entry]] = defaultdict(list)
    for entry in found:
        top, *below = entry.path.parts[depth:]
        owners[_student(top if below or entry.is_folder else PurePosixPath(top).stem)].append(entry)
    rows = [row for name in sorted(owners, key=str.casefold) for row in _of(name, owners[name])]
    counts = Counter(row.student.casefold() for row in rows)
    return [
        replace(row, notes=(f"One of {n} submissions by this student: choose one.", *row.notes))
        if (n := counts[row.student.casefold()]) > 1
        else row
        for row in rows
    ]


def _wrapping(found: Sequence[Entry], assignment: str) -> int:
    """How many outer folders hold the whole class, as when a folder is zipped."""
    depth = 0
    while len({e.path.parts[depth] for e in found}) == 1:
        inside = [e.path.parts[depth + 1 :] for e in found]
        ours = any(len(parts) == 1 and parts[0].startswith(assignment + ".") for parts in inside)
        one_file = len({PurePosixPath(*parts).with_suffix("") for parts in inside if parts}) <= 1
        if not all(inside) or ours or (one_file and len(inside[0]) == 1):
            break  # this is the folder of the only student
        depth += 1
    return depth


def _student(name: str) -> str:
    return next((match[1] for p in _NAMES if (match := p.fullmatch(name))), name).strip()


def _of(student: str, files: list[Entry]) -> list[Submission]:
    candidates = [e for e in files if _is_notebook(e)]
    others = ", ".join(str(e.path) for e in files if e not in candidates and not e.is_folder)
    if not candidates:
        problems = tuple(f"{e.path}: {e.problem}" for e in files if e.problem)
        return [Submission(student, others, None, ("No notebook was handed in.", *problems))]
    rows: list[Submission] = []
    for entry in sorted(candidates, key=lambda e: (e.path.suffix.lower() == ".py", e.path)):
        row = _read(student, entry)
        twin = entry.path.suffix.lower() == ".py" and row.notebook is not None
        if not (twin and any(_sources(row) == _sources(other) for other in rows)):
            rows.append(row)
    ignored = (f"Not used: {others}.",) if others else ()
    return [replace(row, notes=row.notes + ignored) for row in rows]


def _is_notebook(entry: Entry) -> bool:
    name = entry.path.name.lower()
    if entry.is_folder or not name.endswith(".py"):
        return not entry.is_folder and name.endswith((".ipynb", ".ipynb.json", ".ipynb.txt"))
    try:
        return "grade_id" in _text(entry)
    except (ValueError, OSError):
        return True  # so that its row tells what is wrong


def _text(entry: Entry) -> str:
    data = entry.read()
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _read(student: str, entry: Entry) -> Submission:
    try:
        text = _text(entry)
        if entry.path.suffix.lower() == ".py":
            notebook = jupytext.reads("\n".join(text.splitlines()), "py:percent")
        else:
            notebook = nbformat.convert(nbformat.reader.reads(text), 4)
        for cell in notebook.cells:
            if not (
                isinstance(cell.source, str) and isinstance(cell.metadata, dict) and cell.cell_type
            ):
                raise ValueError("a cell is malformed")
    except Exception as error:  # the parsers have no common class of errors
        note = f"The file is not a readable notebook: {str(error)[:200]}"
        return Submission(student, str(entry.path), None, (note,))
    return Submission(student, str(entry.path), notebook)


def _sources(row: Submission) -> list[str]:
    cells = row.notebook.cells if row.notebook else []
    return [" ".join(cell.source.split()) for cell in cells if cell.source.strip()]
