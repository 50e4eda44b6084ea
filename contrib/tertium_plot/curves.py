"""Charts of the columns of results.csv."""

import numpy as np
from matplotlib.figure import Figure

from .base import Floats, NothingToDraw
from .figures import literal, new_chart, new_figure
from .table import Table

Curves = dict[str, tuple[Floats, Floats]]


def draw_curves(curves: Curves, x_label: str, y_label: str, width: int) -> Figure:
    if not curves:
        raise NothingToDraw(f"results.csv has no values for a chart of {y_label} over {x_label}.")
    axes = new_chart(width, x_label, y_label)
    for index, (name, (x, y)) in enumerate(curves.items()):
        # Curves often coincide, so their markers differ.
        axes.plot(x, y, label=literal(name), marker="os^vD<>"[index % 7], markersize=4,
                  fillstyle="none", markevery=1 + len(x) // 60, linewidth=1.4)
    axes.legend(fontsize="small", ncols=1 + len(curves) // 12).set_in_layout(False)
    return axes.figure


def peak(values: Floats) -> float:
    return np.nanmax(np.abs(values), initial=0)


def significant(columns: dict[str, Floats]) -> dict[str, Floats]:
    """Leaves out the columns that are zero to the solver's tolerance."""
    largest = max(map(peak, columns.values()), default=0)
    return {name: values for name, values in columns.items() if peak(values) > 1e-6 * largest}


def over_time(table: Table, columns: dict[str, Floats], label: str, width: int) -> Figure:
    return draw_curves({name: (table.column("t"), values) for name, values in columns.items()},
                       "t", label, width)


def components(table: Table, quantity: str) -> dict[str, Floats]:
    return significant({f"{name}, {axis}": values for axis in "xyz"
                        for name, values in table.by_owner(f"{quantity}_{axis}").items()})


def force(table: Table, width: int) -> Figure:
    return over_time(table, components(table, "force"), "force on the model", width)


def pivot_moment(table: Table, width: int) -> Figure:
    pivots = table.by_owner("rotation_z")
    return over_time(table, {name: values for name, values in components(table, "moment").items()
                             if name[:-3] in pivots}, "moment on the pivot", width)


def bolt_force(table: Table, width: int) -> Figure:
    return over_time(table, table.by_owner("force"), "bolt force", width)


def section_force(table: Table, width: int) -> Figure:
    return over_time(table, components(table, "section_force"), "force through the cut", width)


def section_moment(table: Table, width: int) -> Figure:
    return over_time(table, components(table, "section_moment"), "moment through the cut", width)


def gap(table: Table, width: int) -> Figure:
    gaps = table.by_owner("min_gap")
    figure = over_time(table, gaps, "least gap", width)
    values = np.concatenate(list(gaps.values()))
    if 0 < 100 * np.nanmin(values) < np.nanmax(values):
        figure.axes[0].set_yscale("log")
    return figure


def heat_flow(table: Table, width: int) -> Figure:
    return over_time(table, significant(table.by_owner("heat_flow")),
                     "heat flow into the model", width)


def contact(table: Table, width: int) -> Figure:
    """A panel for each of the media's totals that is not zero."""
    media = table.by_owner("contact_force")
    panels = {}
    for quantity in ("contact_force", "contact_area", "heat_across", "friction_force",
                     "friction_work"):
        columns = {**table.by_owner(quantity), **table.by_owner("medium_" + quantity)}
        if curves := significant({name: columns[name] for name in media if name in columns}):
            panels[quantity.replace("_", " ")] = curves
    if not panels:
        raise NothingToDraw("results.csv has no medium that carries a force or heat.")
    figure = new_figure(width, 1 + 1.4 * len(panels), layout="constrained")
    rows = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    for axes, (label, curves) in zip(rows, panels.items()):
        for name, values in curves.items():
            axes.plot(table.column("t"), values, label=literal(name), marker="o", markersize=3,
                      color=f"C{list(media).index(name) % 10}")
        axes.set(ylabel=label)
        axes.grid(color="0.9")
        axes.legend(fontsize="small")
    rows[-1].set(xlabel="t")
    return figure


def energy(table: Table, width: int) -> Figure:
    names = {"kinetic": "kinetic", "strain": "strain", "work": "work of loads and supports",
             "dissipated": "dissipated", "numerical": "lost by the time steps"}
    return over_time(table, significant({label: table.columns["energy." + name]
                                         for name, label in names.items()
                                         if "energy." + name in table.columns}), "energy", width)


def velocity(table: Table, width: int) -> Figure:
    return over_time(table, components(table, "v"), "probe velocity", width)


def probes(table: Table, width: int) -> Figure:
    temperatures = table.by_owner("temperature")
    values = np.concatenate([np.empty(0), *temperatures.values()])
    is_isothermal = len(set(values)) == 1 and not significant(table.by_owner("heat_flow"))
    return over_time(table, {} if is_isothermal else temperatures, "probe temperature", width)


def load_gap(table: Table, width: int) -> Figure:
    """The load is the magnitude of the force on the boundary where that gets largest."""
    forces = [table.by_owner(f"force_{axis}") for axis in "xyz"]
    loads = {name: np.sqrt(sum(part.get(name, 0) ** 2 for part in forces))
             for name in forces[0]}
    heaviest = sorted(significant(loads), key=lambda name: peak(loads[name]))[-1:]
    curves = {f"{medium}, force on {boundary}": (gaps, loads[boundary])
              for medium, gaps in table.by_owner("min_gap").items() for boundary in heaviest}
    return draw_curves(curves, "least gap", "load", width)


def chosen_columns(table: Table, names: list[str], against: str, width: int) -> Figure:
    curves = {name: (table.column(against), table.column(name)) for name in names}
    return draw_curves(curves, against, names[0] if len(names) == 1 else "value", width)


CHARTS = {"force": force, "gap": gap, "heat_flow": heat_flow, "probes": probes,
          "load_gap": load_gap, "contact": contact}
MOTION_CHARTS = {"energy": energy, "velocity": velocity}
ASSEMBLY_CHARTS = {"bolt_force": bolt_force, "pivot_moment": pivot_moment,
                   "section_force": section_force, "section_moment": section_moment}
ALL_CHARTS = {**CHARTS, **MOTION_CHARTS, **ASSEMBLY_CHARTS}
