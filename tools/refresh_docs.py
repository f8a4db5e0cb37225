"""Redraw the pictures in docs/. From the project's folder: python tools/refresh_docs.py"""

import importlib
import sys
import tempfile
from pathlib import Path

from pod_teach import experiments, plots

ROOT = Path(__file__).parents[1]


def main() -> None:
    """The paper's figure for Example 3, and a screenshot of the first lab in JupyterLab."""
    figure = plots.mode_error_figure(experiments.mode_errors(experiments.example_coordinates(3)))
    (ROOT / "docs/mode_errors.png").write_bytes(figure.png())
    print(figure.description)

    sys.path.insert(0, str(ROOT))
    jupyter = importlib.import_module("tests.browser.jupyter")
    with (
        tempfile.TemporaryDirectory() as folder,
        jupyter.server(folder) as info,
        jupyter.browser() as browser,
    ):
        notebook = jupyter.Notebook(browser, info)
        lab = notebook.show_lab(notebook.lab_number("tolerance_explorer"))
        lab.picture.wait_for()
        lab.root.screenshot(path=ROOT / "docs/explorer.png")


if __name__ == "__main__":
    main()
