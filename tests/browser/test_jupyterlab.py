"""The course as a student meets it: `pod-teach lab`, the real JupyterLab, and Chromium."""

import os
import re
import urllib.error
import urllib.request
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from pod_teach.course import notebooks
from tests.browser import jupyter


@pytest.fixture(scope="module")
def info(tmp_path_factory):
    if jupyter.chromium() is None:
        message = "Chromium was not found: install it, or set POD_TEACH_CHROMIUM to its path."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(message)
    with jupyter.server(tmp_path_factory.mktemp("student")) as info:
        yield info


@pytest.fixture(scope="module")
def browser(info):
    with jupyter.browser() as browser:
        yield browser


def test_the_server_keeps_its_token_and_listens_on_loopback(info):
    assert info["hostname"] in ("localhost", "127.0.0.1") and len(info["token"]) > 30
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            f"{info['url']}api/contents"
        )


def test_from_the_first_page_to_a_moving_slider(browser, info):
    notebook = jupyter.Notebook(browser, info)
    page, readout = notebook.page, notebook.readout
    expect(notebook.panel.locator("h1")).to_contain_text("Start here")
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    notebook.show_lab()
    notebook.wait_until_idle()
    picture, text = notebook.picture.get_attribute("src"), readout.inner_text()
    notebook.press(notebook.handles.first, "ArrowRight")
    assert notebook.picture.get_attribute("src") != picture and readout.inner_text() != text

    # A burst of moves ends at the last position, on both of the tied sliders.
    for _ in range(9):
        page.keyboard.press("ArrowRight")
    expect(readout).to_contain_text(re.compile(r"rank7exact"))
    expect(notebook.lab.locator(".widget-readout")).to_have_text(["1.0e-3"] * 2)

    # A slider that moves while a cell draws gives the same picture as in peace.
    notebook.command("notebook:insert-cell-below")
    busy = (
        "import time; end = time.time() + 4\nwhile time.time() < end: plots.simulation(run).png()"
    )
    notebook.command("notebook:replace-selection", text=busy)
    page.evaluate("void jupyterapp.commands.execute('notebook:run-cell')")
    expect(page.locator("#jp-main-statusbar")).to_contain_text("Busy")
    notebook.show_lab()
    notebook.press(notebook.handles.last, "ArrowRight")
    disturbed = notebook.picture.get_attribute("src")
    notebook.wait_until_idle()
    notebook.run_all()
    notebook.show_lab()
    expect(readout).to_contain_text("rank36")
    notebook.press(notebook.handles.first, "End")
    notebook.press(notebook.handles.first, "ArrowLeft")
    assert notebook.picture.get_attribute("src") == disturbed

    notebook.command("docmanager:save")
    assert "time.time() + 4" in Path(info["root_dir"], "00_start_here.py").read_text("utf-8")
    notebook.close()


@pytest.mark.parametrize("name", [file.stem for file in sorted(notebooks().glob("[01]*.py"))[1:]])
def test_a_lesson_opens_runs_and_answers_the_keyboard(browser, info, name):
    notebook = jupyter.Notebook(browser, info, name)
    notebook.run_all()
    notebook.show_lab()
    if notebook.handles.count():
        notebook.press(notebook.handles.first, "ArrowLeft")
    else:
        notebook.press(notebook.lab.get_by_role("button", name="1e-08").last, "Space")
    assert len(notebook.picture.get_attribute("alt")) > 20
    assert notebook.lab.bounding_box()["height"] < 520
    faults = "[role=alert], mjx-merror, [data-mime-type='application/vnd.jupyter.stderr']"
    assert notebook.panel.locator(faults).count() == 0
    prose = "".join(notebook.panel.locator(".jp-RenderedMarkdown").all_text_contents())
    assert len(prose) > 2000 and not re.search(r"\$|\\[a-z]{3}", prose)
    notebook.close()


def test_the_upload_button_takes_a_file_and_refuses_a_large_one(browser, info, tmp_path):
    notebook = jupyter.Notebook(browser, info, "11_your_own_data")
    notebook.run_all()
    notebook.show_lab()
    for shape, answer in (((1500, 1000), "has 12 MB"), ((1200, 9), "9 snapshots of length 1200")):
        np.save(tmp_path / "u.npy", np.ones(shape))
        with notebook.page.expect_file_chooser() as chooser:
            notebook.lab.get_by_role("button", name="Upload").click()
        chooser.value.set_files(tmp_path / "u.npy")
        expect(notebook.lab).to_contain_text(answer)
    notebook.close()
