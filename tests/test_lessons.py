"""The notebooks as committed, and as they run."""

import re

import jupytext
import nbformat
import pytest
from nbclient import NotebookClient

from pod_teach.course import notebooks

LESSONS = sorted(notebooks().glob("[01]*.py"))
PAIRS = sorted([*notebooks().glob("*.py"), *notebooks().glob("assignments/*.py")])
REFRESH = "run python tools/refresh_notebooks.py"


def stem(path):
    return path.stem


@pytest.mark.parametrize("text", PAIRS, ids=stem)
def test_each_pair_is_in_step(text):
    ours, theirs = jupytext.read(text), nbformat.read(text.with_suffix(".ipynb"), 4)
    cells = [
        [(c.cell_type, c.source, c.metadata.get("nbgrader")) for c in each.cells]
        for each in (ours, theirs)
    ]
    assert cells[0] == cells[1], REFRESH
    assert theirs.metadata.jupytext.formats == "ipynb,py:percent"


@pytest.mark.parametrize("lesson", LESSONS, ids=stem)
def test_a_lesson_runs_with_warnings_as_errors(lesson, tmp_path):
    notebook = jupytext.read(lesson)
    notebook.cells.insert(
        0, nbformat.v4.new_code_cell("__import__('warnings').simplefilter('error')")
    )
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    assert any("application/vnd.jupyter.widget-view+json" in o.get("data", {}) for o in outputs)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("lesson", LESSONS, ids=stem)
def test_a_lesson_reads_whole_without_a_kernel(lesson):
    file = lesson.with_suffix(".ipynb")
    content, notebook = file.read_text("utf-8"), nbformat.read(file, 4)
    assert file.stat().st_size < 10**6 and "jupyter.widget" not in content
    lab_cells = [c for c in notebook.cells if c.cell_type == "code" and "labs." in c.source]
    assert lab_cells
    for cell in lab_cells:
        still, caption = cell.outputs
        assert "image/png" in still.data and " = " in caption.data["text/markdown"]


@pytest.mark.parametrize("lesson", LESSONS, ids=stem)
def test_a_lesson_has_three_exercises_each_with_a_hint_and_a_solution(lesson):
    text = lesson.read_text("utf-8")
    counts = {text.count(mark) for mark in ("### Exercise", "<summary>Hint", "<summary>Solution")}
    assert len(counts) == 1 and counts.pop() >= 3


@pytest.mark.parametrize("text", PAIRS, ids=stem)
def test_no_link_is_dead(text):
    links = re.findall(r"\]\(([^)\s]+\.\w+)\)", text.read_text("utf-8"))
    assert [link for link in links if not (text.parent / link).exists()] == []
