"""What students and instructors wait for."""

import tempfile
import time
from pathlib import Path

import nbformat
import numpy as np
import psutil

from pod_teach.course import notebooks
from tests.benchmarks.measure import command, peak_mb
from tests.browser import jupyter
from tests.classroom import students


def tables():
    yield "command", "seconds", "peak, MB"
    for words in (["tables", "--example", "1"], ["tables"]):
        seconds, peak, _ = command(*words)
        yield f"`pod-teach {' '.join(words)}`", f"{seconds:.2g}", peak


def latencies(notebook):
    """Move the first slider over its range, or press each tolerance button, for new pictures."""
    if not notebook.handles.count():
        buttons = notebook.lab.get_by_role("button", name="1e-")
        return [notebook.press(buttons.nth(i), "Space") for i in (0, 3, 2, 4, 1)]
    handle = notebook.handles.first
    first = notebook.press(handle, "End")
    now, low = (handle.get_attribute(f"aria-value{name}") for name in ("now", "min"))
    times = [first]
    while now != low and len(times) < 25:
        times.append(notebook.press(handle, "ArrowLeft"))
        now = handle.get_attribute("aria-valuenow")
    return times


def lessons():
    yield "lesson", "Run All, s", "peak of kernel + server, MB", "lab median, s", "lab slowest, s"
    with (
        tempfile.TemporaryDirectory() as folder,
        jupyter.server(folder) as info,
        jupyter.browser() as browser,
    ):
        for lesson in sorted(notebooks().glob("[01]*.py")):
            notebook = jupyter.Notebook(browser, info, lesson.stem)
            time.sleep(2)
            start = time.perf_counter()
            notebook.run_all()
            seconds = time.perf_counter() - start
            notebook.show_lab()
            time.sleep(2)
            times = latencies(notebook)
            kernel = max(psutil.Process(info["pid"]).children(), key=psutil.Process.create_time)
            peak = f"{peak_mb(kernel.pid):.0f} + {peak_mb(info['pid']):.0f}"
            yield (
                lesson.stem,
                f"{seconds:.1f}",
                peak,
                f"{np.median(times):.2f}",
                f"{max(times):.2f}",
            )
            notebook.close()


def grading():
    yield "assignment", "students", "seconds"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in").mkdir()
        for n in range(30):
            nbformat.write(students.solved("a2_update"), Path(folder, "in", f"student {n}.ipynb"))
        seconds, _, printed = command(
            "grade", "a2", Path(folder, "in"), "--csv", Path(folder, "m.csv")
        )
    assert "Graded 30 of 30" in printed
    yield "a2_update", 30, round(seconds)
