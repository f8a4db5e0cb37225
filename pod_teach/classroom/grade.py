"""From a folder or zip of submissions to a spreadsheet of marks and feedback pages."""

import itertools
import os
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tqdm import tqdm

from .. import _checks
from .._atomic import replacing, require_writable
from ._answers import with_answers
from ._archive import entries
from ._nbgrader import Course
from ._reports import TIMED_OUT, Result, feedback, page_names, spreadsheet
from ._submissions import Submission, submissions
from .masters import find_master


def grade(
    assignment: str,
    source: Path,
    csv: Path | None = None,
    masters: Path | None = None,
    timeout: int = 30,
) -> str:
    """Grade everything in `source`, which is only read. Returns a summary to print.

    The feedback goes into a folder beside `csv`. An earlier `csv` that differs, perhaps by marks
    typed into it, is kept under a numbered name.
    """
    master, timeout = find_master(assignment, masters), _checks.count(timeout, "--timeout")
    csv = csv or Path(f"{master.stem}_marks.csv")
    require_writable(csv)
    if csv.resolve() == source.resolve() or csv.suffix.lower() in (".ipynb", ".py", ".zip"):
        raise ValueError(f"{csv} is no name for a spreadsheet: give one that ends in .csv.")
    pages = csv.with_name(f"{csv.stem}_feedback")

    def is_ours(file: Path) -> bool:
        file, table = file.resolve(), csv.resolve()
        backup = file.parent == table.parent and file.name.startswith(f"{csv.stem}.earlier-")
        return file == table or backup or file.is_relative_to(pages.resolve())

    found = entries(source, skip=is_ours)
    if not found:
        raise ValueError(f"{source} holds no submissions: check that it is the right one.")
    handed_in = submissions(found, master.stem)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        course = Course(master, Path(scratch, "course"), timeout)
        with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
            folders = (Path(scratch, str(number)) for number in itertools.count())
            work = pool.map(_result, itertools.repeat(course), handed_in, folders)
            results = list(tqdm(work, total=len(handed_in), unit=" submissions", leave=False))

    names = page_names([result.student for result in results])
    pages.mkdir(exist_ok=True)
    for result, name in zip(results, names, strict=True):
        with replacing(pages / name) as file:
            file.write(feedback(master.stem, course.released, result))
    lines = [f"{result.student}: {' '.join(result.notes)}" for result in results if result.notes]
    lines += _write_keeping_earlier(csv, spreadsheet(course.released, results, names))
    graded = sum(result.run is not None for result in results)
    return "\n".join(
        [*lines, f"Graded {graded} of {len(results)}. Marks: {csv}. Feedback: {pages}."]
    )


def _result(course: Course, submission: Submission, folder: Path) -> Result:
    notes, notebook, run = list(submission.notes), None, None
    if submission.notebook is not None:
        try:
            notebook = with_answers(course.released, submission.notebook)
            run = course.autograde(notebook, folder)
        except Exception as error:  # whatever this student's code broke, the others go on
            notes.append(f"Not graded: {str(error).rstrip('.')}.")
        shutil.rmtree(folder, ignore_errors=True)
    if slow := [name for name, error in (run.errors if run else {}).items() if error in TIMED_OUT]:
        notes.append(f"Timed out after {course.timeout} s (an endless loop?): {', '.join(slow)}.")
    return Result(submission.student, submission.file, tuple(notes), notebook, run)


def _write_keeping_earlier(csv: Path, content: bytes) -> list[str]:
    said = []
    if csv.exists() and csv.read_bytes() != content:
        names = (csv.with_name(f"{csv.stem}.earlier-{n}{csv.suffix}") for n in itertools.count(1))
        kept = shutil.copy2(csv, next(name for name in names if not name.exists()))
        said.append(f"The earlier {csv.name} differs, and is kept as {kept}.")
    with replacing(csv) as file:
        file.write(content)
    return said
