"""A scene's picture, with no widgets.

A scene draws what never changes, and returns a function that draws the rest from the controls' values.
The picture keeps the first part. For each move it paints, or records, only what that function adds.
"""

import inspect
import io
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import pairwise
from typing import Any

import matplotlib as mpl
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image

from ...plots.fitting import fit_legends, fit_titles
from ...plots.style import STYLE, WIDEST, enlarged
from .handles import Handle
from .recorder import Recorder

Draw = Callable[..., None]
Scene = Callable[[Figure], Draw]

SIZE = (WIDEST, 4.8)  # inches
SLIDE_DPI = 300

# JupyterLab may serve widgets on a thread of their own, so a cell can run while an explorer plays.
DRAWING = threading.RLock()


class Picture:
    """Laid out once, for the first values, and enlarged by `factor`."""

    def __init__(self, scene: Scene, first: dict[str, Any], factor: float) -> None:
        self._factor, self._about = factor, inspect.getdoc(scene) or scene.__name__
        with DRAWING, mpl.rc_context(STYLE):
            self.figure = Figure(**enlarged(*SIZE, factor))
            self._canvas = FigureCanvasAgg(self.figure)
            self._draw = scene(self.figure)
            self._lay_out(first)
        self._recorder = Recorder(self.figure)
        self._handles = [artist for artist in self._fixed if isinstance(artist, Handle)]
        for names in (handle.names for handle in self._handles):
            if not (1 <= len(names) <= 2 and set(names) <= set(first)):
                raise ValueError(f"A handle's function takes one or two of {', '.join(first)}, not {names}.")

    @property
    def dragged(self) -> set[str]:
        """The controls that have a handle."""
        return {name for handle in self._handles for name in handle.names}

    def paint(self, values: dict[str, Any], compress_level: int = 1) -> bytes:
        """The quick way to a PNG."""
        file = io.BytesIO()
        background, legends = self._pixels
        with self._showing(values):
            self._canvas.restore_region(background)
            for artist in self._moving() + self._titles:
                self.figure.draw_artist(artist)
            for patch in legends:  # over whatever has moved beneath them
                self._canvas.restore_region(patch)
            pixels = Image.frombuffer("RGBA", self._canvas.get_width_height(), self._canvas.buffer_rgba())
            pixels.convert("RGB").save(file, "png", compress_level=compress_level)
        return file.getvalue()

    def stage(self, stops: Mapping[str, Sequence[Any]]) -> dict[str, Any]:
        """What never changes, for web/picture.js. It includes each handle's place at every stop."""
        recorder = self._recorder
        with self._bare():
            over = recorder.record(self._legends)
            for legend in self._legends:
                legend.set_visible(False)
            under = recorder.record([self.figure])
            for legend in self._legends:
                legend.set_visible(True)
            parts = [recorder.box(part) for part in self._parts()]
        handles = [
            {
                "names": handle.names,
                "counts": [len(stops[name]) for name in handle.names],
                "places": recorder.places(handle.pixels(stops)),
                "panel": recorder.box(handle.ax.bbox),
            }
            for handle in self._handles
        ]
        page = {"page": recorder.box(self.figure.bbox), "width": self.figure.bbox.width, "parts": parts}
        return {"about": self._about, "under": under, "over": over, "handles": handles, **page}

    def record(self, values: dict[str, Any]) -> dict[str, Any]:
        """A frame: the rest of the picture, for web/picture.js."""
        here = {name: [value] for name, value in values.items()}
        with self._showing(values):
            return {
                "items": self._recorder.record(self._moving() + self._titles),
                "rings": [self._recorder.places(handle.pixels(here)) for handle in self._handles],
                "titles": [title.get_text() for title in self._titles if title.get_text()],
            }

    def redraw(self, values: dict[str, Any], kind: str) -> bytes:
        """Everything drawn afresh, for slides. This replaces the canvas's pixels, so use a spare Picture."""
        file = io.BytesIO()
        with self._showing(values), mpl.rc_context({"savefig.bbox": None, "pdf.fonttype": 42}):
            for legend in self._legends:
                legend.set_zorder(1000)  # on top, as on the screen
            self.figure.savefig(file, format=kind, dpi=SLIDE_DPI * self._factor)
        return file.getvalue()

    def _lay_out(self, first: dict[str, Any]) -> None:
        axes = self.figure.axes
        for ax in axes:
            ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())  # no more autoscaling
        self._fixed = dict.fromkeys(artist for ax in axes for artist in ax.get_children())
        self._titles = [ax.title for ax in axes]
        self._draw(**first)  # so that the layout leaves room for the titles
        self._clear()
        if self._factor > 1:
            fit_legends(self.figure)
            rows = max((legend.get_window_extent().height for legend in self.figure.legends), default=0)
            self.figure.set_figheight(round(self.figure.bbox.height + rows) / self.figure.dpi)
            for ax in axes:
                if ax.get_title():
                    ax.set_title("Ág\n" * max(1, ax.get_title().count("\n")) + "Ág")  # any may need two lines
        self.figure.draw_without_rendering()
        self.figure.set_layout_engine("none")
        self._legends = list(filter(None, (ax.get_legend() for ax in axes)))

    @cached_property
    def _pixels(self) -> tuple[Any, list[Any]]:
        with self._bare():
            self._canvas.draw()
            legends = [self._canvas.copy_from_bbox(legend.get_window_extent()) for legend in self._legends]
            return self._canvas.copy_from_bbox(self.figure.bbox), legends

    def _parts(self) -> list[Any]:
        """The pieces that a narrow screen stacks: each panel of a row, and then the legends beneath them."""
        page, legends = self.figure.bbox, [legend.get_window_extent() for legend in self.figure.legends]
        boxes = sorted(filter(None, (ax.get_tightbbox() for ax in self.figure.axes)), key=lambda box: box.x0)
        floor = max((legend.y1 for legend in legends), default=0)
        if floor > page.height / 2 or any(left.x1 > right.x0 for left, right in pairwise(boxes)):
            return [page]
        cuts = [0, *((left.x1 + right.x0) / 2 for left, right in pairwise(boxes)), page.x1]
        return [Bbox.from_extents(left, floor, right, page.y1) for left, right in pairwise(cuts)] + legends

    @contextmanager
    def _bare(self) -> Iterator[None]:
        with DRAWING, mpl.rc_context(STYLE):
            for title in self._titles:
                title.set_text("")
            yield

    @contextmanager
    def _showing(self, values: dict[str, Any]) -> Iterator[None]:
        with self._bare():
            try:
                self._draw(**values)
                if self._factor > 1:
                    fit_titles(self.figure)
                yield
            finally:
                self._clear()

    def _moving(self) -> list[Any]:
        added = (
            artist for ax in self.figure.axes for artist in ax.get_children() if artist not in self._fixed
        )
        return sorted(added, key=lambda artist: artist.get_zorder())

    def _clear(self) -> None:
        for artist in self._moving():
            artist.remove()


def failure(error: BaseException) -> str:
    return f"This picture could not be drawn. {type(error).__name__}: {error}"
