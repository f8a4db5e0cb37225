"""Lesson 02: play the waves, and rebuild them from a few modes."""

from collections.abc import Mapping

import ipywidgets as widgets

from ..experiments.waves import rebuild
from ..fitzhugh_nagumo import Simulation
from ..incremental import incremental_pod
from ..plots import results
from . import controls
from .frame import Lab, View

FRAMES, MOST_MODES = 200, 30


def wave_player(runs: Mapping[str, Simulation]) -> Lab:
    """Step through equally spaced times of one of the named `runs`."""
    pods = {
        name: incremental_pod(run.snapshots, run.mass, max_rank=MOST_MODES + 1)
        for name, run in runs.items()
    }

    def show(name: str, frame: int, r: int) -> View:
        run, pod = runs[name], pods[name]
        now = rebuild(run, pod.modes[:, :r], run.times[-1] * frame / FRAMES)
        readout = {
            "time": f"{now.time:.2f}",
            "L² error at this time": f"{now.error:.2e}",
            "first singular value left out": f"{pod.singular_values[r:].max(initial=0):.2e}",
            "numbers for one state": f"{r} instead of {len(now.state)}",
        }
        return View(results.rebuilt(run, now, r), readout)

    player = {
        "name": controls.choice("run", list(runs), next(iter(runs)), button=180, label=40),
        "r": controls.slider("modes r", 3, 1, MOST_MODES),
        "frame": controls.slider("frame", 70, 0, FRAMES),
    }
    play = widgets.Play(70, min=0, max=FRAMES, interval=150, show_repeat=False)
    widgets.jslink((play, "value"), (player["frame"], "value"))
    return Lab("The wave player", player, show, extras=[play])
