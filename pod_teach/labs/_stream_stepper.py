"""Lesson 06: step through a stream, with the lines of Algorithm 1 that ran lit up."""

import html
from functools import lru_cache

from ..experiments import History, example_coordinates, tolerance_history
from ..plots import runs
from . import controls
from .frame import Lab, View

SNAPSHOTS, MIDWAY = 120, 60

#: The paper's line numbers, what they do, and when they run.
_LISTING = (
    ("1", "d = V*c,  p = ‖c − Vd‖", "always"),
    ("2, 8", "if p < tol:", "always"),
    ("3, 7", "    SVD of Q, with 0 for p", "p cut"),
    ("9", "    rotate V and W; k stays", "p cut"),
    ("10", "    e_p = p", "p cut"),
    ("4, 11", "else:", "p kept"),
    ("5, 7", "    SVD of Q", "p kept"),
    ("12–14", "    append j, rotate; k grows", "p kept"),
    ("15", "    e_p = 0", "p kept"),
    ("17", "if some σ ≤ tol_sv:", "always"),
    ("18", "    e_sv = the largest such σ", "σ cut"),
    ("19", "    drop them all", "σ cut"),
    ("20", "else:", "σ kept"),
    ("21", "    e_sv = 0", "σ kept"),
    ("23–25", "mend V (round-off only)", "never"),
    ("26", "e = e + e_p + e_sv", "always"),
)
_CASES = {
    (False, False): "1: no truncation",
    (True, False): "2: p only",
    (False, True): "3: σ only",
    (True, True): "4: both",
}


def stream_stepper() -> Lab:
    """The first 120 snapshots of Example 1, with a switch that tightens the tolerances midway."""
    Y = example_coordinates(1)[:, :SNAPSHOTS]

    @lru_cache(maxsize=16)
    def history(tol: float, tol_sv: float, tighten: bool) -> History:
        changes = {MIDWAY: (tol / 100, tol_sv / 100)} if tighten else None
        return tolerance_history(Y, tol, tol_sv, changes=changes)

    def show(snapshot: int, tighten: bool, tol: float, tol_sv: float) -> View:
        run, n = history(tol, tol_sv, tighten), snapshot - 1
        cuts = bool(run.p_truncated[n]), bool(run.sv_truncated[n])
        readout = {
            "p": f"{run.p[n]:.2e}",
            "e_p": f"{run.e_p[n]:.2e}",
            "e_sv": f"{run.e_sv[n]:.2e}",
            "e": f"{run.paper[n]:.3e}",
            "exact error": f"{run.exact_error[n]:.3e}",
            "rank": f"{run.rank[n]}",
            "case of Theorem 2": _CASES[cuts],
        }
        figure = runs.stream_so_far(run, snapshot, MIDWAY if tighten else None)
        return View(figure, readout, _listing(*cuts))

    sliders = {
        "snapshot": controls.slider("snapshot", 40, 1, SNAPSHOTS),
        "tighten": controls.switch(f"both tolerances ÷ 100 after snapshot {MIDWAY}", False),
        "tol": controls.log_slider("tol", 1e-5, -7, -3),
        "tol_sv": controls.log_slider("tol_sv", 1e-5, -7, -3),
    }
    return Lab("The stream stepper", sliders, show)


def _listing(p_cut: bool, sv_cut: bool) -> str:
    ran = {"always", "p cut" if p_cut else "p kept", "σ cut" if sv_cut else "σ kept"}
    lines = []
    for numbers, text, when in _LISTING:
        line = html.escape(f"{'▸' if when in ran else ' '} {numbers:>5}  {text}")
        look = "background:#ffe9a8;color:black" if when in ran else "color:var(--jp-ui-font-color2)"
        lines.append(f'<div style="{look}">{line}</div>')
    font = "font:13px/20px var(--jp-code-font-family,monospace)"
    return f'<div style="flex:0 0 340px;white-space:pre;{font}">{"".join(lines)}</div>'
