from pathlib import Path

import numpy as np
import pytest

import pod_teach as pt
from pod_teach.cli import main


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
