"""The labels and level lines that the scenes are made of."""

import io

import numpy as np
import pytest
from matplotlib.figure import Figure

from course_lib import Problem, plots
from course_lib.plots.landscapes import Landscape

pytestmark = pytest.mark.filterwarnings("error")


def saved(figure, kind):
    file = io.BytesIO()
    figure.savefig(file, format=kind, dpi=130)  # not the figure's own, which an offset must follow
    return file.getvalue()


@pytest.mark.parametrize("limits", [{}, {"xlim": (4, 1)}, {"yscale": "log"}], ids=str)
@pytest.mark.parametrize("point", [(2, 3), (4, 4), (1, 2), (4.1, 2), (2, 0.9), (np.nan, 2)], ids=str)
def test_a_label_is_placed_and_hidden_as_matplotlibs_annotation_is(point, limits):
    ours, theirs = (Figure((3, 2)).subplots() for _ in range(2))
    plots.label(ours, point, "here", "red", (8, 5))
    looks = {"color": "red", "va": "bottom", "bbox": {"fc": "white", "ec": "none", "alpha": 0.8, "pad": 1}}
    theirs.annotate("here", point, (8, 5), textcoords="offset points", **looks)
    for ax in ours, theirs:
        ax.set(**{"xlim": (1, 4), "ylim": (1, 4), **limits})
    assert saved(ours.figure, "raw") == saved(theirs.figure, "raw")


def test_level_lines_keep_their_pieces_apart_and_avoid_where_f_is_undefined():
    ax = Figure().subplots()
    Landscape(Problem.parse("sqrt(x^2 - y^2)"), (-3, 3, -2, 2)).contours(ax, levels=[-1, 1, 2])
    nowhere, *hyperbolas = (path.vertices for path in ax.collections[0].get_paths())
    assert not nowhere.size
    for level, (x, y) in zip([1, 2], map(np.transpose, hyperbolas), strict=True):
        assert np.nanmax(abs(np.sqrt(x**2 - y**2) - level)) < 0.01
        assert np.nanmin(x) < 0 < np.nanmax(x) and np.nanmax(np.hypot(np.diff(x), np.diff(y))) < 0.1
    assert b"nan" not in saved(ax.figure, "svg") and saved(ax.figure, "pdf").startswith(b"%PDF")
