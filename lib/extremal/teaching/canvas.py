"""Turn an explorer's figures into pixels, reusing what two frames have in common.

Ticks, their labels and the grid take over half the time of a frame, and a slider seldom changes
them. So those that stood still are kept as a backdrop, and only the rest is drawn again.
"""

from itertools import accumulate
from typing import TypeAlias
from uuid import uuid4

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from numpy.typing import NDArray
from PIL import Image

DPI = 160
MOST_BACKDROPS = 4
# The parts of a backdrop, from the lowest, each under a text of all that decides its pixels.
Layers: TypeAlias = dict[str, Artist]
Styles: TypeAlias = dict[Axis, list[object]]


def _look(part: Text | Line2D) -> list[object]:
    shared = [part.get_visible(), part.get_color(), part.get_alpha()]
    if isinstance(part, Line2D):
        return [*shared, part.get_linewidth(), part.get_linestyle(), part.get_markersize()]
    font, box = hash(part.get_fontproperties()), part.get_bbox_patch()
    place = part.get_position(), part.get_horizontalalignment(), part.get_verticalalignment()
    # A box has too many properties to compare, so it never counts as the same.
    return [*shared, part.get_text(), part.get_rotation(), font, place, box and uuid4()]


def _style(axis: Axis) -> list[object]:
    """Taken before any layout or drawing, which adds copies of the first tick and moves labels."""
    parts = [part for tick in axis.majorTicks + axis.minorTicks for part in tick.get_children()]
    looks = [_look(part) for part in (axis.label, *parts) if isinstance(part, Text | Line2D)]
    return [*looks, axis.get_tick_params("major"), axis.get_tick_params("minor")]


def _marks(axis: Axis) -> list[object]:
    """Where the ticks are and what they say, which depends on the room that the axis has."""
    look = [axis.get_scale(), tuple(axis.get_view_interval()), axis.get_visible(), axis.labelpad]
    for places, ticker in (
        (axis.get_majorticklocs(), axis.major),
        (axis.get_minorticklocs(), axis.minor),
    ):
        assert ticker.formatter is not None
        texts = ticker.formatter.format_ticks(list(places))
        look += [axis.get_transform().transform(places).tolist(), texts]
    return [*look, axis.get_major_formatter().get_offset()]


def _has_a_backdrop(ax: Axes) -> bool:
    """Whether the ticks and grid lie below all else, and move nothing else, such as the title."""
    backdrop = ax.patch, ax.xaxis, ax.yaxis
    lowest = min(part.get_zorder() for part in ax.get_children() if part not in backdrop)
    ticks = ax.xaxis.majorTicks + ax.xaxis.minorTicks
    return (
        type(ax) is Axes
        and ax.get_visible() & ax.axison & ax.get_frame_on()
        and ax.get_axes_locator() is None
        and lowest > max(ax.xaxis.get_zorder(), ax.yaxis.get_zorder())
        and not any(tick.tick2line.get_visible() or tick.label2.get_visible() for tick in ticks)
        and ax.xaxis.get_label_position() == "bottom"
        and not any(ax.bbox.overlaps(other.bbox) for other in ax.figure.axes if other is not ax)
    )


def _layers(ax: Axes, styles: Styles) -> Layers:
    if not _has_a_backdrop(ax):
        return {}
    ax.apply_aspect()
    spines = [spine.get_position() for spine in ax.spines.values()]
    looks = [repr([ax.bbox.bounds, ax.get_facecolor(), spines, ax.figure.get_facecolor()])]
    looks += [repr([styles[axis], _marks(axis)]) for axis in (ax.xaxis, ax.yaxis)]
    # A power of ten above the y axis moves the title.
    if ax.yaxis.get_major_formatter().get_offset():
        looks.pop()
    return dict(zip(accumulate(looks), (ax.patch, ax.xaxis, ax.yaxis), strict=False))


class Canvas:
    """One for each explorer. Its renderer keeps the typeset labels from frame to frame."""

    def __init__(self) -> None:
        self._layout: list[Bbox] = []
        self._renderer: RendererAgg | None = None
        self._backdrops: dict[frozenset[str], NDArray[np.uint8]] = {}
        self._last: frozenset[str] = frozenset()

    def paint(self, figure: Figure) -> Image.Image:
        """The figure's pixels. The first figure sets the places of the axes, so they keep still."""
        figure.set_dpi(DPI)
        size = FigureCanvasAgg(figure).get_width_height()
        if self._renderer is None or self._renderer.get_canvas_width_height() != size:
            self._renderer, self._backdrops = RendererAgg(*size, DPI), {}
        styles: Styles = {axis: _style(axis) for ax in figure.axes for axis in (ax.xaxis, ax.yaxis)}
        if len(self._layout) != len(figure.axes):
            if engine := figure.get_layout_engine():
                engine.execute(figure)
            self._layout = [ax.get_position(original=True) for ax in figure.axes]
        figure.set_layout_engine("none")
        for ax, box in zip(figure.axes, self._layout, strict=True):
            ax.set_position(box)

        self._renderer.clear()
        if not (figure.subfigs or figure.images or figure.patches or figure.artists):
            layers: Layers = {repr(figure.get_facecolor()): figure.patch}
            for ax in figure.axes:
                layers |= _layers(ax, styles)
            self._lay_backdrop(layers, self._renderer)
        figure.draw(self._renderer)
        return Image.fromarray(np.asarray(self._renderer.buffer_rgba())).convert("RGB")

    def _lay_backdrop(self, layers: Layers, renderer: RendererAgg) -> None:
        """Start from the fullest backdrop that fits, and draw the layers that it lacks.

        Two are kept on the way: with the layers that the last frame had too, and with all.
        """
        pixels, every = np.asarray(renderer.buffer_rgba()), frozenset(layers)
        done = max(filter(every.issuperset, self._backdrops), key=len, default=frozenset())
        if done:
            pixels[:] = self._backdrops[done] = self._backdrops.pop(done)
        for wanted in done | (every & self._last), every:
            if wanted != done:
                for look, part in layers.items():
                    if look in wanted - done:
                        part.draw(renderer)
                self._backdrops[wanted], done = pixels.copy(), wanted
        for part in layers.values():
            part.set_visible(False)
        self._backdrops = dict(list(self._backdrops.items())[-MOST_BACKDROPS:])
        self._last = every
