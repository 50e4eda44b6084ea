"""One state of a run: the VTU pieces, joined into a mesh of linear cells."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import meshio
import numpy as np
from numpy.typing import NDArray

from .base import Flags, Floats, Indices, InputError, NothingToDraw
from .cells import DIMENSIONS, LINEAR_PARTS, number_rows, split


@dataclass
class State:
    """Each part has nodes of its own, so fields stay sharp between materials."""

    points: Floats  # Undeformed, with three coordinates.
    cells: dict[str, Indices]
    arrays: dict[str, Floats]  # A row for each point.
    is_vertex: Flags  # For each point. The others are the further nodes of quadratic cells.

    @property
    def dimension(self) -> int:
        """That of the cells: one less than the mesh's for a contact surface."""
        return max(DIMENSIONS[shape] for shape in self.cells)

    @property
    def in_medium(self) -> Flags:
        """For each point."""
        return self.arrays.get("medium", np.zeros((len(self.points), 1)))[:, 0] > 0.5

    @cached_property
    def parts(self) -> Indices:
        """For each point; -1 in a meshed medium. An earlier release has written only regions."""
        zeros = np.zeros((len(self.points), 1))
        regions = self.arrays.get("region", zeros)
        numbers = self.arrays.get("tertium_part", self.arrays.get("part", regions))
        return np.rint(np.where(regions < 0, -1, numbers)[:, 0]).astype(np.int64)

    @cached_property
    def other_parts(self) -> Indices:
        """For each point of a surface that is not averaged, the part opposite its face, or 0."""
        numbers = np.zeros(len(self.points), np.int64)
        if "other_part" in self.arrays:
            # The corner that is pressed hardest speaks for its face.
            for nodes in self.cells.values():
                best = self.arrays["contact_pressure"][nodes, 0].argmax(axis=1)[:, None]
                numbers[nodes] = self.arrays["other_part"][np.take_along_axis(nodes, best, 1), 0]
        return numbers

    def only(self, is_kept: Flags) -> "State":
        """The cells whose points are all kept."""
        cells = {shape: kept for shape, nodes in self.cells.items()
                 if len(kept := nodes[is_kept[nodes].all(axis=1)])}
        if not cells:
            raise NothingToDraw("The parts and the medium that were chosen have nothing to show.")
        numbers = np.cumsum(is_kept) - 1
        return State(self.points[is_kept], {shape: numbers[own] for shape, own in cells.items()},
                     {name: values[is_kept] for name, values in self.arrays.items()},
                     self.is_vertex[is_kept])

    def values_from(self, source: "State", values: Floats, missing: float) -> Floats:
        """The greatest that a source has in the same place and part, for each point."""
        both = [self, source]
        is_named = all("part" in own.arrays for own in both)
        nodes, examples = number_places(np.concatenate([own.points for own in both]),
                                        [np.concatenate([own.parts for own in both])] * is_named)
        found = np.full(len(examples), np.nan)
        np.fmax.at(found, nodes[len(self.points):], values)
        return np.nan_to_num(found[nodes[:len(self.points)]], nan=missing)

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
    # Each cell has its own points, and only its vertices belong to just one of its linear parts.
    uses = np.bincount(np.concatenate([nodes.ravel() for nodes in cells.values()]),
                       minlength=len(mesh.points))
    return State(mesh.points.astype(float), cells,
                 {name: values.reshape(len(values), -1)
                  for name, values in mesh.point_data.items()}, uses == 1)


def number_places(points: Floats, labels: list[NDArray[Any]]) -> tuple[Indices, Indices]:
    """As number_rows(), for points in one place that have the same labels. The numbers follow the
    order of the points, and so stay the same from state to state."""
    roundoff = 1e-10 * np.abs(points).max()
    numbers, examples = number_rows(
        np.rint(np.column_stack([points / roundoff, *labels])).astype(np.int64))
    order = np.argsort(examples)
    return np.argsort(order)[numbers], examples[order]


def join(pieces: list[State]) -> State:
    """Merges the points that the cells of a part share, and averages the arrays there."""
    points = np.concatenate([piece.points for piece in pieces])
    arrays = {name: np.concatenate([piece.arrays[name] for piece in pieces])
              for name in pieces[0].arrays}
    owners = [arrays[name] for name in ("region", "medium", "third_medium") if name in arrays]
    owners.append(np.concatenate([piece.parts for piece in pieces]))
    if "contact_pressure" in arrays and pieces[0].dimension == 2:
        # At a sharp edge, only one of the faces is pressed.
        pressures = arrays["contact_pressure"]
        owners.append(pressures / (1e-4 * np.abs(pressures).max() or 1))

    # Parts that touch may have nodes in the same place, which then move apart.
    moves = arrays["displacement"] / (1e-4 * np.abs(arrays["displacement"]).max()
                                      + 1e-10 * np.abs(points).max())
    nodes, examples = number_places(points, [moves, *owners])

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
                  for name, values in arrays.items()},
                 np.concatenate([piece.is_vertex for piece in pieces])[examples])


def read_state(file: Path) -> State:
    """Reads a .vtu file, or a .pvtu file with its pieces."""
    files = [file]
    if file.suffix == ".pvtu":
        files = [file.parent / piece.get("Source", "") for piece in read_xml(file).iter("Piece")]
    pieces = [read_piece(name) for name in files]
    if len({frozenset(piece.arrays) for piece in pieces}) != 1:
        raise InputError(f"{file} lists no pieces, or pieces of different runs.")
    return join(pieces)
