"""A Jupyter server extension that settles a pair of this course just before it is opened."""

from pathlib import Path
from typing import TYPE_CHECKING

from ._twins import settle

if TYPE_CHECKING:
    from jupyter_server.serverapp import ServerApp


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(app: "ServerApp") -> None:
    """Wrap the contents manager's `get`, as there is no hook for opening a file.

    Jupytext replaces the manager when it loads. That is earlier: extensions load by name.
    """
    manager = app.contents_manager
    if not hasattr(manager, "root_dir"):
        return
    get, root = manager.get, Path(manager.root_dir).resolve()

    def settling_get(path: str, content: bool = True, *args: object, **options: object) -> object:
        file = root / path.strip("/")
        if content and file.suffix in (".ipynb", ".py") and ".." not in file.parts:
            try:
                settle(file.with_suffix(".ipynb"))
            except (OSError, ValueError) as error:
                app.log.warning("pod-teach could not compare %s with its twin: %s", path, error)
        return get(path, content, *args, **options)

    manager.get = settling_get  # type: ignore[method-assign]
