"""Drive a real JupyterLab in Chromium, for the browser tests and the benchmark."""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=90_000)


def chromium():
    """The browser named by POD_TEACH_CHROMIUM, or one on the PATH, or None."""
    names = [os.environ.get("POD_TEACH_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, filter(None, names))), None)


@contextmanager
def server(folder, command=None, options=("--no-browser", "--expose-app-in-browser")):
    """Start `pod-teach lab` in `folder` with private settings. Yields the server's own record."""
    home = Path(folder, "jupyter")
    settings = home / "config/lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    if [*map(int, version("jupyterlab").split(".")[:2])] < [4, 5]:  # only visible cells exist
        (notebook := settings.with_name("notebook-extension")).mkdir(exist_ok=True)
        (notebook / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    names = {"JUPYTER_CONFIG_DIR": "config", "JUPYTER_RUNTIME_DIR": "run", "IPYTHONDIR": "ipython"}
    environment = os.environ | {key: str(home / name) for key, name in names.items()}
    offline = "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"
    words = [*(command or [sys.executable, "-m", "pod_teach", "lab"]), *options, offline]
    with (home / "log").open("w") as log:
        process = subprocess.Popen(words, cwd=folder, env=environment, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + 120
        while "is running at" not in (home / "log").read_text():
            assert process.poll() is None and time.monotonic() < deadline, (
                home / "log"
            ).read_text()
            time.sleep(0.2)
        yield json.loads(max(home.glob("run/jpserver-*.json"), key=os.path.getmtime).read_text())
    finally:
        process.terminate()
        process.wait(60)


@contextmanager
def browser():
    flags = [
        "--disable-gpu",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
    ]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium(), args=flags)


class Notebook:
    """One notebook on a screen of 1366×768. Without a name, the page that the server lands on."""

    def __init__(self, browser, info, name=None):
        self.page = browser.new_page(viewport={"width": 1366, "height": 768})
        self.page.set_default_timeout(90_000)
        path = f"lab/tree/{name}.ipynb?reset&" if name else "?"
        self.page.goto(f"{info['url']}{path}token={info['token']}")
        self.panel = self.page.locator(".jp-NotebookPanel:not(.lm-mod-hidden)")
        self.wait_until_idle()
        self.lab = self.panel.locator(".pod-lab")
        self.picture, self.readout = self.lab.locator("img"), self.lab.locator(".pod-readout")
        self.handles = self.lab.get_by_role("slider")

    def wait_until_idle(self):
        expect(self.page.locator("#jp-main-statusbar")).to_contain_text("| Idle")

    def command(self, name, **arguments):
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def run_all(self):
        self.command("notebook:run-all-cells")
        self.wait_until_idle()

    def show_lab(self):
        cell = self.panel.locator(".jp-CodeCell", has_text="labs.").last
        cell.evaluate("cell => cell.scrollIntoView({block: 'center'})")
        expect(self.picture).to_be_visible()
        self.lab.evaluate("lab => lab.scrollIntoView({block: 'center'})")

    def press(self, control, key):
        """Press a key on a control. Returns the seconds until another picture has been painted."""
        control.focus()
        self.lab.evaluate(_STOPWATCH)
        self.page.keyboard.press(key)
        return self.page.evaluate("window.podLatency") / 1000

    def close(self):
        self.command("kernelmenu:shutdown")
        self.page.close()


_STOPWATCH = """lab => {
    const source = () => lab.querySelector('.pod-readout').parentNode.innerHTML, before = source();
    let start;
    addEventListener('keydown', () => { start = performance.now() }, {once: true, capture: true});
    window.podLatency = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error('the picture did not change')), 30000);
        new MutationObserver((_, observer) => {
            if (source() === before) return;
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
        }).observe(lab, {childList: true, subtree: true});
    });
}"""
