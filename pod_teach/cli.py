"""The `pod-teach` command."""

import argparse
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from . import __version__, course
from ._atomic import replacing, require_writable

#: JupyterLab's options that take no value, so that a word after one of them is our FOLDER.
_LAB_FLAGS = ("--no-browser", "--allow-root", "--debug", "--autoreload", "-y", "--copy-only")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. A user's mistake gets one line on standard error and the status 1 or 2."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    words, passed_on = _split_lab(words) if words[:1] == ["lab"] else (words, [])
    args = _parser().parse_args(words, argparse.Namespace(passed_on=passed_on))
    if hasattr(sys.stdout, "reconfigure"):  # a Windows code page lacks many of the names we print
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: print(f"Note: {message}")
            return args.run(args) or 0
    except (ValueError, TypeError, OSError, MemoryError) as error:
        print(f"pod-teach: {' '.join(str(error).splitlines())}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("pod-teach: interrupted.", file=sys.stderr)
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="pod-teach", description="A course on incremental POD.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(run: Any) -> Any:
        name = run.__name__.removeprefix("_")
        sub = commands.add_parser(name, help=run.__doc__, description=run.__doc__)
        sub.set_defaults(run=run)
        return sub.add_argument

    add = command(_lab)
    add("folder", nargs="?", type=Path, default=Path("pod-course"), help="default: pod-course")
    add("--copy-only", action="store_true", help="do not start JupyterLab")

    add = command(_tables)
    add("--example", type=int, choices=(1, 2, 3), help="only this one")
    add("--direct", action="store_true", help="on the full stored vectors; Example 3 needs 5 GB")
    add("--as-printed", action="store_true", help="with Algorithm 1 as printed")
    add("--csv", type=Path, metavar="FILE", help="also write the rows to this file")

    add = command(_compress)
    add("files", nargs="+", metavar="FILE", help="one file, or one file a snapshot")
    add("--variable", metavar="NAME", help="the array, or the column of a text file")
    add(
        "--snapshot-axis", type=int, default=1, metavar="AXIS", help="1: columns (default), 0: rows"
    )
    add("--weight", metavar="FILE", help="the matrix M, or its diagonal")
    add("--weight-variable", metavar="NAME", help="the array in the weight's file")
    add("--target-error", type=float, metavar="X", help="default: keep all above round-off")
    add("--relative", action="store_true", help="X is a fraction of the largest singular value")
    add("--max-rank", type=int, metavar="K", help="keep at most this many modes")
    add("--output", type=Path, metavar="FILE", help="save the POD as .npz")
    add("--plot", type=Path, metavar="FILE", help="save a picture as .png, .pdf or .svg")

    masters = {"type": Path, "metavar": "FOLDER", "help": "your own masters instead of ours"}
    add = command(_masters)
    add("folder", type=Path)
    add = command(_release)
    add("folder", type=Path)
    add("--masters", **masters)
    add = command(_grade)
    add("assignment", help="its name, such as a1_weighted_svd or a1, or the file of its master")
    add("submissions", type=Path, help="a folder or a zip")
    add("--csv", type=Path, metavar="FILE", help="default: ASSIGNMENT_marks.csv")
    add("--masters", **masters)
    add("--timeout", type=int, default=30, metavar="SECONDS", help="for one cell; default: 30")
    return parser


def _split_lab(words: list[str]) -> tuple[list[str], list[str]]:
    """Our own words after `lab`, and those for JupyterLab."""
    ours, theirs = ["lab"], list[str]()
    for before, word in zip(words, words[1:], strict=False):
        is_value = before.startswith("-") and "=" not in before and before not in _LAB_FLAGS
        own = word in ("-h", "--help", "--copy-only") or not (word.startswith("-") or is_value)
        (ours if own else theirs).append(word)
    return ours, theirs


def _lab(args: argparse.Namespace) -> int:
    """Copy the course to a folder, never over your edits, and open it in JupyterLab.

    Any other options go to JupyterLab."""
    copied = course.copy_course(args.folder)
    print(f"The course is in {args.folder} ({len(copied)} new files; none replaced).", flush=True)
    return 0 if args.copy_only else course.open_lab(args.folder, args.passed_on)


def _tables(args: argparse.Namespace) -> None:
    """Compute the paper's error tables, and print them beside the published values."""
    from .experiments import error_table, write_csv

    if args.csv:
        require_writable(args.csv)
    tables = []
    for example in [args.example] if args.example else [1, 2, 3]:
        options = {"direct": args.direct, "as_printed": args.as_printed}
        tables.append(error_table(example, progress=True, **options))
        print(tables[-1], end="\n\n", flush=True)
    if args.csv:
        write_csv(tables, args.csv)


def _compress(args: argparse.Namespace) -> None:
    """Compute the POD of snapshots in files, with a bound on its error."""
    from .experiments.compress import compress
    from .files import load_weight, open_snapshots

    taken = [Path(file).resolve() for file in filter(None, [*args.files, args.weight])]
    for output in filter(None, [args.output, args.plot]):
        require_writable(output)
        if output.resolve() in taken:
            raise ValueError(f"{output} is already an input or an output: choose another name.")
        taken.append(output.resolve())
    if args.plot and args.plot.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ValueError(f"The name {args.plot} must end in .png, .pdf or .svg.")
    if args.relative and args.target_error is None:
        raise ValueError("--relative says how to read --target-error: give that too.")
    if args.weight_variable and not args.weight:
        raise ValueError("--weight-variable names an array in a file: give --weight too.")
    data = open_snapshots(args.files, args.variable, args.snapshot_axis)
    weight = load_weight(args.weight, args.weight_variable) if args.weight else None
    options = {name: getattr(args, name) for name in ("target_error", "relative", "max_rank")}
    result = compress(data, weight, progress=True, **options)
    for note in result.notes:
        print(f"Note: {note}")
    for label, value in result.summary().items():
        print(f"{label}: {value}")
    if args.output:
        result.pod.save(args.output)
    if args.plot:
        from .plots import pod_summary

        with replacing(args.plot) as file:
            figure = pod_summary(result.pod, Path(args.files[0]).name)
            figure.savefig(file, format=args.plot.suffix[1:].lower())


def _masters(args: argparse.Namespace) -> None:
    """Copy the assignments' masters, with solutions, to edit or to use in nbgrader."""
    from .classroom.masters import export_masters

    _list_written(export_masters(args.folder))


def _release(args: argparse.Namespace) -> None:
    """Write the students' notebooks for the assignments."""
    _require_nbgrader()
    from .classroom.release import release

    _list_written(release(args.folder, args.masters))


def _grade(args: argparse.Namespace) -> None:
    """Mark submissions into a spreadsheet. This runs the students' code with your rights."""
    _require_nbgrader()
    from .classroom.grade import grade

    print(grade(args.assignment, args.submissions, args.csv, args.masters, args.timeout))


def _list_written(files: Sequence[Path]) -> None:
    print("\n".join(f"Wrote {file}" for file in files) or "All the files are there already.")


def _require_nbgrader() -> None:
    from importlib.util import find_spec

    if find_spec("nbgrader") is None:
        raise ValueError(
            'This needs nbgrader: in the project\'s folder, pip install ".[classroom]".'
        )
