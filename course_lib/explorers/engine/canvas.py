"""The kernel's half of the canvas. web/notebook.js is the other."""

import json
import time
from collections.abc import Mapping, Sequence
from typing import Any

import anywidget
import traitlets

from ..web import WEB, script
from .picture import Picture, failure

REFRESH = 1 / 60  # seconds, of a usual screen
QUIET = 0.1  # seconds without a question: the next one is not part of a drag


class _Widget(anywidget.AnyWidget):
    _esm = script(WEB / "notebook.js")
    controls: Any = traitlets.List().tag(sync=True)
    # As text, which is sent many times faster than nested lists.
    stage = traitlets.Unicode().tag(sync=True)
    frame = traitlets.Unicode().tag(sync=True)


class Canvas:
    """The browser watches the sliders and asks for frames, one at a time. `show` sends one unasked.

    A state is a list of what the browser's sliders hold: a number, or the index of a choice.
    """

    def __init__(self, stops: Mapping[str, Sequence[Any]], sliders: dict[str, Any], local: list[str]) -> None:
        self._stops = stops
        self._fields = {
            name: "index" if slider.has_trait("index") else "value" for name, slider in sliders.items()
        }
        self._sliders = {name: slider for name, slider in sliders.items() if name not in local}
        self._picture: Any = None
        self._answered = 0.0
        self.is_watching = False
        self.widget = _Widget(layout={"width": "100%", "margin": "0"})
        self.widget.controls = [
            {
                "name": name, "id": sliders[name].model_id, "field": field, "isLocal": name in local,
                "stops": list(range(len(self._stops[name])) if field == "index" else self._stops[name]),
            }
            for name, field in self._fields.items()
        ]  # fmt: skip
        self.widget.on_msg(self._asked)

    def show(self, picture: Picture, values: dict[str, Any]) -> None:
        state = [getattr(slider, self._fields[name]) for name, slider in self._sliders.items()]
        with self.widget.hold_sync():
            if picture is not self._picture:
                self._picture, self._first = picture, values
                self.widget.stage = json.dumps(picture.stage(self._stops))
            self.widget.frame = json.dumps({"state": state, **picture.record(values)})

    def _asked(self, widget: Any, state: list[Any], buffers: Any) -> None:
        self.is_watching, is_alone = True, time.monotonic() - self._answered > QUIET
        try:
            asked = {name: self._value(name, held) for name, held in zip(self._sliders, state)}
            frame = self._picture.record(self._first | asked)
        except (Exception, KeyboardInterrupt) as error:  # with no answer, the browser would wait for ever
            frame = {"failure": failure(error)}
        self.widget.send(json.dumps({"state": state, **frame}))
        if is_alone:  # Jupyter's "idle" comes next, and JupyterLab's work on it would hold up the picture
            time.sleep(REFRESH)
        self._answered = time.monotonic()

    def _value(self, name: str, held: Any) -> Any:
        if self._fields[name] == "index":
            return self._stops[name][held]
        return type(self._sliders[name].value)(held)  # JavaScript makes 1 of 1.0
