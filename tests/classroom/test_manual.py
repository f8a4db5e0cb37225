"""The commands of docs/teaching.md run as printed."""

import os
import subprocess
from pathlib import Path

import pytest

from pod_teach.course import activated
from tests.test_docs import ROOT, blocks


@pytest.mark.skipif(os.name != "posix", reason="The page's commands are for a POSIX shell.")
def test_the_instructors_walk_through(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    _install, release, grade, _release_again = blocks(ROOT / "docs/teaching.md", "sh")
    subprocess.run(["sh", "-ec", release + grade], env=activated(), check=True)
    rows = Path("marks.csv").read_text("utf-8").splitlines()
    assert rows[1].startswith("blank,0,20,") and rows[2].startswith("model,20,20,")
