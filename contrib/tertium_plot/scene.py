"""What can be seen of a deformed state, in the coordinates of the picture."""

from dataclasses import dataclass

import numpy as np

from .base import Floats, Indices, NothingToDraw
from .cells import EDGES, FACES, number_rows, split, unshared
from .state import State

CREASE_ANGLE = np.radians(40)
LIGHT = np.array([-0.3, 0.7, 0.65])


@dataclass(frozen=True)
class Style:
    medium: str = "mesh"  # Or "filled" or "none".
    edges: bool = False
    magnification: float = 1
    view: tuple[float, float] = (-60, 22)  # Azimuth and elevation in 3D, in degrees.


@dataclass
class Scene:
    """Corners and ends have the coordinates right, up, and towards the viewer."""

    is_3d: bool
    triangles: Floats
    values: Floats  # At their corners.
    brightness: Floats  # Of each triangle.
    scale_values: Floats  # Those that the colour scale should cover.
    lines: dict[str, Floats]  # "outline", "edges" and "medium".

    def points(self) -> Floats:
        return np.concatenate([part.reshape(-1, 3)
                               for part in (self.triangles, *self.lines.values())])


def view_axes(azimuth: float, elevation: float) -> Floats:
    """The picture's three directions as rows, with z upright."""
    a, e = np.radians([azimuth, elevation])
    right = np.array([-np.sin(a), np.cos(a), 0])
    towards = np.array([np.cos(a) * np.cos(e), np.sin(a) * np.cos(e), np.sin(e)])
    return np.array([right, np.cross(towards, right), towards])


def outer_polygons(state: State) -> dict[str, Indices]:
    """The cells in 2D, and the faces that bound each region in 3D."""
    if state.dimension == 2:
        return state.cells
    return {FACES[shape][0]: unshared(split(cells, FACES[shape][1]))
            for shape, cells in state.cells.items()}


def to_triangles(corners: Floats) -> Floats:
    """Splits quadrilaterals at their centres, since a diagonal would make isolines zigzag."""
    if corners.shape[1] == 3:
        return corners
    with_centres = np.concatenate([corners, corners.mean(axis=1, keepdims=True)], axis=1)
    return np.concatenate([with_centres[:, [*edge, 4]] for edge in EDGES["quad"]])


def unit_normals(corners: Floats) -> Floats:
    """Of triangles or quadrilaterals."""
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1])
    return normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)


def find_edges(polygons: dict[str, Indices], points: Floats) -> tuple[Indices, Indices]:
    """All edges, and those on a rim or at a crease."""
    edges = np.concatenate([split(nodes, EDGES[shape]) for shape, nodes in polygons.items()])
    normals = np.concatenate([unit_normals(points[nodes]).repeat(nodes.shape[1], axis=0)
                              for nodes in polygons.values()])
    numbers, examples = number_rows(np.sort(edges, axis=1))
    is_bent = np.abs((normals * normals[examples[numbers]]).sum(axis=1)) < np.cos(CREASE_ANGLE)
    is_sharp = (np.bincount(numbers) == 1) | (np.bincount(numbers, is_bent) > 0)
    return edges[examples], edges[examples[is_sharp]]


def make_scene(state: State, values: Floats, style: Style, with_medium_in_scale: bool) -> Scene:
    is_3d = state.dimension == 3 or "contact_pressure" in state.arrays
    points = state.deformed(style.magnification)
    if is_3d:
        points = points @ view_axes(*style.view).T
    polygons = outer_polygons(state)
    in_medium = state.in_medium
    is_filled = ~in_medium | (style.medium == "filled")

    filled = [nodes[is_filled[nodes[:, 0]]] for nodes in polygons.values()]
    shown = np.unique(np.concatenate([nodes.ravel() for nodes in filled]))
    if not len(shown):
        raise NothingToDraw("The results hold no solid. Try --medium filled.")
    if not with_medium_in_scale and not in_medium.all():
        shown = shown[~in_medium[shown]]
    rows = np.column_stack([points, values])
    triangles = np.concatenate([to_triangles(rows[nodes]) for nodes in filled])
    facing = np.abs(unit_normals(triangles[:, :, :3]) @ LIGHT) if is_3d else np.ones(len(triangles))

    edges, outline = find_edges(polygons, state.points)
    lines = {"outline": outline[is_filled[outline[:, 0]]]}
    if style.edges:
        lines["edges"] = edges[is_filled[edges[:, 0]]]
    if style.medium == "mesh":
        lines["medium"] = edges[in_medium[edges[:, 0]]]

    return Scene(is_3d, triangles[..., :3], triangles[..., 3], 0.72 + 0.28 * facing, values[shown],
                 {kind: points[ends] for kind, ends in lines.items()})
