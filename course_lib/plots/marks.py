"""Points, paths, arrows and labels."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from numpy.typing import ArrayLike

from ..basics.step import Step
from .style import BLACK, RED


def label(ax: Axes, point: Any, text: str, color: str = BLACK, offset: tuple[float, float] = (8, 8)) -> None:
    """Text beside a point, on the side that `offset` (in points) names."""
    across = "left" if offset[0] > 0 else "right" if offset[0] < 0 else "center"
    up = "bottom" if offset[1] > 0 else "top" if offset[1] < 0 else "center"
    backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1}
    note = ax.annotate(text, tuple(point), offset, textcoords="offset points", color=color, ha=across, va=up)
    note.set(bbox=backing, zorder=7, in_layout=False)


def dot(ax: Axes, point: Any, color: str = RED, **style: Any) -> None:
    ax.plot(
        *point, **{"marker": "o", "ms": 10, "ls": "", "mec": "white", "color": color, "zorder": 6, **style}
    )


def star(ax: Axes, point: Any, **style: Any) -> None:
    """The mark of a solution."""
    dot(ax, point, BLACK, **{"marker": "*", "ms": 19, "zorder": 5, **style})


class _Tips(Artist):
    def __init__(self, places: Any, rows: Sequence[tuple[int, Any, float]], counted: str) -> None:
        super().__init__()
        self._places, self._rows, self._counted = places, rows, counted

    def draw(self, renderer: Any) -> None:
        if hasattr(renderer, "draw_tips") and self._rows:
            pixels, panel = self.get_transform().transform(self._places), self.clipbox
            seen = [i for i, pixel in enumerate(pixels) if panel is None or panel.contains(*pixel)]
            renderer.draw_tips(pixels[seen], [self._text(*self._rows[i]) for i in seen])

    def _text(self, k: int, x: Any, f: float) -> str:
        numbers = [f"{value:z.4g}" for value in np.ravel(x).tolist()]
        point = numbers[0] if len(numbers) == 1 else f"({', '.join(numbers)})"
        return f"{self._counted} {k}\n" + f"x = {point}\nf = {f:z.5g}".replace("-", "−")


def tips(
    ax: Axes, places: ArrayLike, rows: Sequence[tuple[int, Any, float]], counted: str = "iteration"
) -> None:
    """In an explorer, pointing at a place shows its row: an iterate's number, x and f."""
    ax.add_artist(_Tips(np.reshape(places, (-1, 2)), rows, counted))


def path(
    ax: Axes, points: ArrayLike, color: str = RED, f: Callable[[Any], float] | None = None, **style: Any
) -> None:
    """Iterates joined by lines, with a ring around the first. Given f, an explorer shows `tips` for them."""
    if f is not None:
        tips(ax, points, [(k, x, f(x)) for k, x in enumerate(np.asarray(points, dtype=float))])
    xs, ys = np.clip(np.asarray(points, dtype=float), -1e6, 1e6).T
    ax.plot(xs, ys, **{"marker": "o", "ms": 5, "lw": 2, "color": color, "zorder": 5.1, **style})
    ax.plot(xs[0], ys[0], "o", ms=10, mfc="white", mec=BLACK, mew=1.8, zorder=5.2)


def inner_path(ax: Axes, steps: Sequence[Step], color: str = RED) -> None:
    """Faintly, the iterates of the subproblems that lead from each of these steps to the next."""
    if any(len(step.inner) for step in steps[1:]):
        points = np.vstack([steps[0].x, *(row for step in steps[1:] for row in (step.inner, step.x))])
        ax.plot(*points.clip(-1e6, 1e6).T, ".-", color=color, lw=1.2, ms=6, alpha=0.4, zorder=3.5)


def arrow(ax: Axes, start: Any, vector: Any, color: str = RED) -> None:
    end = tuple(np.asarray(start) + np.asarray(vector))
    shape = FancyArrowPatch(tuple(start), end, arrowstyle="-|>", mutation_scale=20, shrinkA=0, shrinkB=0)
    shape.set(color=color, linewidth=2.4, zorder=5)
    ax.add_artist(shape)
