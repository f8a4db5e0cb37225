"""Lesson 08: one cell of the paper's tables among the other eight."""

from ..exact import exact_svd
from ..experiments import ErrorTable, error_table, example_coordinates
from ..experiments.tables import TOLERANCES
from ..plots import runs
from . import controls
from .frame import Lab, View


def tolerance_grid(table: ErrorTable | None = None) -> Lab:
    """Start from `table`, or from Example 1's. The others are computed when they are picked."""
    table = table or error_table(1)
    first = table.rows[0].example
    tables = {first: table}

    def show(example: int, tol: float, tol_sv: float) -> View:
        if example not in tables:
            tables[example] = error_table(example, progress=lab.report)
        row = next(row for row in tables[example].rows if (row.tol, row.tol_sv) == (tol, tol_sv))
        sigma = exact_svd(example_coordinates(example))[1]
        readout = {
            "rank (published)": f"{row.rank} ({row.published_rank})",
            "exact error (published)": f"{row.exact_error:.2e} ({row.published_error:.2e})",
            "e (published)": f"{row.paper_bound:.2e} ({row.published_bound:.2e})",
            "least rank for this error": f"{(sigma > row.exact_error).sum()}",
        }
        return View(runs.table_cell(tables[example], row, sigma), readout)

    examples = {"1": 1, "2 (5 s)": 2, "3 (25 s)": 3}
    tolerances = {f"{tol:.0e}": tol for tol in TOLERANCES}
    menus = {
        "example": controls.choice("example", examples, first, button=78),
        "tol": controls.choice("tol", tolerances, 1e-10, button=62, label=24),
        "tol_sv": controls.choice("tol_sv", tolerances, 1e-12, button=62, label=46),
    }
    lab = Lab("The tolerance grid", menus, show)
    return lab
