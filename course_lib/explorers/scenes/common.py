"""The landscapes that several explorers share."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...basics.arrays import Vector
from ...basics.step import Step
from ...methods.inner import inner_newton
from ...numerics.subproblem import descend, minimize_penalized
from ...plots import BLUE, GREY, RED, dot, inner_path, star, tips
from ...plots.landscapes import Landscape
from ...plots.style import PALE_BLUE, PALE_GREY
from ...plots.surfaces import Surface
from ...problem import Problem
from ...problem.penalized import Term, penalized
from ..controls import view

DISC_SOLUTION = np.array([0.8, 0.6])  # its multiplier is 1
RINGS = 0.035 * np.arange(1, 13) ** 2  # heights above the minimum: evenly spaced circles, for a round bowl
DISC_VIEW = view(turn=20, tilt=30)


@cache
def wave() -> Problem:
    """The chapter's example for the golden section."""
    return Problem.parse("x^2/10 - 2 sin(x)")


def bowl(kappa: float, start: Vector) -> Problem:
    """½ (x₁² + κ x₂²), whose condition number is κ."""
    hessian = np.diag([1.0, kappa])
    return Problem(
        lambda x: x @ hessian @ x / 2, start, gradient=lambda x: hessian @ x, hessian=lambda x: hessian
    )


@cache
def disc() -> Landscape:
    """The point of the unit disc that is nearest to (1.6, 1.2)."""
    problem = Problem.parse("(x1 - 1.6)^2 + (x2 - 1.2)^2", subject_to=["x1^2 + x2^2 <= 1"])
    return Landscape(problem, (-0.5, 2.0, -0.5, 1.7), points=121)


def disc_frame(ax: Axes) -> None:
    disc().frame(ax)
    ax.plot(1.6, 1.2, "x", color=GREY, ms=9, mew=2.5)
    star(ax, DISC_SOLUTION)


def draw_iterates(ax: Axes, steps: Sequence[Step]) -> None:
    """A run so far, from its start: hollow dots for all but the last step, and any inner iterates."""
    points = np.array([step.x for step in steps])
    inner_path(ax, steps)
    dot(ax, points[:-1].T, "white", mec=RED, ms=7, mew=1.5)
    tips(ax, points, [(k, step.x, step.fun) for k, step in enumerate(steps)])


def disc_minimizer(term: Term) -> Vector:
    with np.errstate(all="ignore"):
        return descend(penalized(disc().problem, term), inner_newton, tol=1e-8).x


def draw_penalized_disc(ax: Axes, term: Term, x: Vector) -> None:
    """The level lines of f plus the term, around its minimizer x."""
    problem = disc().problem
    lowest = problem.f(x) + term(problem.constraints(x)).value.sum()
    disc().contours(ax, disc().penalized(term), lowest + RINGS)
    star(ax, DISC_SOLUTION)
    dot(ax, x)


def draw_penalized_surface(ax: Axes, term: Term, view: tuple[float, float]) -> None:
    """f plus the term, on a polar grid that is dense at the circle, where the surface bends most."""
    problem, x = disc().problem, disc_minimizer(term)
    radii = 1 + np.concatenate([-0.6 * np.linspace(1, 0, 11) ** 2, 0.6 * np.linspace(0, 1, 12)[1:] ** 2])
    angles = np.radians(np.linspace(2, 72, 17))
    grid = np.array([np.outer(radii, np.cos(angles)), np.outer(radii, np.sin(angles))])

    def height(x: Any) -> Any:
        g = np.round(x[0] ** 2 + x[1] ** 2 - 1, 12)
        with np.errstate(all="ignore"):
            return (x[0] - 1.6) ** 2 + (x[1] - 1.2) ** 2 + term(np.asarray(g)[..., None]).value[..., 0]

    colors = [PALE_BLUE if r < 1 else PALE_GREY for r in radii[:-1]]
    surface = Surface(ax, grid, height(grid), (0.4, 3.6), view, colors)
    surface.star([*DISC_SOLUTION, problem.f(DISC_SOLUTION)])
    surface.dot([*x, height(x)])
    g = problem.g(x)[0]
    ax.set_title(f"minimizer {side_of(g)}" + (f": g = {signed(g, '.2g')}" if abs(g) >= 5e-7 else ""))


def boundary_frame(ax: Axes) -> None:
    """Axes for the notes' example: minimize x subject to −x ≤ 0."""
    ax.set(xlim=(-2, 2), ylim=(-1.5, 3), xlabel="x", ylabel="value")
    ax.axvspan(-2, 0, color=PALE_GREY, zorder=0)
    ax.plot([-2, 2], [-2, 2], ":", color=GREY, label="f(x) = x")
    ax.plot([], [], color=BLUE, label="f + penalty")
    ax.legend(loc="lower right")
    star(ax, (0, 0))


def draw_boundary_problem(ax: Axes, term: Term, lift: float = 0.0) -> None:
    def heights(x: Any) -> Any:
        with np.errstate(all="ignore"):
            return x + term(-np.asarray(x)[..., None]).value[..., 0] + lift

    xs = 2 * np.linspace(-1, 1, 401) ** 3  # dense at the boundary
    ax.plot(xs, np.nan_to_num(heights(xs), nan=100).clip(max=100), color=BLUE, zorder=4)  # up a barrier
    lowest = minimize_penalized(_boundary_problem(), term, np.ones(1), inner_newton, tol=1e-9).x[0]
    dot(ax, (lowest, heights(lowest)))
    ax.set_title(f"minimizer x = {signed(lowest, '.3f')}{'' if abs(lowest) <= 2 else ', off the picture'}")


@cache
def _boundary_problem() -> Problem:
    return Problem.parse("x", subject_to=["-x <= 0"])


def unit(degrees: float) -> Vector:
    return np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))])


def side_of(g: float) -> str:
    return "on the boundary" if abs(g) < 5e-7 else "infeasible" if g > 0 else "feasible"


def signed(value: float, spec: str = ".3g") -> str:
    """A number with a real minus sign."""
    return f"{value:z{spec}}".replace("-", "−")
