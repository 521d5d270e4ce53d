"""Turn an explorer's figures into pixels, reusing what two frames have in common.

Ticks, their labels and the grid take over half the time of a frame, and a slider seldom changes
them. So those that stood still are kept as a backdrop, and only the rest is drawn again.
"""

from itertools import chain, takewhile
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
Layers: TypeAlias = list[tuple[Artist, str]]


def _look(part: Text | Line2D) -> list[object]:
    shared = [part.get_visible(), part.get_color(), part.get_alpha()]
    if isinstance(part, Line2D):
        return [*shared, part.get_linewidth(), part.get_linestyle(), part.get_markersize()]
    font, box = hash(part.get_fontproperties()), part.get_bbox_patch()
    place = part.get_position(), part.get_horizontalalignment(), part.get_verticalalignment()
    # A box has too many properties to compare, so it never counts as the same.
    return [*shared, part.get_text(), part.get_rotation(), font, place, box and uuid4()]


def _axis_look(axis: Axis) -> list[object]:
    look = [axis.get_scale(), tuple(axis.get_view_interval()), axis.get_visible(), axis.labelpad]
    for places, ticker in (
        (axis.get_majorticklocs(), axis.major),
        (axis.get_minorticklocs(), axis.minor),
    ):
        assert ticker.formatter is not None
        texts = ticker.formatter.format_ticks(list(places))
        look += [axis.get_transform().transform(places).tolist(), texts]
    # Only these ticks exist before the drawing. The others will be copies of the first.
    parts = [part for tick in axis.majorTicks + axis.minorTicks for part in tick.get_children()]
    looks = [_look(part) for part in (axis.label, *parts) if isinstance(part, Text | Line2D)]
    look += [axis.get_major_formatter().get_offset()]
    return [*look, *looks, axis.get_tick_params("major"), axis.get_tick_params("minor")]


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


def _layers(ax: Axes) -> Layers:
    """The parts that may join the backdrop, from the lowest, with all that decides their pixels."""
    if not _has_a_backdrop(ax):
        return []
    ax.apply_aspect()
    spines = [spine.get_position() for spine in ax.spines.values()]
    layers: Layers = [(ax.patch, repr([ax.bbox.bounds, ax.get_facecolor(), spines]))]
    layers += [(axis, repr(_axis_look(axis))) for axis in (ax.xaxis, ax.yaxis)]
    # A power of ten above the y axis moves the title.
    return layers[:2] if ax.yaxis.get_major_formatter().get_offset() else layers


def _looks(layers: Layers) -> tuple[str, ...]:
    return tuple(look for _, look in layers)


class Canvas:
    """One for each explorer. Its renderer keeps the typeset labels from frame to frame."""

    def __init__(self) -> None:
        self._layout: list[Bbox] = []
        self._renderer: RendererAgg | None = None
        self._backdrops: dict[tuple[str, ...], NDArray[np.uint8]] = {}
        self._last_looks: set[str] = set()

    def paint(self, figure: Figure) -> Image.Image:
        """The figure's pixels. The first figure sets the places of the axes, so they keep still."""
        figure.set_dpi(DPI)
        size = FigureCanvasAgg(figure).get_width_height()
        if self._renderer is None or self._renderer.get_canvas_width_height() != size:
            self._renderer, self._backdrops = RendererAgg(*size, DPI), {}
        if is_first := len(self._layout) != len(figure.axes):
            if engine := figure.get_layout_engine():
                engine.execute(figure)
            self._layout = [ax.get_position(original=True) for ax in figure.axes]
        figure.set_layout_engine("none")
        for ax, box in zip(figure.axes, self._layout, strict=True):
            ax.set_position(box)

        self._renderer.clear()
        # The layout has made all of the first figure's ticks, so its look would match no other.
        if not (is_first or figure.subfigs or figure.images or figure.patches or figure.artists):
            self._lay_backdrop(figure, self._renderer)
        figure.draw(self._renderer)
        return Image.fromarray(np.asarray(self._renderer.buffer_rgba())).convert("RGB")

    def _lay_backdrop(self, figure: Figure, renderer: RendererAgg) -> None:
        """Keep two: with all the layers, and with those that the last frame had too."""
        stacks: list[Layers] = [[(figure.patch, repr(figure.get_facecolor()))]]
        stacks += map(_layers, figure.axes)
        last, every = self._last_looks, list(chain(*stacks))
        steady = [each for stack in stacks for each in takewhile(lambda x: x[1] in last, stack)]
        self._last_looks = {look for _, look in every}

        pixels, kept = np.asarray(renderer.buffer_rgba()), {}
        for layers in [every] if _looks(every) in self._backdrops else [steady, every]:
            stored = self._backdrops.get(_looks(layers))
            for part, _ in layers:
                if stored is None:
                    part.draw(renderer)  # A part that is hidden draws nothing.
                part.set_visible(False)
            if stored is not None:
                pixels[:] = stored
            kept[_looks(layers)] = pixels.copy() if stored is None else stored
        self._backdrops = kept
