from io import BytesIO

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from extremal import plots
from extremal.plots.blanks import reusing
from extremal.teaching.canvas import DPI, Canvas
from extremal.teaching.drawing import png
from extremal.teaching.frames import few_colours

CHANGES = {
    "nothing": lambda ax: None,
    "limits": lambda ax: ax.set_ylim(0, 3.01),
    "scale": lambda ax: ax.set(ylim=(1, 3), yscale="log"),
    "label": lambda ax: ax.set_ylabel("$y$"),
    "label's colour": lambda ax: ax.xaxis.label.set_color("red"),
    "tick labels": lambda ax: ax.set_xticks([0, 1], ["a", "b"]),
    "one tick": lambda ax: ax.get_xticklabels()[1].set_fontweight("bold"),
    "tick style": lambda ax: ax.tick_params(labelrotation=30, direction="in"),
    "grid": lambda ax: ax.grid(color="red"),
    "grid on top": lambda ax: (ax.set_axisbelow(False), ax.grid(color="red")),
    "face": lambda ax: ax.set_facecolor("pink"),
    "no axes": lambda ax: ax.axis("off"),
    "aspect": lambda ax: ax.set_aspect(1),
    "spine": lambda ax: ax.spines["left"].set_position(("data", 0.5)),
    "ticks on top": lambda ax: ax.xaxis.tick_top(),
    "offset": lambda ax: ax.set_ylim(0, 3e9),
    "image": lambda ax: ax.imshow([[0, 1]], aspect="auto"),
    "x limits": lambda ax: ax.set_xlim(0, 1.01),
    "x offset": lambda ax: ax.set_xlim(0, 3e9),
    "no x labels": lambda ax: ax.tick_params(labelbottom=False),
    "colour bar": lambda ax: plt.colorbar(ax.scatter([0, 1], [1, 2], c=[0, 1])),
    "twin": lambda ax: ax.twinx().plot([5, 1]),
}


def figure(change):
    ax = plt.figure(figsize=(2, 1.2), dpi=DPI, layout="none").add_axes((0.2, 0.2, 0.7, 0.6))
    ax.plot([0, 1], [2, 1], lw=5)
    ax.set(xlabel="x", title="t", xlim=(0, 1), ylim=(0, 3))
    change(ax)
    return ax.figure


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_a_frame_is_what_matplotlib_draws_whatever_the_frames_before(change):
    canvas, plain = Canvas(), FigureCanvasAgg(figure(change))
    plain.draw()
    for _ in range(2):
        canvas.paint(figure(CHANGES["nothing"]))
    for _ in range(2):  # It differs from the last, and then reuses its own backdrop.
        frame = canvas.paint(figure(change))
        assert np.array_equal(frame, np.asarray(plain.buffer_rgba())[..., :3])


@pytest.mark.parametrize(
    ("tops", "visible"), [([3, 3], []), ([3, 4, 5], ["y"]), ([3, 4, 5, 3], [])]
)
def test_ticks_that_did_not_change_are_not_drawn_again(monkeypatch, tops, visible):
    canvas, drawn = Canvas(), []
    *earlier, last = (figure(lambda ax, top=top: ax.set_ylim(0, top)) for top in tops)
    for one in earlier:
        canvas.paint(one)
    monkeypatch.setattr(Axis, "draw", lambda axis, _: axis.get_visible() and drawn.append(axis))
    canvas.paint(last)
    assert [axis.axis_name for axis in drawn] == visible


def test_a_png_holds_the_same_pixels():
    image = Image.fromarray(np.random.default_rng(1).integers(256, size=(5, 7, 3), dtype=np.uint8))
    assert np.array_equal(Image.open(BytesIO(png(image))), image)


def two_panels(change, **options):
    left, right = plots.panels(2, height=1.5, **options)
    left.plot([0, 1], [2, 1])
    right.bar(["a", "b"], [1, 5])
    change(left)
    assert plt.gca() is right
    return left.figure


@pytest.mark.parametrize("options", [{}, {"sharey": True}, {"width_ratios": [1, 2]}], ids=str)
def test_a_copied_figure_draws_as_a_new_one_and_keeps_nothing_of_the_last(options):
    with plt.rc_context({"figure.constrained_layout.use": True}):
        wanted = Canvas().paint(two_panels(CHANGES["label"], **options))
        with reusing(blanks := {}):
            canvas = Canvas()
            for name in "label", "scale", "face", "label":
                frame = canvas.paint(two_panels(CHANGES[name], **options))
    assert len(blanks) == 1
    assert np.array_equal(frame, wanted)


def test_a_copied_figure_follows_a_change_of_style():
    with reusing({}):
        plots.panels()
        with plt.rc_context({"axes.facecolor": "red"}):
            assert plots.panels().get_facecolor() == (1, 0, 0, 1)


def test_few_colours_keep_every_pixel_when_the_palette_has_room():
    palette = np.random.default_rng(1).integers(256, size=(9, 3), dtype=np.uint8)
    pixels = palette[np.random.default_rng(2).integers(9, size=(6, 5)).repeat(3, axis=1)]
    assert np.array_equal(few_colours(Image.fromarray(pixels), 9).convert("RGB"), pixels)
