"""Write the student's copy of one file of the course."""

from pathlib import Path

from .._atomic import replacing


def install(source: Path, target: Path) -> None:
    """Write `target`, whole or not at all, with the cells of `source`."""
    with replacing(target) as file:
        file.write(source.read_bytes())
