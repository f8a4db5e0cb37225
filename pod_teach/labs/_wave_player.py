"""Lesson 02: play the waves, and rebuild them from a few modes."""

import ipywidgets as widgets

from ..experiments.waves import rebuild
from ..fitzhugh_nagumo import Simulation
from ..incremental import incremental_pod
from ..plots import results
from . import controls
from .frame import Lab, View


def wave_player(run: Simulation) -> Lab:
    """Step through 200 equally spaced times of `run`."""
    pod = incremental_pod(run.snapshots, run.mass, max_rank=21, keep_right_vectors=False)

    def show(frame: int, r: int) -> View:
        now = rebuild(run, pod.modes[:, :r], run.times[-1] * frame / 200)
        readout = {
            "time": f"{now.time:.2f}",
            "L² error at this time": f"{now.error:.2e}",
            "first singular value left out": f"{pod.singular_values[r]:.2e}",
            "numbers a state": f"{r} instead of {len(now.state)}",
        }
        return View(results.rebuilt(run, now, r), readout)

    frame = controls.slider("frame", 10, 0, 200)
    r = controls.slider("modes r", min(3, pod.rank - 1), 0, pod.rank - 1)
    play = widgets.Play(frame.value, min=0, max=200, interval=200, show_repeat=False)
    frame.layout.width = r.layout.width = "380px"
    widgets.jslink((play, "value"), (frame, "value"))
    return Lab("The wave player", {"frame": frame, "r": r}, show, extras=[play])
