"""Fields along a contact, by the length of its arc."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Iterator, Optional

import numpy as np
from matplotlib.figure import Figure

from .base import Floats, Indices, InputError, NothingToDraw
from .cells import SIMPLICES, split
from .csv_files import Rows
from .fields import CONTACT_PRESSURE, Field
from .figures import literal, new_chart
from .parts import parts_in, side_text
from .results import Results
from .scene import CREASE_ANGLE, unit_normals
from .series import Step
from .state import State, number_places

# A face is in contact above this share of the peak pressure.
LEAST_PRESSURE = 1e-3

# The columns of a point's row. The normal is that of its face.
PLACE, DEFORMED, NORMAL = slice(0, 3), slice(3, 6), slice(6, 9)
PART, OTHER_PART, PRESSURE, VALUES = 9, 10, 11, slice(12, None)


@dataclass
class Arc:
    step: Step
    part: str
    other_part: str
    lengths: Floats  # Deformed, from the start. A point comes twice where the values jump.
    places: Floats
    values: Floats  # A column for each field.


def face_normals(surface: State) -> Floats:
    """For each point of a surface whose faces have their own. Lines give their directions."""
    normals = np.zeros_like(surface.points)
    for shape, nodes in surface.cells.items():
        spans = np.diff(surface.points[nodes], axis=1)
        normals[nodes] = (spans / np.linalg.norm(spans, axis=2, keepdims=True) if shape == "line"
                          else unit_normals(surface.points[nodes])[:, None])
    return normals


def section(surface: State, nodes: Indices, rows: Floats, plane: Floats) -> tuple[Indices, Floats]:
    """The segments in which a plane cuts the undeformed faces: their ends' numbers and rows."""
    point, normal = plane[0], plane[1] / np.linalg.norm(plane[1])
    heights = np.zeros(len(nodes))
    heights[nodes] = (surface.points - point) @ normal
    # A plane of symmetry lies on the rim, so it moves inwards by the roundoff of the files.
    heights = heights[nodes] - np.copysign(2e-7 * np.abs(surface.points).max(),
                                           heights[nodes].mean())
    triangles = np.concatenate([split(cells, SIMPLICES[shape])
                                for shape, cells in surface.cells.items()])
    edges = triangles[:, [[0, 1], [1, 2], [2, 0]]]
    edges = edges[(heights[edges[..., 0]] > 0) != (heights[edges[..., 1]] > 0)]
    first, second = edges.T
    share = heights[first] / (heights[first] - heights[second])
    ends = np.sort(nodes[edges], axis=1) @ [len(nodes), 1]
    crossings = rows[first] + share[:, None] * (rows[second] - rows[first])
    crossings[:, PLACE] -= np.outer((crossings[:, PLACE] - point) @ normal, normal)
    return ends.reshape(-1, 2), crossings.reshape(-1, 2, rows.shape[1])


def chains(ends: Indices, rows: Floats) -> Iterator[tuple[Floats, bool]]:
    """The segments in the order in which they join, up to a sharp edge, and whether they close to
    a loop."""
    at_node = defaultdict(list)
    for segment, pair in enumerate(ends.tolist()):
        for side, node in enumerate(pair):
            at_node[node].append((segment, side))
    ends, unused = ends.copy(), ends.max(initial=0) + 1
    for node, (first, *others) in list(at_node.items()):
        for other in others:
            if abs(rows[first][NORMAL] @ rows[other][NORMAL]) < np.cos(CREASE_ANGLE):
                at_node[node].remove(other)
                ends[other], at_node[unused] = unused, [other]
                unused += 1
    is_used = np.zeros(len(ends), bool)
    for start in sorted(at_node, key=lambda node: (len(at_node[node]) != 1,
                                                   *rows[at_node[node][0]][PLACE])):
        chain, node = [], start
        while free := [end for end in at_node[node] if not is_used[end[0]]]:
            segment, side = free[0]
            is_used[segment] = True
            chain.append(rows[segment, [side, 1 - side]])
            node = ends[segment, 1 - side]
        if chain:
            yield np.array(chain), node == start


def loaded_stretches(chain: Floats, is_loop: bool, least: float) -> Iterator[Floats]:
    """Each reaches an open face beyond its contact. Contacts less than their length apart share
    one."""
    is_loaded = chain[:, :, PRESSURE].max(axis=1) > least
    if is_loop and is_loaded.any() and not is_loaded.all():
        loaded = np.flatnonzero(is_loaded)
        gaps = np.diff(loaded, append=loaded[0] + len(chain))
        start = loaded[gaps.argmax()] + (gaps.max() + 1) // 2
        chain, is_loaded = np.roll(chain, -start, axis=0), np.roll(is_loaded, -start)
    runs: list[list[int]] = []
    changes = np.flatnonzero(np.diff(is_loaded, prepend=False, append=False))
    for first, end in changes.reshape(-1, 2):
        if runs and first - runs[-1][1] <= max(end - first, runs[-1][1] - runs[-1][0]):
            runs[-1][1] = end
        else:
            runs.append([first, end])
    for first, end in runs:
        stretch = chain[max(first - 1, 0):end + 1].reshape(-1, chain.shape[2])
        span = stretch[-1, PLACE] - stretch[0, PLACE]
        yield stretch if span[np.abs(span).argmax()] >= 0 else stretch[::-1]


def find_arcs(results: Results, step: Step, fields: list[Field],
              plane: Optional[Floats]) -> list[Arc]:
    """The step is one of the surfaces."""
    surface = results.surface(step, averaged=False)
    dimension = surface.dimension + 1
    if (plane is None) != (dimension == 2):
        raise InputError("In 3D, and only there, an arc needs --plane X,Y,Z:NX,NY,NZ to cut the "
                         "contact with.")
    columns = [surface.points, surface.deformed(), face_normals(surface), surface.parts,
               surface.other_parts, CONTACT_PRESSURE.values(surface)]
    for field in fields:
        if field.is_on_surfaces:
            columns.append(field.values(surface))
        else:
            state = results.state(next(own for own in results.series if own.number == step.number))
            columns.append(surface.values_from(state, field.values(state), np.nan))
    rows = np.column_stack(columns)
    nodes, _ = number_places(surface.points, [surface.parts, surface.arrays["third_medium"]])
    ends, segments = ((nodes[surface.cells["line"]], rows[surface.cells["line"]]) if plane is None
                      else section(surface, nodes, rows, plane))

    names = {part.number: part.name for part in parts_in(surface, results.parts)}
    least = LEAST_PRESSURE * segments[:, :, PRESSURE].max(initial=0)
    arcs = []
    for chain, is_loop in chains(ends, segments):
        for stretch in loaded_stretches(chain, is_loop, least):
            shown = np.nan_to_num(np.hstack([stretch[:, PLACE], stretch[:, VALUES]]))
            sizes = np.append([np.abs(stretch[:, PLACE]).max()] * 3,
                              np.abs(shown[:, 3:]).max(axis=0))
            is_new = (np.abs(np.diff(shown, axis=0)) > 1e-5 * sizes).any(axis=1)
            stretch = stretch[np.append(True, is_new)]
            steps = np.linalg.norm(np.diff(stretch[:, DEFORMED], axis=0), axis=1)
            peak = stretch[stretch[:, PRESSURE].argmax()]
            arcs.append(Arc(step, names[round(peak[PART])],
                            results.name_of(round(peak[OTHER_PART])),
                            np.append(0, steps.cumsum()), stretch[:, :dimension],
                            stretch[:, VALUES]))
    return arcs


def draw_arcs(arcs: list[Arc], label: str, width: int) -> Figure:
    if not arcs:
        raise NothingToDraw("No contact is closed there in that step.")
    axes = new_chart(width, "deformed length along the contact", label)
    for arc in arcs:
        start = ", ".join(f"{x:.3g}" for x in np.where(
            np.abs(arc.places[0]) > 1e-5 * np.abs(arc.places).max(), arc.places[0], 0))
        axes.plot(arc.lengths, arc.values[:, 0], linewidth=1.3,
                  label=literal(f"{side_text(arc.part, arc.other_part)}, from ({start}), "
                                f"{arc.step.label}"))
    axes.legend(fontsize="small", ncols=1 + len(arcs) // 12).set_in_layout(False)
    return axes.figure


def arc_rows(arcs: list[Arc], names: list[str]) -> Rows:
    return [["step", "t", "arc", "part", "other_part", "length",
             *"xyz"[:arcs[0].places.shape[1]], *names],
            *([arc.step.number, arc.step.time, number, arc.part, arc.other_part, *row]
              for number, arc in enumerate(arcs, 1)
              for row in np.column_stack([arc.lengths, arc.places, arc.values]))]
