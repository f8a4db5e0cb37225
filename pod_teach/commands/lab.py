"""Copy the course to a folder, never over your edits, and open it in JupyterLab.

Any other options go to JupyterLab.
"""

import argparse
from pathlib import Path

from .. import course

#: JupyterLab's options that take no value, so that a word after one of them is our FOLDER.
_LAB_FLAGS = ("--no-browser", "--allow-root", "--debug", "--autoreload", "-y", "--copy-only")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", nargs="?", type=Path, default=Path("pod-course"), help="default: pod-course")
    add("--copy-only", action="store_true", help="do not start JupyterLab")


def run(args: argparse.Namespace) -> int:
    copied = course.copy_course(args.folder)
    print(f"The course is in {args.folder} ({len(copied)} new files; none replaced).", flush=True)
    return 0 if args.copy_only else course.open_lab(args.folder, args.passed_on)


def split(words: list[str]) -> tuple[list[str], list[str]]:
    """Our own words after `lab`, and those for JupyterLab."""
    ours, theirs = ["lab"], list[str]()
    for before, word in zip(words, words[1:], strict=False):
        is_value = before.startswith("-") and "=" not in before and before not in _LAB_FLAGS
        own = word in ("-h", "--help", "--copy-only") or not (word.startswith("-") or is_value)
        (ours if own else theirs).append(word)
    return ours, theirs
