"""Where the notebooks are, and how a student gets a copy of them open in JupyterLab."""

import os
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from ._atomic import replacing

FIRST_LESSON = "00_start_here.ipynb"
_PACKAGE = Path(__file__).parent


def notebooks() -> Path:
    """The folder of lessons: inside an installed package, or beside it in a clone."""
    installed = _PACKAGE / "notebooks"
    return installed if installed.is_dir() else _PACKAGE.parent / "notebooks"


def copy_course(folder: Path) -> list[Path]:
    """Put the lessons and assignments in `folder`. Returns the files that were new there.

    No file is replaced. Nor is a missing half of a pair restored beside an edited half, since
    Jupytext would then take the cells from the wrong one.
    """
    source, copied = notebooks(), []
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file: give the name of a folder.")
    if (folder / "instructor").exists() and folder.samefile(source):
        raise ValueError(f"{folder} holds the course's own sources: give another folder.")
    for notebook in sorted([*source.glob("*.ipynb"), *source.glob("assignments/*.ipynb")]):
        # The text file comes last, because Jupytext refuses one that is older than its notebook.
        pair = {folder / f.relative_to(source): f for f in (notebook, notebook.with_suffix(".py"))}
        if any(new.exists() and new.read_bytes() != old.read_bytes() for new, old in pair.items()):
            continue
        for new, old in pair.items():
            if not new.exists():
                new.parent.mkdir(parents=True, exist_ok=True)
                with replacing(new) as file:
                    file.write(old.read_bytes())
                copied.append(new)
                if (text := new.with_suffix(".py")).exists():
                    text.touch()
    return copied


def lab_command(folder: Path, options: Sequence[str]) -> list[str]:
    """JupyterLab from this Python, on the first lesson. The caller's `options` win over ours."""

    def given(*names: str) -> bool:
        return any(option.split("=")[0].endswith(names) for option in options)

    ours = []
    if not given("root_dir", "notebook-dir"):
        ours.append(f"--ServerApp.root_dir={folder.resolve()}")
    if not given("default_url") and (folder / FIRST_LESSON).exists():
        ours.append(f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}")
    if hasattr(os, "geteuid") and os.geteuid() == 0 and not given("allow-root", "allow_root"):
        ours.append("--allow-root")
    return [sys.executable, "-m", "jupyterlab", *ours, *options]


def activated() -> dict[str, str]:
    """The environment variables as they would be with this Python's environment activated."""
    path = _before("PATH", sysconfig.get_path("scripts"))
    return {**os.environ, "PATH": path, "JUPYTER_PREFER_ENV_PATH": "1"}


def _before(variable: str, folder: str | Path) -> str:
    return os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))


def open_lab(folder: Path, options: Sequence[str]) -> int:
    """Run JupyterLab until it is stopped."""
    # Our one setting lets a large upload reach the kernel, which can then refuse it in words.
    settings = _before("JUPYTER_CONFIG_PATH", _PACKAGE / "jupyter_config")
    environment = activated() | {"JUPYTER_CONFIG_PATH": settings}
    command = lab_command(folder, options)
    if os.name == "posix":  # become the server, so that signals reach it
        os.execve(sys.executable, command, environment)
    return subprocess.call(command, env=environment)
