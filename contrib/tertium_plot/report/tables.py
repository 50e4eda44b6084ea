"""The tables of the page. A cell is a text, or a number that the page formats."""

from collections import defaultdict

import numpy as np

from ..csv_files import Rows, read_records
from ..peaks import Peak, highest, place_text
from ..results import Results

BALANCES = {"forces": "Forces", "moments": "Moments", "heat_flows": "Heat flows",
            "contact_pressure": "Contact pressure, against the contact force",
            "heat_stored": "Heat stored, against the heat put in"}
MOTION_BALANCES = {"momentum": "Momentum, against the impulse",
                   "energy": "Energy that the time steps have lost"}

# These columns describe the solver, not the model.
INTERNALS = {"stiffness", "coupling_modulus", "gradient_modulus", "open_force", "open_share"}


def number(text: str) -> float:
    return float(text or "nan")


def contact_rows(results: Results) -> Rows:
    rows: Rows = [["Step", "t", "Through", "Part", "Other part", "Force on the part", "Magnitude",
                   "Area", "Peak pressure", "At", "Heat flow"]]
    for row in read_records(results.folder / "contacts.csv", ["through", "part", "other_part"],
                            ["step", "t", "force_x", "force_y", "x", "y", "area", "max_pressure",
                             "heat_flow"]):
        axes = [axis for axis in "xyz" if axis in row]
        force = np.array([number(row.get("force_" + axis, "")) for axis in axes])
        rows.append([number(row["step"]), number(row["t"]), row["through"], row["part"],
                     row["other_part"], place_text(force), float(np.linalg.norm(force)),
                     number(row["area"]), number(row["max_pressure"]),
                     place_text(np.array([number(row[axis]) for axis in axes])),
                     number(row["heat_flow"])])
    return rows


def contact_peaks(contacts: Rows) -> Rows:
    """For each pair of parts, the state with the highest pressure."""
    best = {tuple(row[2:5]): row for row in sorted(contacts[1:], key=lambda row: row[8])}
    return [contacts[0], *(best[pair] for pair in sorted(best))]


def peak_table(peaks: list[Peak]) -> Rows:
    rows: Rows = [["Field", "Part", "Peak", "At", "Step"]]
    for peak in highest(peaks):
        rows.append([peak.field.label, peak.owner, peak.value, place_text(peak.place),
                     peak.step.number])
    return rows


def check_rows(results: Results) -> Rows:
    """The worst of each balance, and of each medium's error."""
    rows: Rows = [["Check", "Greatest relative error", "In step"]]
    records = read_records(results.folder / "balances.csv", [], ["step", *BALANCES])
    steps = [number(row["step"]) for row in records]
    checks = [(label, steps, np.array([number(row.get(name, "")) for row in records]))
              for name, label in {**BALANCES, **MOTION_BALANCES}.items()]
    errors = results.table.by_owner("error")
    checks += [(f"Third medium {name}", list(results.table.column("step")), errors[name])
               for name in results.media if name in errors]
    for label, numbers, values in checks:
        if not np.isnan(values).all():
            rows.append([label, f"{np.nanmax(values):.1e}", numbers[np.nanargmax(values)]])
    return rows


def last_values(results: Results) -> dict[str, Rows]:
    """The columns of results.csv, by the section that they belong to."""
    tables: dict[str, Rows] = defaultdict(lambda: [["Column", "Last", "Least", "Greatest"]])
    for name, values in results.table.columns.items():
        owner, _, quantity = name.rpartition(".")
        if owner and quantity not in INTERNALS and np.nan_to_num(values).any():
            tables[owner].append([quantity, values[-1], float(np.nanmin(values)),
                                  float(np.nanmax(values))])
    return dict(tables)
