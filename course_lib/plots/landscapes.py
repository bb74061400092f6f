"""Maps of problems in two variables."""

from collections.abc import Callable
from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from numpy.typing import ArrayLike

from ..basics.arrays import Matrix
from ..problem import Problem
from ..problem.penalized import Term
from .style import BLACK, BLUE, GREY, PALE_BLUE, PALE_GREY

Window = tuple[float, float, float, float]  # left, right, bottom, top

LOW_TO_HIGH = LinearSegmentedColormap.from_list("low to high", [BLUE, PALE_BLUE, "#C5DAE8"])


class Landscape:
    """A problem's functions on a grid, evaluated once so that they can be drawn many times."""

    def __init__(self, problem: Problem, window: Window, points: int = 161) -> None:
        if problem.n != 2:
            raise ValueError(f"A map needs two variables, but this problem has {problem.n}.")
        self.problem, self.window = problem, window
        self.grid = np.array(np.meshgrid(np.linspace(*window[:2], points), np.linspace(*window[2:], points)))
        if problem.formulas:
            with np.errstate(all="ignore"):
                layers = [function(self.grid) + 0 * self.grid[0] for function in problem.formulas.functions]
        else:
            layers = [self._sample(problem.f), *self._sample(problem.constraints)]
        self.f, self.constraints = layers[0], np.array(layers[1:])

    def _sample(self, function: Callable[[Any], Any]) -> Any:
        return np.apply_along_axis(function, 0, self.grid)

    def _trace(self, ax: Axes, heights: Matrix, levels: ArrayLike, **style: Any) -> None:
        """Each level is one line, with NaN between its pieces, which is quicker to draw than many."""
        tracer = contour_generator(self.grid[0], self.grid[1], heights, line_type="ChunkCombinedNan")
        lines: list[Any] = [tracer.lines(level)[0][0] for level in np.ravel(levels)]
        lines = [np.empty((0, 2)) if line is None else line for line in lines]
        ax.add_collection(LineCollection(lines, **style), autolim=False)

    def penalized(self, term: Term) -> Matrix:
        """The heights of f plus the term."""
        with np.errstate(all="ignore"):
            return self.f + term(np.moveaxis(self.constraints, 0, -1)).value.sum(axis=-1)

    def frame(self, ax: Axes) -> None:
        """The axes and the constraints. What an inequality forbids is grey."""
        x_name, y_name = (
            name.translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")) for name in self.problem.names
        )
        ax.set(xlim=self.window[:2], ylim=self.window[2:], aspect="equal", xlabel=x_name, ylabel=y_name)
        ax.locator_params(nbins=6)
        for heights, is_equality in zip(self.constraints, self.problem.is_equality):
            if not is_equality and np.nanmax(heights) > 0:
                ax.contourf(*self.grid, heights, [0, np.inf], colors=PALE_GREY, zorder=0)
            self.level_line(ax, heights, 0.0, color=BLACK if is_equality else GREY, linewidth=2)

    def level_line(self, ax: Axes, heights: Matrix, level: float, **style: Any) -> None:
        self._trace(ax, heights, level, **{"zorder": 3, **style})

    def contours(
        self, ax: Axes, heights: Matrix | None = None, levels: ArrayLike | None = None, **style: Any
    ) -> None:
        """Level lines of f, or of other heights, the lowest darkest. By default they spread evenly."""
        heights = self.f if heights is None else heights
        if levels is None:
            levels = np.quantile(heights[np.isfinite(heights)], np.linspace(0.05, 0.97, 12) ** 2)
        shades = LOW_TO_HIGH(np.linspace(0, 1, np.size(levels)))
        self._trace(ax, heights, levels, **{"colors": shades, "linewidths": 1.2, "zorder": 2, **style})


def landscape(ax: Axes, problem: Problem, window: Window, levels: ArrayLike | None = None) -> None:
    """The level lines of f, and the constraints, over (left, right, bottom, top)."""
    ground = Landscape(problem, window)
    ground.frame(ax)
    ground.contours(ax, levels=levels)
