"""The contact pressure and other fields along the surfaces of a 2D model."""

from typing import Optional

import numpy as np
from matplotlib.figure import Figure

from .base import Floats, Indices
from .fields import CONTACT_PRESSURE, Field
from .figures import draw_pieces, new_chart
from .state import State


def main_axis(surfaces: list[State]) -> int:
    """0 if the loaded faces lie mostly along x, and 1 if along y."""
    loads = np.zeros(2)
    for surface in surfaces:
        faces = surface.cells["line"]
        spans = np.ptp(surface.deformed()[faces, :2], axis=1)
        loads += np.abs(CONTACT_PRESSURE.values(surface)[faces]).mean(axis=1) @ spans
    return int(loads.argmax())


def connected_parts(faces: Indices) -> list[Indices]:
    parents = list(range(faces.max() + 1))

    def root(node: int) -> int:
        while parents[node] != node:
            parents[node] = parents[parents[node]]
            node = parents[node]
        return node

    for first, second in faces:
        parents[root(first)] = root(second)
    roots = np.array([root(node) for node in faces[:, 0]])
    return [faces[roots == part] for part in np.unique(roots)]


def labelled_parts(surface: State, label: str) -> list[tuple[str, Indices]]:
    """The faces of each body, named by their undeformed centre, unless there are too many."""
    parts = connected_parts(surface.cells["line"])
    if not 2 <= len(parts) <= 8:
        return [(label, surface.cells["line"])]
    centres = [surface.points[faces].mean(axis=(0, 1)) for faces in parts]
    digits = 2 - int(np.floor(np.log10(np.ptp(surface.points, axis=0).max())))
    return [(f"{label}, surface around ({x:g}, {y:g})", faces)
            for (x, y, _), faces in zip(np.round(centres, digits) + 0.0, parts)]


def draw_along_surfaces(surfaces: dict[str, State], field: Field, zoom: Optional[Floats],
                        width: int) -> Figure:
    axis = main_axis(list(surfaces.values()))
    axes = new_chart(width, "deformed " + "xy"[axis], field.label)
    for label, surface in surfaces.items():
        curve = surface.deformed()[:, axis], field.values(surface)
        for name, faces in (labelled_parts(surface, label) if len(surfaces) == 1
                            else [(label, surface.cells["line"])]):
            draw_pieces(axes, curve[0][faces], curve[1][faces], name)
    axes.update_datalim([(0, 0)], updatex=False)
    axes.autoscale_view()
    if zoom is not None:
        axes.set_xlim(np.sort(zoom[:, axis]))
    axes.legend(fontsize="small")
    return axes.figure
