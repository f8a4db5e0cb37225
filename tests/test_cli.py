import os
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest

import pod_teach as pt
from pod_teach import course
from pod_teach.cli import main


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("u.npy", np.vander(np.linspace(0, 1, 30), 12))
    np.save("m.npy", np.arange(1.0, 31))


@pytest.fixture
def started(monkeypatch):
    """The commands with which JupyterLab would have been started."""
    commands = []
    monkeypatch.setattr(course, "open_lab", lambda *a: commands.append(course.lab_command(*a)))
    return commands


def test_lab_copies_the_course_but_no_master(started):
    assert main(["lab"]) == 0
    assert len(list(Path("pod-course").glob("[01]*.ipynb"))) == 12
    assert len(list(Path("pod-course/assignments").glob("*.ipynb"))) == 4
    assert not any(b"BEGIN SOLUTION" in f.read_bytes() for f in Path("pod-course").rglob("*.*"))
    assert "--LabApp.default_url=/lab/tree/00_start_here.ipynb" in started[0]
    assert not any("token" in word or "--ip" in word for word in started[0])


def test_lab_never_replaces_an_edit_nor_puts_a_fresh_half_beside_it(started):
    main(["lab", "work"])
    Path("work/00_start_here.ipynb").write_text("my notes")
    for name in ("00_start_here.py", "01_weighted_svd.py", "01_weighted_svd.ipynb"):
        Path("work", name).unlink()
    main(["lab", "work"])
    assert Path("work/00_start_here.ipynb").read_text() == "my notes"
    assert not Path("work/00_start_here.py").exists()
    assert Path("work/01_weighted_svd.ipynb").exists()


@pytest.mark.parametrize(
    "words, name",
    [
        ("--port 8899 --no-browser", "pod-course"),
        ("--port 8899 --no-browser w", "w"),
        ("w --port 8899 --no-browser", "w"),
    ],
)
def test_lab_passes_other_options_on(started, words, name):
    main(["lab", *words.split()])
    assert started[0][-3:] == ["--port", "8899", "--no-browser"]
    assert f"--ServerApp.root_dir={Path(name).resolve()}" in started[0]


def test_the_wheel_holds_the_lessons_and_works_outside_the_clone(tmp_path):
    from hatchling.builders.wheel import WheelBuilder

    wheel = next(WheelBuilder(str(Path(__file__).parents[1])).build(directory=str(tmp_path)))
    zipfile.ZipFile(wheel).extractall("site")
    code = "from pod_teach import cli; print(cli.__file__); cli.main(['lab', '--copy-only'])"
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    printed = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert str(tmp_path / "site") in printed and Path("pod-course/11_your_own_data.py").exists()


def test_compress_reports_and_saves(capsys):
    words = "compress u.npy --weight m.npy --target-error 1e-4 --output p.npz --plot p.png"
    assert main(words.split()) == 0
    U, weight, printed = np.load("u.npy"), np.load("m.npy"), capsys.readouterr().out
    sigma = np.linalg.svd(np.sqrt(weight)[:, None] * U, compute_uv=False)
    for text in ("12 snapshots of length 30", f"rank: {(sigma > 1e-4).sum()}", f"{sigma[0]:.7g}"):
        assert text in printed
    assert (
        pt.operator_norm(U - pt.IncrementalPOD.load("p.npz", weight).reconstruct(), weight) < 1e-4
    )
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("data", [np.zeros((3, 3)), np.ones((1, 1)), 1e-170j * np.eye(3)])
def test_compress_plots_degenerate_data_under_a_name_that_is_no_formula(data):
    np.save(r"$\frac{$.npy", data)
    assert main(["compress", r"$\frac{$.npy", "--plot", "p.svg"]) == 0


def test_compress_tells_of_a_missed_target(capsys):
    assert main(["compress", "u.npy", "--target-error", "1e-9", "--max-rank", "2"]) == 0
    assert "above the target" in capsys.readouterr().out


@pytest.mark.parametrize(
    "words, message",
    [
        ("compress missing.npy", "no file missing.npy"),
        ("compress u.npy --snapshot-axis 0 --weight m.npy", "only the other axis"),
        ("compress u.npy --target-error nan", "finite"),
        ("compress u.npy --target-error=-1", "positive"),
        ("compress u.npy --max-rank 0", "at least 1"),
        ("compress u.npy --relative", "--target-error"),
        ("compress u.npy --output u.npy", "already an input"),
        ("compress u.npy --output nowhere/p.npz", "does not exist"),
        ("compress u.npy --variable v", "no name"),
        ("tables --csv nowhere/t.csv", "does not exist"),
        ("tables --example 4", "invalid choice"),
        ("lab u.npy", "is a file"),
        ("grade a9 .", "a1_weighted_svd"),
        ("grade a1 u.npy", "neither a folder nor"),
        ("", "required"),
    ],
)
def test_a_mistake_gets_one_line_and_a_failing_status(words, message, capsys):
    try:
        status = main(words.split())
    except SystemExit as stop:
        status = stop.code
    error = capsys.readouterr().err
    assert status and message in error and error.count("\n") == 1
