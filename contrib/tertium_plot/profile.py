"""A field along a straight line of the undeformed mesh."""

from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from .base import Flags, Floats, InputError
from .cells import SIMPLICES, split
from .csv_files import Rows
from .figures import draw_pieces, new_chart
from .series import Step
from .state import State


@dataclass
class Profile:
    """One row for each piece of the line that lies in one simplex, in order."""

    shares: Floats  # Where it starts and ends, from 0 to 1 along the line.
    values: Floats  # At those two places.
    in_medium: Flags


def cut(state: State, values: Floats, line: Floats) -> Profile:
    """Intersects the line with the cells, because samples would miss a thin medium."""
    dimension = state.dimension
    if line.shape[1] != dimension:
        raise InputError(f"The results are in {dimension}D, so each end of --line needs "
                         f"{dimension} coordinates.")
    line = line.astype(np.float32).astype(float)  # Like the nodes, so that it can follow a side.
    nodes = np.concatenate([split(cells, SIMPLICES[shape]) for shape, cells in state.cells.items()])
    nodes = nodes[state.parts[nodes[:, 0]] >= 0]  # A meshed medium has no such place.
    corners = state.points[nodes, :dimension]
    spans = (corners[:, 1:] - corners[:, :1]).transpose(0, 2, 1)
    is_near = ((corners.max(axis=1) >= line.min(axis=0)) &
               (corners.min(axis=1) <= line.max(axis=0))).all(axis=1) & (np.linalg.det(spans) != 0)
    nodes = nodes[is_near]

    # Barycentric coordinates are linear along the line, and none is negative inside.
    ends = np.linalg.solve(spans[is_near], line.T - corners[is_near, 0, :, None])
    ends = np.concatenate([1 - ends.sum(axis=1, keepdims=True), ends], axis=1)
    start, slope = ends[:, :, 0], ends[:, :, 1] - ends[:, :, 0]
    with np.errstate(divide="ignore", invalid="ignore"):
        crossing = -(start + 1e-5) / slope
    shares = np.column_stack([np.where(slope >= 0, crossing, 0).max(axis=1, initial=0),
                              np.where(slope < 0, crossing, 1).min(axis=1, initial=1)])
    weights = start[:, None] + shares[:, :, None].clip(0, 1) * slope[:, None]
    is_crossed = (shares[:, 1] > shares[:, 0]) & (np.ptp(weights, axis=1).max(axis=1) > 1e-3)
    if not is_crossed.any():
        raise InputError("--line misses the mesh. Give its ends in undeformed coordinates.")
    order = np.flatnonzero(is_crossed)[np.argsort(shares[is_crossed].mean(axis=1))]
    return Profile(shares[order], (weights[order] * values[nodes[order]][:, None]).sum(axis=2),
                   state.in_medium[nodes[order, 0]])


def draw_profiles(profiles: dict[str, Profile], line: Floats, label: str, width: int) -> Figure:
    (moving,) = np.nonzero(line[1] - line[0])
    x_label = "undeformed distance along the line"
    ends = np.array([0, np.linalg.norm(line[1] - line[0])])
    if len(moving) == 1:
        x_label, ends = "undeformed " + "xyz"[moving[0]], line[:, moving[0]]
    axes = new_chart(width, x_label, label)
    for name, profile in profiles.items():
        x = np.interp(profile.shares, [0, 1], ends)
        draw_pieces(axes, x, profile.values, name)
    if profile.in_medium.any():
        axes.broken_barh([(first, last - first) for first, last in x[profile.in_medium]], (0, 1),
                         transform=axes.get_xaxis_transform(), color="#e3ebf2", zorder=0,
                         antialiased=False, label="third medium")
    axes.legend(fontsize="small")
    return axes.figure


def profile_rows(profiles: dict[Step, list[Profile]], line: Floats, names: list[str]) -> Rows:
    """A row for each place where the line crosses a cell, and two where a value jumps."""
    rows: Rows = [["step", "t", "distance", *"xyz"[:line.shape[1]], *names]]
    for step, own in profiles.items():
        shares = own[0].shares
        order = np.argsort((shares @ [[0.999, 0.001], [0.001, 0.999]]).ravel(), kind="stable")
        table = np.column_stack([shares.ravel(), *(field.values.ravel() for field in own)])[order]
        is_new = (np.abs(np.diff(table, axis=0)) > 1e-4 * np.abs(table).max(axis=0)).any(axis=1)
        for share, *values in table[np.append(True, is_new)]:
            rows.append([step.number, step.time, share * np.linalg.norm(line[1] - line[0]),
                         *(line[0] + share * (line[1] - line[0])), *values])
    return rows
