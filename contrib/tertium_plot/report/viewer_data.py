"""The outer faces of the parts in some states, packed for viewer.js."""

import base64
import zlib
from dataclasses import replace
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from ..base import Floats
from ..cells import SIMPLICES, split
from ..fields import BANDS, Field, colour_scale, robust_limits
from ..parts import Part, parts_in
from ..results import Results
from ..scene import find_edges, outer_polygons
from ..series import Step, thin_out
from ..state import State

# So that a page can be sent and opened, it has only as many states as fit in this.
MOST_BYTES_OF_STATES = 24_000_000
MOST_EDGES = 400_000
LEVELS = 2 ** 16 - 1

Json = dict[str, Any]


def packed(array: NDArray[Any], dtype: str) -> str:
    return base64.b64encode(zlib.compress(array.astype(dtype).tobytes())).decode()


def quantized(values: Floats) -> Json:
    values = np.nan_to_num(values)
    low, unit = values.min(), np.ptp(values) / LEVELS
    return {"low": low, "unit": unit,
            "levels": packed(np.rint((values - low) / (unit or 1)), "<u2")}


def scale_limits(field: Field, values: Floats) -> tuple[float, ...]:
    """None for a part that a state lacks."""
    values = values[np.isfinite(values)]
    if len(values) == 0:
        return ()
    return robust_limits(values) if field.has_outliers else (values.min(), values.max())


def outer_faces(state: State) -> State:
    solids = state.only(state.parts >= 0)
    faces = replace(solids, cells=outer_polygons(solids))
    is_used = np.zeros(len(faces.points), bool)
    for nodes in faces.cells.values():
        is_used[nodes] = True
    return faces.only(is_used)


def between_vertices(faces: State, values: Floats) -> Floats:
    """Interpolates to the middles of the edges of quadratic faces, and then to their centres."""
    if faces.is_vertex.all():
        return values
    edges, _ = find_edges(faces.cells, faces.points)
    pairs = np.concatenate([edges, edges[:, ::-1]])
    is_known = faces.is_vertex
    for _ in range(2):
        known, unknown = pairs[is_known[pairs[:, 0]] & ~is_known[pairs[:, 1]]].T
        counts = np.bincount(unknown, minlength=len(values))
        sums = np.bincount(unknown, values[known], len(values))
        values = np.where(counts > 0, sums / np.maximum(counts, 1), values)
        is_known = is_known | (counts > 0)
    return values


class ViewerData:
    def __init__(self, results: Results, fields: dict[str, Field], most_states: int) -> None:
        last = results.state(results.series[-1])
        self.results = results
        self.is_3d = last.dimension == 3
        # In 2D a contact is a line, which has a chart instead.
        self.fields = {name: field for name, field in fields.items()
                       if self.is_3d or not field.is_on_surfaces}
        self.parts: list[Part] = parts_in(last, results.parts)
        size = 2 * (3 + len(self.fields)) * len(outer_faces(last).points)
        count = min(most_states, MOST_BYTES_OF_STATES // size)
        self.steps = thin_out(results.series, count) if count > 1 else results.series[-1:]
        self.meshes: list[Json] = []
        self.states: list[Json] = []
        self.last_faces: Optional[State] = None

    def add_mesh(self, faces: State) -> None:
        """Unless it is that of the last state."""
        last, self.last_faces = self.last_faces, faces
        if last and np.array_equal(last.points, faces.points) and all(
                np.array_equal(nodes, last.cells.get(shape, nodes[:0]))
                for shape, nodes in faces.cells.items()):
            return
        triangles = np.concatenate([split(nodes, SIMPLICES[shape])
                                    for shape, nodes in faces.cells.items()])
        edges, outline = find_edges(faces.cells, faces.points)
        cells = {"triangles": triangles, "outline": outline,
                 "edges": edges if len(edges) <= MOST_EDGES else outline}
        self.meshes.append({"points": packed(faces.points, "<f4"), "parts": [
            {kind: packed(nodes[faces.parts[nodes[:, 0]] == part.number], "<u4")
             for kind, nodes in cells.items()} for part in self.parts]})

    def add_state(self, step: Step) -> None:
        faces = outer_faces(self.results.state(step))
        self.add_mesh(faces)
        fields = {}
        for name, field in self.fields.items():
            if not field.is_on_surfaces:
                values = field.values(faces)
            elif surface := self.results.surface_at(step.number):
                values = between_vertices(faces,
                                          faces.values_from(surface, field.values(surface), 0))
            else:
                values = np.zeros(len(faces.points))
            limits = [scale_limits(field, values[faces.parts == part.number])
                      for part in self.parts]
            fields[name] = {**quantized(values), "limits": limits}
        self.states.append({"label": f"step {step.number}, {step.label}",
                            "mesh": len(self.meshes) - 1, "fields": fields,
                            "displacement": quantized(faces.arrays["displacement"].astype(float))})

    def json(self) -> Json:
        colours = {name: np.ravel(colour_scale(field, []).mappable.cmap(range(BANDS), bytes=True))
                   for name, field in self.fields.items()}
        return {"is3d": self.is_3d, "meshes": self.meshes, "states": self.states,
                "colours": {name: own.tolist() for name, own in colours.items()}}
