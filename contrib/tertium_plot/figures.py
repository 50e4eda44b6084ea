"""Making figures, and saving them as small files."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from .base import Floats

# Text keeps its share of the picture at any width in pixels.
WIDTH_IN_INCHES = 6.4
LARGE_FILE_IN_BYTES = 100_000


def new_figure(width: int, height_in_inches: float, **options: Any) -> Figure:
    figure = Figure((WIDTH_IN_INCHES, height_in_inches), dpi=width / WIDTH_IN_INCHES, **options)
    FigureCanvasAgg(figure)
    return figure


def literal(text: str) -> str:
    """Keeps Matplotlib from reading a name as a formula, or as a label to hide."""
    return ("\N{ZERO WIDTH SPACE}" if text.startswith("_") else "") + text.replace("$", r"\$")


def new_chart(width: int, x_label: str, y_label: str) -> Axes:
    axes = new_figure(width, 4, layout="constrained").add_subplot()
    axes.set(xlabel=literal(x_label), ylabel=literal(y_label))
    axes.ticklabel_format(scilimits=(-3, 5), useOffset=False)
    axes.grid(color="0.9")
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def draw_pieces(axes: Axes, x: Floats, y: Floats, label: str) -> None:
    """One curve from straight pieces in any order, each with a row for its two ends."""
    lift_pen = np.full((len(x), 1), np.nan)
    axes.plot(np.hstack([x, lift_pen]).ravel(), np.hstack([y, lift_pen]).ravel(), label=label,
              linewidth=1.3, solid_capstyle="round")


def to_image(figure: Figure) -> Image.Image:
    figure.canvas.draw()
    return Image.fromarray(np.asarray(figure.canvas.buffer_rgba())).convert("RGB")


def with_one_palette(images: list[Image.Image]) -> list[Image.Image]:
    """Reduces them to the same 256 colours, so that nothing flickers in an animation."""
    width, height = images[0].size
    strip = Image.new("RGB", (width, height * len(images)))
    for index, image in enumerate(images):
        strip.paste(image, (0, index * height))
    strip = strip.quantize(256, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
    return [strip.crop((0, index * height, width, (index + 1) * height))
            for index in range(len(images))]


def save(images: list[Image.Image], file: Path) -> None:
    """Writes a PNG of one image or a GIF of several."""
    if len(images) > 1:
        first, *others = with_one_palette(images)
        milliseconds = int(np.clip(4000 / len(images), 80, 400))
        first.save(file, save_all=True, append_images=others, loop=0, optimize=False,
                   duration=[milliseconds] * len(others) + [1500])
        return
    images[0].save(file, optimize=True)
    # A palette halves the size, but can merge neighbouring bands of a shaded picture.
    if file.stat().st_size > LARGE_FILE_IN_BYTES:
        with_one_palette(images)[0].save(file, optimize=True)
