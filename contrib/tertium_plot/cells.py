"""The parts of each cell type, by meshio's names and in VTK's node order."""

import numpy as np

from .base import Indices

DIMENSIONS = {"line": 1, "triangle": 2, "quad": 2, "tetra": 3, "hexahedron": 3}

# Quadratic quadrilaterals and hexahedra are written as linear ones already.
LINEAR_PARTS = {
    "triangle6": ("triangle", [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]),
    "tetra10": ("tetra", [[0, 4, 6, 7], [4, 1, 5, 8], [6, 5, 2, 9], [7, 8, 9, 3],
                          [6, 8, 4, 5], [6, 8, 5, 9], [6, 8, 9, 7], [6, 8, 7, 4]]),
}

FACES = {
    "tetra": ("triangle", [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]]),
    "hexahedron": ("quad", [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4],
                            [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]),
}

SIMPLICES = {
    "triangle": [[0, 1, 2]],
    "quad": [[0, 1, 2], [0, 2, 3]],
    "tetra": [[0, 1, 2, 3]],
    "hexahedron": [[0, 6, 1, 2], [0, 6, 2, 3], [0, 6, 3, 7],
                   [0, 6, 7, 4], [0, 6, 4, 5], [0, 6, 5, 1]],
}

EDGES = {"triangle": [[0, 1], [1, 2], [2, 0]], "quad": [[0, 1], [1, 2], [2, 3], [3, 0]]}


def split(cells: Indices, parts: list[list[int]]) -> Indices:
    """The nodes of each part of each cell, cell by cell."""
    return cells[:, parts].reshape(-1, len(parts[0]))


def number_rows(rows: Indices) -> tuple[Indices, Indices]:
    """A number for each row that equal rows share, and a row that has each number."""
    order = np.lexsort(rows.T)  # Several times faster than np.unique(axis=0).
    is_new = np.ones(len(rows), bool)
    is_new[1:] = np.diff(rows[order], axis=0).any(axis=1)
    numbers = np.empty(len(rows), np.int64)
    numbers[order] = np.cumsum(is_new) - 1
    return numbers, order[is_new]


def unshared(parts: Indices) -> Indices:
    """The faces or edges that occur once, whatever the order of their nodes."""
    numbers, examples = number_rows(np.sort(parts, axis=1))
    return parts[examples[np.bincount(numbers) == 1]]
