"""The frame that every lab is built on: controls, one picture, a read-out, and errors."""

import base64
import html
import threading
from collections import OrderedDict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets
from threadpoolctl import ThreadpoolController

from ..plots.style import HEIGHT, WIDTH, Picture, caption
from ._screen import Screen

#: How many positions of its controls a lab remembers the page for. One takes about 150 kB.
REMEMBERED = 60


@dataclass(frozen=True)
class View:
    """What a lab shows at one position of its controls."""

    figure: Picture
    #: Labels and values, shown as plain text under the picture.
    readout: Mapping[str, str]
    #: HTML of the lab's own making, shown beside a narrow picture.
    aside: str = ""


class Lab:
    """Controls, and the `View` that `show(**values)` returns for their values.

    Display it as the last line of a cell. `lab.set(name=value)` moves controls from code,
    `lab.readout` holds what is written under the picture, and `lab.error` what went wrong.

    `extras` are further widgets to put among the controls. With `remember=False`, `show` is
    called even for values seen before. Errors of the types in `refusals` are the user's to
    mend: they show as a plain message.
    """

    def __init__(
        self,
        title: str,
        controls: Mapping[str, Any],
        show: Callable[..., View],
        *,
        extras: Sequence[Any] = (),
        remember: bool = True,
        refusals: tuple[type[Exception], ...] = (),
    ) -> None:
        self.title, self.controls = title, dict(controls)
        self.readout: Mapping[str, str] = {}
        self.error: Exception | None = None
        self._show, self._remember, self._refusals = show, remember, refusals
        self._pages: OrderedDict[tuple[Any, ...], tuple[str, Mapping[str, str]]] = OrderedDict()
        self._screen, self._drawing = Screen(), threading.Lock()
        self._blas = ThreadpoolController()
        self._stale, self._held = False, 0
        self._page, self._message = widgets.HTML(), widgets.HTML()
        self._message.layout.display = "none"
        row = widgets.Box([*controls.values(), *extras], layout={"flex_flow": "row wrap"})
        self.widget = widgets.VBox(
            [row, self._message, self._page], layout={"max_width": f"{WIDTH + 10}px"}
        )
        self.widget.add_class("pod-lab")
        for control in controls.values():
            control.observe(self.refresh, "value")
        self.set()

    @property
    def values(self) -> dict[str, Any]:
        """The value of each control."""
        return {name: control.value for name, control in self.controls.items()}

    def set(self, **values: Any) -> None:
        """Move controls and draw once. An error that the lab then shows is raised too."""
        if unknown := values.keys() - self.controls.keys():
            raise ValueError(
                f"This lab has no control {min(unknown)!r}: use {list(self.controls)}."
            )
        with self.hold():
            for name, value in values.items():
                self.controls[name].value = value
        if self.error is not None:
            raise self.error

    @contextmanager
    def hold(self) -> Iterator[None]:
        """Draw only once, at the end, however many controls move in between."""
        self._held += 1
        try:
            yield
        finally:
            self._held -= 1
            self.refresh()

    def refresh(self, _event: object = None) -> None:
        """Draw the present values. Of those that arrive during a drawing, the last one wins.

        The browser does its part: it holds back a control's moves until the kernel is free.
        """
        self._stale = True
        while self._stale and not self._held and self._drawing.acquire(blocking=False):
            try:
                self._stale = False
                self._draw()
            finally:
                self._drawing.release()

    def report(self, stage: str, done: float) -> None:
        """Show the progress of long work, until the next picture is ready."""
        bar = f'<progress max="100" value="{round(100 * done)}"></progress>'
        self._say(f'<div role="status">{bar} {html.escape(stage)}</div>')

    def _draw(self) -> None:
        try:
            values = self.values
            key = tuple(values.values()) if self._remember else ()
            if not self._remember or key not in self._pages:
                with self._blas.limit(limits=1):  # on small matrices, threads only spin
                    view = self._show(**values)
                self._pages[key] = _page(view, self._screen.png(view.figure)), view.readout
            self._pages.move_to_end(key)
            if len(self._pages) > REMEMBERED:
                self._pages.popitem(last=False)
            self._page.value, self.readout = self._pages[key]
            self.error = None
            self._say("")
        except Exception as error:  # in a callback it would vanish into the log
            self.error, self.readout = error, {}
            fault = "" if isinstance(error, self._refusals) else f"{type(error).__name__}: "
            self._say(f'<div role="alert" style="{_ALERT}">{html.escape(f"{fault}{error}")}</div>')
        self._page.layout.visibility = "hidden" if self.error else "visible"

    def _say(self, message: str) -> None:
        self._message.value = message
        self._message.layout.display = "flex" if message else "none"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a captioned still for readers without a kernel."""
        view = self._show(**self.values)
        settings = ", ".join(filter(None, map(_setting, self.controls.values())))
        readout = "; ".join(f"{label}: {value}" for label, value in view.readout.items())
        text = f"{self.title}, at {settings}. {view.figure.description} Read-out: {readout}."
        bundle = self.widget._repr_mimebundle_() | {
            "image/png": view.figure.png(),
            "text/plain": text,
        }
        return bundle, {
            "image/png": {"width": round(100 * view.figure.get_figwidth())},
            "caption": caption(f"{text} Run the cell to get the controls."),
        }


_ALERT = (
    "border-left:4px solid var(--jp-error-color1,#d32f2f);padding:4px 8px;line-height:1.4;"
    "overflow-wrap:anywhere"
)


def _page(view: View, png: bytes) -> str:
    width = round(100 * view.figure.get_figwidth())
    image = (
        f'<img alt="{html.escape(view.figure.description)}" width="{width}" height="{HEIGHT}" '
        'decoding="sync" style="max-width:100%;min-width:0;height:auto" '
        f'src="data:image/png;base64,{base64.b64encode(png).decode()}">'
    )
    cells = "".join(
        f'<div><div style="color:var(--jp-ui-font-color2)">{html.escape(label)}</div>'
        f"<b>{html.escape(value)}</b></div>"
        for label, value in view.readout.items()
    )
    return (
        f'<div style="display:flex;gap:6px;align-items:flex-start">{view.aside}{image}</div>'
        '<div class="pod-readout" role="status" style="display:flex;flex-wrap:wrap;gap:2px 24px;'
        'line-height:1.4;padding-top:4px;font-variant-numeric:tabular-nums;overflow-wrap:anywhere">'
        f"{cells}</div>"
    )


def _setting(control: Any) -> str:
    value = getattr(control, "label", control.value)
    if isinstance(value, bool):
        value = "on" if value else "off"
    if value in ("", (), None):
        return ""
    return f"{control.description} = {f'{value:.3g}' if isinstance(value, float) else value}"
