"""The students' versions of the assignments."""

import re
import tempfile
from pathlib import Path
from typing import Any

from ._nbgrader import Course, is_unchanged
from .masters import find_masters, has_role, read_master, write_notebook

_SECRET = re.compile(r"(BEGIN|END)[ _]+(SOLUTION|HIDDEN[ _]+TESTS?|MARK[ _]+SCHEME)", re.IGNORECASE)


def student_version(master: Path) -> Any:
    """The master without solutions, hidden tests, rubrics or outputs, paired with a .py file."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        notebook = Course(master, Path(folder)).released
    for cell in notebook.cells:
        if marker := _SECRET.search(cell.source):
            raise ValueError(
                f"{master} would give away the text at {marker[0]!r} in cell {cell.id}: "
                "check the spelling of that marker and the type of the cell."
            )
    notebook.metadata["jupytext"] = {"formats": "ipynb,py:percent"}
    return notebook


def release(folder: Path, masters: Path | None = None) -> list[Path]:
    """Write NAME.ipynb into `folder` for each master. Only an untouched release is replaced."""
    found = find_masters(masters)
    if any(folder.resolve() in file.resolve().parents for file in found.values()):
        raise ValueError(f"{folder} holds the masters, with their solutions: give another folder.")
    paths = [folder / f"{name}.ipynb" for name in found]
    for path in [*paths, *(path.with_suffix(".py") for path in paths)]:
        if path.exists() and not _is_untouched(path):
            raise ValueError(f"{path} holds someone's work: move it away, or give another folder.")
    for path, notebook in zip(paths, [*map(student_version, found.values())], strict=True):
        write_notebook(notebook, path)
        path.with_suffix(".py").unlink(missing_ok=True)  # Jupytext would prefer its older cells
    return paths


def _is_untouched(path: Path) -> bool:
    answers = [cell for cell in read_master(path).cells if has_role(cell, "solution")]
    return bool(answers) and all(map(is_unchanged, answers))
