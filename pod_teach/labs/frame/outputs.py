"""A lab's output in a notebook file: light in the repository, and with its film for a reader."""

import nbformat
from nbformat import NotebookNode

from ._film import Film, shipped
from ._player import player

_WIDGET = "application/vnd.jupyter.widget-view+json"


def remove_films(notebook: NotebookNode) -> None:
    """Leave a still and a caption of each lab of a notebook that has just been run."""
    for cell in notebook.cells:
        for output in list(cell.get("outputs", [])):
            if "pod_teach" in output.get("metadata", {}) and output.data.pop(_WIDGET, None):
                image = output.data["text/html"].partition("<p>")[0]
                output.data["text/html"] = f"{image}</div>"
                caption = {"text/markdown": output.metadata.pop("caption")}
                after = cell.outputs.index(output) + 1
                cell.outputs.insert(after, nbformat.v4.new_output("display_data", caption))


def add_films(notebook: NotebookNode) -> bool:
    """Put players in place of the stills that the course has films for. True if there were any."""
    added = False
    for cell in notebook.cells:
        for output in list(cell.get("outputs", [])):
            lab = output.get("metadata", {}).get("pod_teach", {})
            if "film" not in lab or "caption" in output.metadata:
                continue
            try:
                film = Film.unpack(shipped(lab["film"]).read_bytes())
                position = [
                    look["texts"].index(text)
                    for look, text in zip(film.looks, lab["at"], strict=True)
                ]
            except (OSError, ValueError):  # the notebook is of another release: its still stays
                continue
            output.data["text/html"] = player(film, position)
            after = cell.outputs.index(output) + 1
            output.metadata["caption"] = cell.outputs.pop(after).data["text/markdown"]
            added = True
    return added
