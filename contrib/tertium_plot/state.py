"""One state of a run: the VTU pieces, joined into a mesh of linear cells."""

from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np

from .base import Flags, Floats, Indices, InputError
from .cells import DIMENSIONS, LINEAR_PARTS, number_rows, split


@dataclass
class State:
    """Each region has nodes of its own, so fields stay sharp between materials."""

    points: Floats  # Undeformed, with three coordinates.
    cells: dict[str, Indices]
    arrays: dict[str, Floats]  # A row for each point.

    @property
    def dimension(self) -> int:
        """That of the cells: one less than the mesh's for a contact surface."""
        return max(DIMENSIONS[shape] for shape in self.cells)

    @property
    def in_medium(self) -> Flags:
        """For each point."""
        return self.arrays.get("medium", np.zeros((len(self.points), 1)))[:, 0] > 0.5

    def deformed(self, magnification: float = 1) -> Floats:
        return self.points + magnification * self.arrays["displacement"]


def read_xml(file: Path) -> ElementTree.Element:
    try:
        return ElementTree.parse(file).getroot()
    except OSError as error:
        raise InputError(f"{file} cannot be read: {error.strerror}.") from error
    except ElementTree.ParseError as error:
        raise InputError(f"{file} is truncated or damaged: {error}.") from error


def read_piece(file: Path) -> State:
    try:
        mesh = meshio.vtu.read(str(file))
    except OSError as error:
        raise InputError(f"{file} cannot be read: {error.strerror}.") from error
    except Exception as error:  # meshio lets through whatever XML, base64 or zlib raise.
        raise InputError(f"{file} is truncated or damaged.") from error

    cells: dict[str, Indices] = {}
    for shape, nodes in mesh.cells_dict.items():
        if shape in LINEAR_PARTS:
            shape, parts = LINEAR_PARTS[shape]
            nodes = split(nodes, parts)
        cells[shape] = np.concatenate([cells.get(shape, nodes[:0]), nodes]).astype(np.int64)
    if not cells or not set(cells) <= set(DIMENSIONS) or "displacement" not in mesh.point_data:
        raise InputError(f"{file} is not from tertium.")
    return State(mesh.points.astype(float), cells,
                 {name: values.reshape(len(values), -1).astype(float)
                  for name, values in mesh.point_data.items()})


def join(pieces: list[State]) -> State:
    """Merges the points that the cells of a region share, and averages the arrays there."""
    points = np.concatenate([piece.points for piece in pieces])
    arrays = {name: np.concatenate([piece.arrays[name] for piece in pieces])
              for name in pieces[0].arrays}
    roundoff = 1e-10 * np.abs(points).max()
    owners = [arrays[name] for name in ("region", "medium", "third_medium") if name in arrays]

    # Parts that touch may have nodes in the same place, which then move apart.
    moves = arrays["displacement"] / (1e-4 * np.abs(arrays["displacement"]).max() + roundoff)
    nodes, examples = number_rows(
        np.rint(np.hstack([points / roundoff, moves, *owners])).astype(np.int64))

    cells: dict[str, list[Indices]] = {}
    first = 0
    for piece in pieces:
        for shape, block in piece.cells.items():
            cells.setdefault(shape, []).append(nodes[first + block])
        first += len(piece.points)
    counts = np.bincount(nodes)
    return State(points[examples],
                 {shape: np.concatenate(blocks) for shape, blocks in cells.items()},
                 {name: np.column_stack([np.bincount(nodes, part) / counts for part in values.T])
                  for name, values in arrays.items()})


def read_state(file: Path) -> State:
    """Reads a .vtu file, or a .pvtu file with its pieces."""
    files = [file]
    if file.suffix == ".pvtu":
        files = [file.parent / piece.get("Source", "") for piece in read_xml(file).iter("Piece")]
    pieces = [read_piece(name) for name in files]
    if len({frozenset(piece.arrays) for piece in pieces}) != 1:
        raise InputError(f"{file} lists no pieces, or pieces of different runs.")
    return join(pieces)
