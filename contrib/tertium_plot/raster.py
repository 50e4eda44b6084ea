"""A depth buffer.

Matplotlib only sorts whole faces by depth, which fails for bodies in contact, and VTK's renderer
needs a display. All coordinates here are in pixels: column, row, and height towards the viewer.
"""

from dataclasses import dataclass

import numpy as np

from .base import Floats, Indices


@dataclass
class Raster:
    """What is nearest to the viewer at the centre of each pixel."""

    triangle: Indices  # -1 where there is none.
    value: Floats
    height: Floats


def ranges(first: Floats, last: Floats, size: int) -> tuple[Indices, Indices]:
    """The whole numbers below `size` in each range, as the index of the range and the number."""
    margin = 1e-7  # No pixel may slip between two triangles.
    start = np.ceil(np.clip(first - margin, 0, size)).astype(np.int64)
    stop = np.floor(np.clip(last + margin, -1, size - 1)).astype(np.int64) + 1
    counts = np.maximum(stop - start, 0)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (start + counts - np.cumsum(counts))[owner]


def between(start: Floats, end: Floats, axis: int, position: Indices) -> Floats:
    """The point of each segment whose coordinate `axis` is nearest to `position`."""
    length = np.maximum(end[:, axis] - start[:, axis], 1e-12)
    return start + np.clip((position - start[:, axis]) / length, 0, 1)[:, None] * (end - start)


def rasterize(triangles: Floats, values: Floats, columns: int, rows: int) -> Raster:
    corners = np.dstack([triangles, values])
    corners = np.take_along_axis(corners, np.argsort(corners[:, :, 1:2], axis=1), axis=1)
    triangle, row = ranges(corners[:, 0, 1], corners[:, 2, 1], rows)
    low, middle, high = corners[triangle].transpose(1, 0, 2)

    # Each row crosses the triangle's tallest edge and one of the other two.
    one = between(low, high, 1, row)
    other = np.where((row < middle[:, 1])[:, None],
                     between(low, middle, 1, row), between(middle, high, 1, row))
    is_left = one[:, :1] <= other[:, :1]
    left, right = np.where(is_left, one, other), np.where(is_left, other, one)
    span, column = ranges(left[:, 0], right[:, 0], columns)
    _, _, height, value = between(left[span], right[span], 0, column).T

    pixel = row[span] * columns + column
    order = np.argsort(-height)
    pixel, nearest = np.unique(pixel[order], return_index=True)
    nearest = order[nearest]
    raster = Raster(np.full((rows, columns), -1), np.full((rows, columns), np.nan),
                    np.full((rows, columns), -np.inf))
    raster.triangle.flat[pixel] = triangle[span[nearest]]
    raster.value.flat[pixel] = value[nearest]
    raster.height.flat[pixel] = height[nearest]
    return raster


def visible_parts(lines: Floats, raster: Raster) -> Floats:
    """The parts of the line segments that no triangle hides."""
    rows, columns = raster.height.shape
    steps = lines[:, 1] - lines[:, 0]
    counts = np.clip(np.ceil(np.linalg.norm(steps[:, :2], axis=1)), 1, rows + columns)
    steps /= counts[:, None]
    line, index = ranges(np.zeros(len(lines)), counts - 1, rows + columns)
    starts = lines[line, 0] + index[:, None] * steps[line]
    x, y, height = (starts + steps[line] / 2).T

    # A line on a slanted face is higher than at least one of the four pixels around it.
    around = [raster.height[np.clip(y + up, 0, rows - 1).astype(int),
                            np.clip(x + right, 0, columns - 1).astype(int)]
              for up in (0, 1) for right in (0, 1)]
    is_seen = height + 1 >= np.min(around, axis=0)

    goes_on = is_seen[1:] & is_seen[:-1] & (index[1:] > 0)
    first = is_seen & ~np.append(False, goes_on)[:len(is_seen)]
    last = is_seen & ~np.append(goes_on, False)[:len(is_seen)]
    return np.stack([starts[first], starts[last] + steps[line[last]]], axis=1)
