import datetime
import inspect
import io
import itertools

import ipywidgets as widgets
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from pod_teach import labs
from pod_teach.experiments import error_table

NAMES = [name for name in labs.__all__ if inspect.isfunction(getattr(labs, name))]
pytestmark = pytest.mark.filterwarnings("error")


def ends(control):
    if isinstance(control, widgets.FloatLogSlider):
        return [10.0**control.min, 10.0**control.max]
    if hasattr(control, "min"):
        return [control.min, control.max]
    if hasattr(control, "options"):
        return [control._options_values[0], control._options_values[-1]]
    return [False, True] if isinstance(control.value, bool) else [control.value]


@pytest.mark.parametrize("name", NAMES)
def test_every_control_at_both_ends(name, small_run, example_1):
    runs = {"small": small_run, "large": example_1}
    lab = getattr(labs, name)(*[runs] * (name == "wave_player"))
    seen = set()
    for corner in itertools.product(*map(ends, lab.controls.values())):
        lab.set(**dict(zip(lab.controls, corner, strict=True)))
        seen.add(tuple(lab.readout.values()))
        assert lab.readout and not any("nan" in value for value in lab.readout.values())
    assert len(seen) > 1
    figure = lab._show(**lab.values).figure
    drawn = figure.get_tightbbox(FigureCanvasAgg(figure).get_renderer())
    assert drawn.x0 >= 0 and drawn.y0 >= 0, "something is clipped"
    assert drawn.x1 <= figure.get_figwidth() and drawn.y1 <= figure.get_figheight()


def test_all_of_table_3_is_within_its_bounds_and_near_the_published_rows():
    for row in error_table(3).rows:
        assert row.exact_error < row.error_bound < row.paper_bound
        if row.tol < row.tol_sv:
            assert abs(row.rank - row.published_rank) <= 1
            assert row.exact_error == pytest.approx(row.published_error, rel=0.05)


def test_the_explorer_ties_its_sliders_and_shares_nothing():
    lab, other = labs.tolerance_explorer(), labs.tolerance_explorer(1e-10, 1e-8)
    lab.controls["tol_sv"].value = 1e-3
    assert lab.values == {"tol": 1e-3, "tol_sv": 1e-3, "tied": True}
    lab.set(tied=False, tol=1e-5)
    assert lab.values["tol_sv"] == 1e-3
    lab.set(tied=True)
    assert lab.values["tol_sv"] == 1e-5
    assert other.readout["rank"] == "30"  # as published for these tolerances


def upload(name, content):
    stamp = datetime.datetime(2026, 1, 1)
    return [
        dict(
            name=name, type="", size=len(content), content=memoryview(content), last_modified=stamp
        )
    ]


def test_own_data_reads_an_upload_with_its_weight_and_keeps_names_as_text():
    file, lab = io.BytesIO(), labs.own_data()
    np.savez(file, **{"<b>u": np.eye(4, 3), "v": np.ones((4, 2)), "m": np.full(4, 9.0)})
    with pytest.raises(ValueError, match=r"^<i>\$x\^\$.npz holds several"):
        lab.set(upload=upload("<i>$x^$.npz", file.getvalue()))
    assert "&lt;b&gt;u (4, 3)" in lab._message.value
    lab.set(variable="<b>u", weight_variable="m")
    assert lab.readout["read as"] == "3 snapshots of length 4"
    assert lab.readout["leading singular values"] == "3, 3, 3" and "<i>" not in lab._page.value
    with pytest.raises(ValueError, match="other axis"):
        lab.set(axis=0)


def test_own_data_reads_a_path_and_tells_of_its_header(tmp_path):
    (tmp_path / "u.csv").write_text("a;b\n1,5;0\n0;2\n")
    lab = labs.own_data()
    lab.set(path=f' "{tmp_path / "u.csv"}" ')
    assert lab.readout["leading singular values"] == "2, 1.5" and "header" in lab.readout["note"]


def test_own_data_refuses_a_large_upload_with_its_size():
    with pytest.raises(ValueError, match="11 MB.*10 MB"):
        labs.own_data().set(upload=upload("big.npy", bytes(11 * 10**6)))
