"""Pictures of a field on the deformed bodies."""

from typing import Optional

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from .base import Floats, InputError
from .fields import ColourScale
from .figures import WIDTH_IN_INCHES, new_figure
from .raster import rasterize, visible_parts
from .scene import Scene, view_axes

LINE_STYLES = {"medium": {"colors": "#8fa6ba", "linewidths": 0.35},
               "edges": {"colors": "#00000060", "linewidths": 0.3},
               "outline": {"colors": "#202020", "linewidths": 0.7, "capstyle": "round"}}


def common_window(scenes: list[Scene], zoom: Optional[Floats]) -> Floats:
    """The lower left and upper right corners of what the pictures show."""
    if zoom is not None:
        if scenes[0].is_3d:
            raise InputError("--zoom is for 2D results.")
        return np.sort(zoom, axis=0)
    points = np.concatenate([scene.points()[:, :2] for scene in scenes])
    margin = 0.02 * np.ptp(points, axis=0).max()
    return np.array([points.min(axis=0) - margin, points.max(axis=0) + margin])


def values_in_window(scene: Scene, window: Floats) -> Floats:
    """At the corners of the triangles that reach into the window."""
    corners = scene.triangles[:, :, :2]
    reaches = ((corners.max(axis=1) >= window[0]) & (corners.min(axis=1) <= window[1])).all(axis=1)
    return scene.values[reaches].ravel()


def lay_out(window: Floats, width: int, has_ticks: bool) -> tuple[Axes, Axes]:
    """Axes of true proportions, and those of the colour bar. Sizes are in inches."""
    left, right, bottom, top = (0.7, 1.2, 0.45, 0.4) if has_ticks else (0.7, 1.2, 0.2, 0.4)
    extent = window[1] - window[0]
    room = WIDTH_IN_INCHES - left - right
    size = extent * min(room / extent[0], 4.4 / extent[1])
    bar_height = max(size[1], 1.6)
    page = np.array([WIDTH_IN_INCHES, bottom + bar_height + top] * 2)
    figure = new_figure(width, page[1])
    left += (room - size[0]) / 2
    # On whole pixels, the colours meet the outlines exactly.
    box = np.ceil(figure.dpi * np.array([left, bottom + (bar_height - size[1]) / 2, *size]))
    return (figure.add_axes(box / figure.dpi / page),
            figure.add_axes([left + size[0] + 0.2, bottom, 0.15, bar_height] / page))


def paint(axes: Axes, scene: Scene, window: Floats, scale: ColourScale) -> None:
    columns, rows = np.rint(axes.bbox.size).astype(int)
    pixel = (window[1] - window[0]) / [columns, rows]
    origin, unit = np.append(window[0] + pixel / 2, 0), np.append(pixel, pixel[0])
    raster = rasterize((scene.triangles - origin) / unit, scene.values, columns, rows)

    colours = scale.mappable.to_rgba(np.ma.masked_invalid(raster.value))
    colours[:, :, :3] *= scene.brightness[raster.triangle, None]
    axes.imshow(colours, origin="lower", extent=window.T.ravel(), interpolation="nearest",
                aspect="auto")
    for kind, style in LINE_STYLES.items():
        lines = scene.lines.get(kind, np.empty((0, 2, 3)))
        if scene.is_3d:
            lines = visible_parts((lines - origin) / unit, raster) * unit + origin
        axes.add_collection(LineCollection(lines[:, :, :2], snap=False, **style), autolim=False)


def draw_compass(figure: Figure, view: tuple[float, float]) -> None:
    origin = np.array([0.4, 0.35])
    for name, direction in zip("xyz", view_axes(*view)[:2].T):
        figure.text(*(origin + 0.3 * direction), name, transform=figure.dpi_scale_trans,
                    ha="center", va="center", size="small", color="0.3")
        figure.add_artist(LineCollection([[origin, origin + 0.21 * direction]], colors="0.3",
                                         linewidths=0.8, transform=figure.dpi_scale_trans))


def draw_scene(scene: Scene, window: Floats, scale: ColourScale, *, label: str, title: str,
               view: tuple[float, float], width: int) -> Figure:
    axes, bar = lay_out(window, width, has_ticks=not scene.is_3d)
    paint(axes, scene, window, scale)
    axes.set_title(title, size="medium")
    if scene.is_3d:
        axes.set_axis_off()
        draw_compass(axes.figure, view)
    else:
        axes.ticklabel_format(scilimits=(-3, 5))
        axes.tick_params(labelsize="small", color="0.6")
        axes.spines[:].set_color("0.6")

    numbers = ScalarFormatter(useOffset=False)
    numbers.set_powerlimits((-3, 5))
    axes.figure.colorbar(scale.mappable, cax=bar, label=label, extend=scale.overflow,
                         format=numbers)
    bar.tick_params(labelsize="small")
    bar.yaxis.set_offset_position("left")
    bar.yaxis.get_offset_text().set_size("small")
    return axes.figure
