import io
import sys
from itertools import product
from types import SimpleNamespace

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from course_lib import explorers, plots
from course_lib.explorers.controls import Slider
from course_lib.explorers.engine import SIZE, Description, canvas, explorer, handle
from course_lib.plots.style import STYLE

pytestmark = pytest.mark.filterwarnings("error")
ALL = [name for name, value in vars(explorers).items() if isinstance(value, Description)]


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)), dtype=int)


@pytest.mark.parametrize("name", ALL)
def test_every_corner_of_the_controls(name, caplog, capsys):
    description = getattr(explorers, name)
    explorer = description()
    first, picture = explorer.values, explorer.png
    for corner in product(*(control.ends for control in description.controls.values())):
        explorer.set(**dict(zip(description.controls, corner)))
    for control_name, control in description.controls.items():
        explorer.set(**first)
        seen = set()
        for end in control.ends:
            explorer._sliders[control_name].value = end  # as the browser does
            seen.add(explorer.png)
        assert len(seen) == len(control.ends), f"{control_name} changes nothing"
    explorer.set(**first)
    assert explorer.png == picture, "a move left something behind"
    assert not [record for record in caplog.records if record.levelname != "DEBUG"]
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("step", [0.25, 0.1, 0.002, 0.0125, 1e-5])
def test_a_readout_shows_every_stop_exactly(step):
    slider = Slider("s", 0.0, 20 * step, step, 0.0)
    shown = [float(format(stop, slider.widget(0.0).readout_format)) for stop in slider.stops]
    assert shown == pytest.approx(step * np.arange(21))


def test_the_cached_picture_is_the_one_that_a_full_redraw_gives():
    explorer = explorers.hyperbolic_penalty()
    explorer.set(alpha=70, tau=0.1)
    with mpl.rc_context(STYLE):
        figure = Figure(figsize=SIZE)
        explorers.hyperbolic_penalty.scene(figure)(70, 0.1)
        for ax, laid_out in zip(figure.axes, explorer._picture.figure.axes):
            ax.set_position(laid_out.get_position())
        agg = FigureCanvasAgg(figure)
        figure.set_layout_engine("none")
        agg.draw()
    different = np.abs(np.asarray(agg.buffer_rgba())[..., :3] - pixels(explorer.png)).max(axis=2) > 40
    assert different.mean() < 0.005


def test_two_copies_own_their_state():
    one, other = explorers.golden_steps(), explorers.golden_steps(k=3)
    picture = other.png
    one.set(k=5)
    assert (one.values, other.values, other.png) == ({"k": 5}, {"k": 3}, picture)


def test_the_readers_own_style_survives_a_frame_and_a_failure():
    shown = line_with(lambda a: (a, 1))()
    picture = shown.png
    with mpl.rc_context({"lines.linewidth": 9, "font.size": 5}):
        own = dict(mpl.rcParams.copy())
        assert shown.png == picture
        with pytest.raises(ZeroDivisionError):
            shown.set(a=3)
        assert dict(mpl.rcParams.copy()) == own


def test_the_kernel_pauses_after_a_lone_frame_but_not_in_a_drag(monkeypatch):
    screen, events, now = line_with(lambda a: (a, 1))()._screen, [], 100.0
    clock = SimpleNamespace(monotonic=lambda: now, sleep=lambda seconds: events.append("pause"))
    monkeypatch.setattr(canvas, "time", clock)
    monkeypatch.setattr(screen.widget, "send", lambda frame: events.append("frame"))
    for wait in 0, 0.05, 0.05, 0.05, 1:
        now += wait
        screen._asked(screen.widget, [2, 1], [])
    assert events == ["frame", "pause", "frame", "frame", "frame", "frame", "pause"]


def test_one_output_is_both_a_widget_and_a_picture():
    explorer = explorers.golden_steps()
    bundle = explorer._repr_mimebundle_()
    assert set(bundle) == {"application/vnd.jupyter.widget-view+json", "image/png", "text/plain"}
    assert (pixels(bundle["image/png"]) == pixels(explorer.png)).all()


@pytest.mark.parametrize(("values", "cause"), [({"alpha": 120}, "at most 89"), ({"alfa": 30}, "alpha, tau")])
def test_a_bad_value_is_refused(values, cause):
    with pytest.raises(ValueError, match=cause):
        explorers.hyperbolic_penalty(**values)


def line_with(place):
    @explorer(a=Slider("a", 0, 4, 1, 1), b=Slider("b", 0.1, 10, 1, 1, log=True))
    def line(figure):
        ax = figure.subplots()
        ax.set(xlim=(0, 4), ylim=(0.1, 10), yscale="log")
        handle(ax, place)
        return lambda a, b: ax.plot([0, 4], [1, 1 / (a - 3)], color="red")

    return line


def test_a_handle_has_a_place_for_every_stop():
    shown = line_with(lambda b, a: (a, b))()
    (ring,) = shown._picture.stage({"a": [0, 4], "b": [0.1, 1, 10]})["handles"]
    left, top, width, height = ring["panel"]
    assert (ring["names"], ring["counts"]) == (["b", "a"], [3, 2])
    corners = [(x, y) for y in (top + height, top + height / 2, top) for x in (left, left + width)]
    assert ring["places"] == pytest.approx(np.ravel(corners), abs=1)


@pytest.mark.parametrize(
    ("place", "cause"),
    [(lambda c: (c, 1), "one or two of a, b"), (lambda: (1, 1), "one or two"), (lambda a: a, "a point")],
)
def test_a_bad_handle_is_refused(place, cause):
    with pytest.raises(ValueError, match=cause):
        line_with(place)()


@pytest.mark.parametrize(("module", "stand_in"), [("anywidget", None), ("google.colab", sys)])
def test_with_no_canvas_there_is_a_bitmap(monkeypatch, module, stand_in):
    monkeypatch.setitem(sys.modules, module, stand_in)
    shown = line_with(lambda a: (a, 1))()
    image, note = shown._widget.children[1].children
    shown._sliders["a"].value = 4
    assert image.value == shown.png
    with pytest.raises(ZeroDivisionError):
        shown.set(a=3)
    assert "ZeroDivisionError" in note.value and image.value
    shown.reset()
    assert "Error" not in note.value


def test_a_profile_runs_on_until_every_curve_is_level():
    ax = Figure().subplots()
    plots.performance_profile(ax, {"quick": [1, 1, np.inf, 1], "slow": [2, 500, 7, 1]})
    assert [line.get_ydata()[-1] for line in ax.get_lines()] == [75, 100] and ax.get_xlim()[1] > 500
