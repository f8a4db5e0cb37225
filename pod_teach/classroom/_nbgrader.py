"""A throwaway nbgrader course with one assignment. All use of nbgrader goes through here."""

import contextlib
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import psutil
from nbgrader.api import Gradebook
from nbgrader.utils import compute_checksum

from ..course import activated
from .masters import grade_id, read_master, write_notebook

_NOTEBOOK = Path("work", "work.ipynb")  # the same for all, so that no one's name becomes a path
_CONFIG = """\
c = get_config()
c.Execute.timeout = {timeout}
c.Execute.interrupt_on_timeout = True
c.Execute.execute_retries = 0
c.Execute.kernel_name = "python3"
c.ClearSolutions.code_stub = {{"python": "# YOUR CODE HERE\\nraise NotImplementedError()"}}
"""


class CourseError(ValueError):
    """nbgrader could not finish."""


@dataclass(frozen=True)
class Run:
    """By cell name: the points earned, and the type of any error that the cell ended in."""

    points: dict[str, float]
    errors: dict[str, str]


class Course:
    """The course in `root`. `released` is the students' version of the master."""

    def __init__(self, master: Path, root: Path, timeout: int = 30) -> None:
        self.root, self.timeout = root, timeout
        write_notebook(read_master(master), root / "source" / _NOTEBOOK)
        (root / "nbgrader_config.py").write_text(_CONFIG.format(timeout=timeout))
        try:
            _nbgrader(root, "generate_assignment", seconds=300)
        except CourseError as error:
            raise CourseError(f"nbgrader refuses the master {master}: {error}") from None
        self.released = nbformat.read(root / "release" / _NOTEBOOK, 4)
        shutil.rmtree(root / "source")  # students' code will run in a copy of this folder

    def autograde(self, notebook: Any, root: Path) -> Run:
        """Grade in a copy of the course at `root`, so that one student cannot affect another."""
        shutil.copytree(self.root, root)
        write_notebook(notebook, root / "submitted" / "student" / _NOTEBOOK)
        _nbgrader(root, "autograde", seconds=30 + 10 * self.timeout)
        graded = nbformat.read(root / "autograded" / "student" / _NOTEBOOK, 4)
        errors = {
            grade_id(cell) or cell.id: output.ename
            for cell in graded.cells
            for output in cell.get("outputs", [])
            if output.output_type == "error"
        }
        with Gradebook(f"sqlite:///{root / 'gradebook.db'}") as book:
            grades = book.find_submission_notebook("work", "work", "student").grades
            return Run({grade.name: grade.auto_score or 0.0 for grade in grades}, errors)


def is_unchanged(cell: Any) -> bool:
    """Whether a cell is still as nbgrader released it."""
    return bool(cell.metadata.nbgrader.get("checksum") == compute_checksum(cell))


def _nbgrader(root: Path, command: str, seconds: int) -> None:
    environment = activated() | {  # nbgrader looks for alembic on the PATH
        # Neither the instructor's own nbgrader settings nor another Python's kernel may apply.
        "JUPYTER_CONFIG_DIR": str(root / "config"),
        "JUPYTER_DATA_DIR": str(root / "data"),
        "IPYTHONDIR": str(root / "ipython"),
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONUTF8": "1",
    }
    words = [sys.executable, "-m", "nbgrader", command, "work"]
    with (root / "log").open("wb") as log:
        process = subprocess.Popen(
            words, cwd=root, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
        )
    try:
        status = process.wait(seconds)
    except subprocess.TimeoutExpired:
        raise CourseError(f"it was still running after {seconds} s and was stopped") from None
    finally:
        if process.poll() is None:
            _stop(process)
    if status:
        text = (root / "log").read_text("utf-8", errors="replace")
        if "DeadKernelError" in text or "Kernel died" in text:
            raise CourseError("the kernel died")
        causes = re.findall(r"^\s*\S*(?:Error|Exception): (.*)", text, re.MULTILINE)
        raise CourseError(causes[-1] if causes else text.strip().rpartition("\n")[2])


def _stop(process: subprocess.Popen[bytes]) -> None:
    """Kill nbgrader and its kernel, which is in a process group of its own."""
    with contextlib.suppress(psutil.Error):
        for child in psutil.Process(process.pid).children(recursive=True):
            with contextlib.suppress(psutil.Error):
                child.kill()
    process.kill()
    process.wait()
