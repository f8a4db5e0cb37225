"""The examples in the README and the docs run as printed."""

import re
from pathlib import Path

import numpy as np
import pytest

import pod_teach as pt

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def run(page):
    namespace = {"__name__": "__main__"}
    exec("\n".join(blocks(page, "python")), namespace)
    return namespace


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_only_these_pages_have_python():
    names = {page.name for page in PAGES if blocks(page, "python")}
    assert names == {"README.md", "reference.md", "labs.md"}


def test_the_readme_example():
    assert run(ROOT / "README.md")["pod"].rank == 34


def test_the_lab_example():
    assert run(ROOT / "docs/labs.md")["lab"].error is None


def test_the_reference_with_its_dask_reduction_on_a_local_cluster():
    merged = run(ROOT / "docs/reference.md")["merged"]
    runs = [pt.fitzhugh_nagumo.simulate(200, 2, c=c) for c in (0.03, 0.04, 0.05, 0.06, 0.07)]
    Y = np.hstack([np.vstack([each.v, each.w]) for each in runs])
    dt = np.concatenate([each.steps for each in runs])
    np.testing.assert_allclose(merged.mean, np.average(Y, axis=1, weights=dt), atol=1e-13)
    error = pt.operator_norm((Y - merged.reconstruct()) * np.sqrt(dt), runs[0].mass)
    assert error <= merged.error_bound <= 1e-6


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_link_is_dead(page):
    links = re.findall(r"\]\((?!https:|#)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
