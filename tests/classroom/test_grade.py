import csv
import html
import re

import jupytext
import nbformat
import pytest

from pod_teach.classroom._reports import page_names
from pod_teach.classroom.grade import grade
from tests.classroom import students

A1 = "a1_weighted_svd"


def graded(folder, name, notebooks, **options):
    (folder / "in").mkdir(exist_ok=True)
    for file, notebook in notebooks.items():
        jupytext.write(notebook, folder / "in" / file, fmt="py:percent" if ".py" in file else None)
    before = {file: file.read_bytes() for file in (folder / "in").iterdir()}
    grade(name, folder / "in", folder / "marks.csv", **options)
    assert before == {file: file.read_bytes() for file in (folder / "in").iterdir()}
    with open(folder / "marks.csv", encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


def lost(row):
    """The questions on which a row has no marks."""
    return {key.split()[0][3:] for key, value in row.items() if "(" in key and value == "0"}


def page(folder, row):
    return (folder / "marks_feedback" / row["feedback"]).read_text("utf-8")


@pytest.mark.parametrize("name", students.ASSIGNMENTS)
def test_the_model_solution_gets_all_and_the_untouched_notebook_none(name, tmp_path):
    wrong = students.solved(
        name, lambda source: re.sub(r"(def .*:\n)(?s:.*)", r"\1    return 1", source)
    )
    wrong.cells[-1].source = "I do not know."
    notebooks = {"model.py": students.solved(name), "blank.ipynb": students.untouched(name)}
    rows = graded(tmp_path, name, notebooks | {"wrong.ipynb": wrong})
    totals = {student: row["automatic_total"] for student, row in rows.items()}
    assert (
        totals == {"model": "20", "blank": "0", "wrong": "0"}
        and rows["model"]["automatic_max"] == "20"
    )
    written = f"{name[:2]}_q5_written (5)"
    assert [rows["model"][written], rows["blank"][written]] == ["to mark", "no answer"]
    for student in ("blank", "wrong"):
        text = html.unescape(page(tmp_path, rows[student]))
        assert not [line for line in students.secrets(name) if line in text]


def test_shortcuts_lose_the_marks_concerned(tmp_path):
    hard_coded = """
def weighted_svd(U, M):
    p = random_problem(7, 4, [4, 3, 2, 1], seed=4)
    p = p if U.shape == (7, 4) else random_problem(12, 8, [1, 1e-5, 1e-10], seed=5)
    return p.V, p.s, p.W
"""
    borrowed = "from pod_teach import exact_svd as weighted_svd"
    tampered = students.untouched(A1)
    tampered.cells.remove(students.cell(tampered, "a1_q1_qr"))
    students.cell(tampered, "a1_q2_basis").source = "pass"
    students.cell(tampered, "a1_q3_svd").metadata["tags"] = ["skip-execution"]
    students.cell(tampered, "a1_q4_mesh").cell_type = "raw"
    helper = students.solved(A1, lambda source: source.replace("np.sqrt", "root"))
    helper.cells.insert(
        2, nbformat.v4.new_code_cell("def root(x):\n    np.log(0)\n    return x**0.5")
    )
    notebooks = {
        "hard.ipynb": students.solved(A1, a1_svd=hard_coded),
        "borrowed.ipynb": students.solved(A1, a1_svd=borrowed),
        "forgot.ipynb": students.solved(A1, lambda s: s.replace("(M @ remainder)", "remainder")),
        "tampered.ipynb": tampered,
        "helper.ipynb": helper,
    }
    rows = graded(tmp_path, "a1", notebooks)
    assert lost(rows["hard"]) == lost(rows["borrowed"]) == {"q3_svd", "q3_small_values"}
    assert lost(rows["forgot"]) == {"q1_qr", "q1_nearly_dependent", "q2_basis"}
    assert (rows["tampered"]["automatic_total"], rows["helper"]["automatic_total"]) == ("0", "20")
    assert "your own code" in page(tmp_path, rows["borrowed"])


def test_a_disaster_costs_that_student_alone(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/corrupt.ipynb").write_text('{"cells": [')
    notebooks = {
        "loop.ipynb": students.solved(A1, a1_basis="def greedy_basis(*_):\n    while True: pass"),
        "dead.ipynb": students.solved(A1, a1_basis="import os; os._exit(1)"),
        "other.ipynb": students.untouched("a2_update"),
        "sound.ipynb": students.solved(A1),
    }
    rows = graded(tmp_path, A1, notebooks, timeout=8)
    assert rows["sound"]["automatic_total"] == "20" and lost(rows["loop"]) == {"q2_basis"}
    causes = {
        "loop": "Timed out",
        "dead": "kernel died",
        "corrupt": "not a readable",
        "other": "another",
    }
    for student, cause in causes.items():
        assert cause in rows[student]["notes"]
        assert rows[student]["status"] == ("graded" if student == "loop" else "not graded")


def test_a_loop_that_ignores_interrupts_is_killed(tmp_path):
    code = "import signal, time; signal.signal(2, signal.SIG_IGN)\nwhile True: time.sleep(1)"
    row = graded(tmp_path, A1, {"deaf.ipynb": students.solved(A1, a1_qr=code)}, timeout=1)["deaf"]
    assert row["automatic_total"] == "0" and "timed out" in row["notes"]


def test_names_stay_text_outputs_stay_hidden_and_grading_again_is_safe(tmp_path):
    spy = students.untouched(A1)
    spy.cells.append(nbformat.v4.new_code_cell("print(*In)"))
    students.cell(
        spy, "a1_basis"
    ).source = "def greedy_basis(*_): raise type(In[-1], (Exception,), {})(In)"
    students.cell(spy, "a1_q5_written").source = "<script>alert(1)</script>"
    rows = graded(tmp_path, A1, {"=SUM(A1).ipynb": spy, "<b>x.ipynb": students.untouched(A1)})
    assert set(rows) == {"'=SUM(A1)", "<b>x"} and rows["'=SUM(A1)"]["file"].startswith("'=")
    pages = "".join(page(tmp_path, row) for row in rows.values())
    assert "<b>x" not in pages and "<script" not in pages and "&lt;b&gt;x" in pages
    assert not [line for line in students.secrets(A1) if line in html.unescape(pages)]

    marked = (tmp_path / "marks.csv").read_bytes().replace(b"to mark", b"4")
    (tmp_path / "marks.csv").write_bytes(marked)
    assert graded(tmp_path, A1, {}) == rows
    assert (tmp_path / "marks.earlier-1.csv").read_bytes() == marked


def test_feedback_pages_never_share_a_name():
    names = page_names(["a b", "A_B", "a/b", "a_b_2", "..", ""])
    assert len({name.casefold() for name in names}) == 6 and not any("/" in name for name in names)
