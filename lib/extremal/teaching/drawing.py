"""Call a chapter's ``draw`` function, and get its figure as an image."""

import struct
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from io import BytesIO

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure
from PIL import Image
from PIL.PngImagePlugin import putchunk

from extremal.plots.blanks import Blanks, reusing
from extremal.teaching.canvas import DPI, Canvas
from extremal.teaching.controls import Control

PAGE_DPI = 96


@dataclass
class Explorer:
    """A drawing function with its controls. ``samples`` is 0 if it draws no random numbers."""

    draw: Callable[..., object]
    controls: list[Control]
    samples: int
    canvas: Canvas = field(default_factory=Canvas)
    blanks: Blanks = field(default_factory=dict)

    @property
    def start(self) -> tuple[int, ...]:
        """The position of each control at first."""
        return tuple(control.start for control in self.controls)

    def frame(self, positions: Sequence[int], sample: int) -> Image.Image:
        """The picture for these positions in the controls' lists."""
        values = [control.values[i] for control, i in zip(self.controls, positions, strict=True)]
        return self.picture(values, sample)

    def picture(self, values: Sequence[object], sample: int) -> Image.Image:
        """The picture for any values of the controls. The sample's number is its seed."""
        arguments = {c.name: value for c, value in zip(self.controls, values, strict=True)}
        if self.samples:
            arguments["rng"] = np.random.default_rng(sample)
        before = set(plt.get_fignums())
        try:
            with plt.ioff(), reusing(self.blanks):
                # Calls such as plt.plot must not land on a figure of the reader's.
                blank = plt.figure()
                returned = self.draw(**arguments)
                figure = returned if isinstance(returned, Figure) else plt.gcf()
                if not figure.axes or (figure is not blank and blank.axes):
                    raise ValueError(
                        "draw must make exactly one figure, with plots.panels() or pyplot, "
                        "and must not show or close it."
                    )
                return self.canvas.paint(figure)
        finally:
            for number in set(plt.get_fignums()) - before:
                plt.close(number)


def png(image: Image.Image) -> bytes:
    """An image as a PNG file. Pillow's writer tries filters on each row, which takes far longer."""
    rows = np.asarray(image.convert("RGB")).reshape(image.height, -1)
    unfiltered = np.pad(rows, [(0, 0), (1, 0)])  # Each row starts with the number of its filter.
    buffer = BytesIO()
    buffer.write(b"\x89PNG\r\n\x1a\n")
    putchunk(buffer, b"IHDR", struct.pack(">2I5B", *image.size, 8, 2, 0, 0, 0))
    putchunk(buffer, b"IDAT", zlib.compress(unfiltered.tobytes(), 1))
    putchunk(buffer, b"IEND")
    return buffer.getvalue()


def page_width(image: Image.Image) -> int:
    """The width to show a frame at, in CSS pixels, so that it matches the static figures."""
    return round(image.width * PAGE_DPI / DPI)
