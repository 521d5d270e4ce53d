"""Turn an explorer's figures into pixels, reusing what two frames have in common.

Ticks, their labels and the grid take over half the time of a frame, and a slider seldom changes
them. So those that stood still are kept as a backdrop, and only the rest is drawn again.
"""

from itertools import takewhile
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


class Canvas:
    """One for each explorer. Its renderer keeps the typeset labels from frame to frame."""

    def __init__(self) -> None:
        self._layout: list[Bbox] = []
        self._renderer: RendererAgg | None = None
        self._backdrop: tuple[list[str], NDArray[np.uint8]] | None = None
        self._last_looks: set[str] = set()

    def forget_backdrop(self) -> None:
        """Draw the next frame's ticks afresh."""
        self._backdrop = None

    def paint(self, figure: Figure) -> Image.Image:
        """The figure's pixels. The first figure sets the places of the axes, so they keep still."""
        figure.set_dpi(DPI)
        size = FigureCanvasAgg(figure).get_width_height()
        if self._renderer is None or self._renderer.get_canvas_width_height() != size:
            self._renderer, self._backdrop = RendererAgg(*size, DPI), None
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
            self._lay_backdrop(self._steady_layers(figure), self._renderer)
        figure.draw(self._renderer)
        return Image.fromarray(np.asarray(self._renderer.buffer_rgba())).convert("RGB")

    def _steady_layers(self, figure: Figure) -> Layers:
        """In each Axes, those below the first that has changed since the last frame."""
        stacks = [_layers(ax) for ax in figure.axes]
        last = self._last_looks
        self._last_looks = {look for stack in stacks for _, look in stack}
        steady: Layers = [(figure.patch, repr(figure.get_facecolor()))]
        for stack in stacks:
            steady += takewhile(lambda layer: not last or layer[1] in last, stack)
        return steady

    def _lay_backdrop(self, layers: Layers, renderer: RendererAgg) -> None:
        pixels, looks = np.asarray(renderer.buffer_rgba()), [look for _, look in layers]
        if self._backdrop and self._backdrop[0] == looks:
            pixels[:] = self._backdrop[1]
        else:
            for part, _ in layers:
                part.draw(renderer)
            self._backdrop = looks, pixels.copy()
        for part, _ in layers:
            part.set_visible(False)
