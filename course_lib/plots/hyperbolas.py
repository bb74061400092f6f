"""The hyperbolic penalty, with the geometry that its two parameters stand for."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..methods.hyperbolic import hyperbola
from .marks import dot, label
from .style import BLACK, BLUE, GREEN, GREY, PALE_GREY, RED

HALF_WIDTH = 2.0


def hyperbola_frame(ax: Axes) -> None:
    """Axes for P(y), with equal scales so that α is seen true, and the infeasible side grey."""
    ax.set(xlim=(-HALF_WIDTH, HALF_WIDTH), ylim=(-0.7, 3), aspect="equal", ylabel="penalty P(y)")
    ax.set_xlabel("margin y")
    ax.axvspan(-HALF_WIDTH, 0, color=PALE_GREY, zorder=0)
    ax.axhline(0, color=GREY, lw=0.8)
    ax.text(-HALF_WIDTH / 2, -0.5, "infeasible", color=GREY, ha="center", va="center")
    ax.text(HALF_WIDTH / 2, -0.5, "feasible", color=GREY, ha="center", va="center")


def hyperbola_curve(ax: Axes, alpha: float, tau: float, **style: Any) -> None:
    """P(y) for the angle alpha, in degrees."""
    y = HALF_WIDTH * np.linspace(-1, 1, 201) ** 3  # dense at the corner
    ax.plot(y, hyperbola(y, math.tan(math.radians(alpha)) / 2, tau).value, **{"lw": 3, "zorder": 4, **style})


def hyperbola_sketch(ax: Axes, alpha: float, tau: float) -> None:
    """The curve with its two asymptotes, the angle α and the intercept τ."""
    angle = math.radians(alpha)
    ax.plot([-5 * math.cos(angle), 0, HALF_WIDTH], [5 * math.sin(angle), 0, 0], "--", color=BLACK, lw=1.5)
    hyperbola_curve(ax, alpha, tau, color=BLUE)
    arc = np.linspace(0, angle, 30)
    ax.plot(-0.8 * np.cos(arc), 0.8 * np.sin(arc), color=RED)
    if alpha >= 25:
        label(ax, (-0.9 * math.cos(angle / 2), 0.9 * math.sin(angle / 2)), f"α = {alpha:.0f}°", RED, (-1, 0))
    else:  # the wedge is too thin to write in
        label(ax, (-0.8, 0), f"α = {alpha:.0f}°", RED, (0, -3))
    dot(ax, ([0, 0], [0, tau]), GREEN, markevery=[1], ls="-", lw=4, solid_capstyle="butt")  # on its stem
    label(ax, (0, tau), f"τ = {tau:.2g}", GREEN)
