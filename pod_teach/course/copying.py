"""Copy the course into a student's folder."""

from pathlib import Path

from .live import install
from .sources import notebooks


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
                install(old, new)
                copied.append(new)
                if (text := new.with_suffix(".py")).exists():
                    text.touch()
    return copied
