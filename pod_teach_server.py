"""A Jupyter server extension that keeps pod_teach's labs alive in a saved notebook.

JupyterLab saves a reference to each widget, and once the kernel is gone shows "model not found" in
its place. A lab's output also holds HTML that needs no kernel, which takes over if the reference is
left out. This module stands outside the package so that a server need not load NumPy and SciPy.
"""

from typing import Any

from jupyter_server.serverapp import ServerApp

_WIDGET = "application/vnd.jupyter.widget-view+json"


def drop_lab_widgets(model: dict[str, Any], **_: object) -> None:
    """Before a save, take the widget out of each lab's output, and out of no other."""
    if model.get("type") != "notebook":
        return
    for cell in model["content"].get("cells", []):
        for output in cell.get("outputs", []):
            if "pod_teach" in output.get("metadata", {}) and "text/html" in output["data"]:
                output["data"].pop(_WIDGET, None)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(app: ServerApp) -> None:
    # Extensions load in alphabetical order, so Jupytext has by now put in its own manager.
    app.contents_manager.register_pre_save_hook(drop_lab_widgets)
