"""Builds cases, runs the program and reads what it wrote."""
import copy
import csv
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
from scipy.optimize import brentq

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests" / "cases"
EXAMPLES = ROOT / "prm"
K, MU = 20.0, 10.0

# name: dimension, and the keys of the Mesh section
ELEMENTS = {
    "Q1": (2, {}),
    "T1": (2, {"Cell type": "simplex"}),
    "Q2": (2, {"Degree": 2}),
    "Q8": (2, {"Degree": 2, "Serendipity": "true"}),
    "T2": (2, {"Degree": 2, "Cell type": "simplex"}),
    "H1": (3, {}),
    "Tet1": (3, {"Cell type": "simplex"}),
    "H2": (3, {"Degree": 2}),
    "H20": (3, {"Degree": 2, "Serendipity": "true"}),
    "Tet2": (3, {"Degree": 2, "Cell type": "simplex"}),
}
DEFAULT_MODULI = [f"Third medium air/{key}=" for key in
                  ("Stiffness", "Coupling modulus", "Gradient modulus", "Quadrature")]


@dataclass
class Result:
    status: int
    stdout: str
    stderr: str
    folder: Path

    @property
    def rows(self):
        with open(self.folder / "results.csv", newline="", encoding="utf-8") as file:
            return [{name: float(value) for name, value in row.items()}
                    for row in csv.DictReader(file)]

    def __getitem__(self, column):
        return self.rows[-1][column]

    def column(self, name):
        return np.array([row[name] for row in self.rows])

    def records(self, name):
        with open(self.folder / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    @property
    def contacts(self):
        texts = ("through", "part", "other_part")
        return [{name: value if name in texts else float(value) for name, value in row.items()}
                for row in self.records("contacts.csv")]

    @property
    def message(self):
        """The one error message."""
        errors = [line for line in self.stderr.splitlines() if line.startswith("Error: ")]
        assert len(errors) == 1, self.stderr
        return errors[0]

    @property
    def warnings(self):
        return [line for line in self.stdout.splitlines() if line.startswith("Warning: ")]

    @property
    def doubts(self):
        """The warnings, but for those that concern only the peak pressure on coarse cells."""
        return [line for line in self.warnings if "has too few cells" not in line]

    def series(self, name="solution.pvd"):
        entries = ElementTree.parse(self.folder / name).iter("DataSet")
        return [(float(entry.get("timestep")), self.folder / entry.get("file"))
                for entry in entries]

    def fields(self, state=-1):
        pieces = ElementTree.parse(self.series()[state][1]).iter("Piece")
        return point_data([self.folder / piece.get("Source") for piece in pieces])

    def surface(self, state=-1):
        return point_data([self.series("surface.pvd")[state][1]])


def point_data(files):
    meshes = [meshio.read(file) for file in files]
    data = {name: np.concatenate([mesh.point_data[name] for mesh in meshes]).squeeze()
            for name in meshes[0].point_data}
    data["points"] = np.concatenate([mesh.points for mesh in meshes])
    return data


def text_of(case):
    lines = [f"set {key} = {value}" for key, value in case.items() if not isinstance(value, dict)]
    for title, keys in case.items():
        if isinstance(keys, dict):
            lines += [f"subsection {title}", *(f"  set {k} = {v}" for k, v in keys.items()), "end"]
    return "\n".join(lines) + "\n"


def command(file, output, settings=(), ranks=1, options=()):
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    assignments = [word for setting in settings for word in ("--set", setting)]
    return [*launcher, os.environ["TERTIUM"], str(file), "--output", str(output), *assignments,
            *options]


def run(case, folder, settings=(), ranks=1, options=(), status=0, **process_options):
    """Runs a case, given as a file or as a dictionary of sections, and checks the exit status."""
    folder.mkdir(parents=True, exist_ok=True)
    if isinstance(case, dict):
        (folder / "case.prm").write_text(text_of(case), encoding="utf-8")
        case = folder / "case.prm"
    done = subprocess.run(command(case, folder / "out", settings, ranks, options), timeout=200,
                          capture_output=True, text=True, **process_options)
    assert done.returncode == status, done.stdout + done.stderr
    return Result(done.returncode, done.stdout, done.stderr, folder / "out")


def run_with_break(case, folder, n_states, settings=(), ranks=2):
    """Stops a run after some states, where it cannot write the next, and resumes it on `ranks`."""
    blocker = folder / "out" / f"solution-{n_states + 1:05}.pvtu"
    (blocker / "full").mkdir(parents=True)
    assert len(run(case, folder, settings, status=1).rows) in (n_states, n_states + 1)
    blocker.rename(folder / "aside")
    result = run(case, folder, settings, ranks, ["--resume"])
    assert f", after step {n_states}." in result.stdout
    return result


def expected_rows(folder):
    """The rows of the folder's expected.csv, by the file of their case."""
    cases = {}
    with open(folder / "expected.csv", newline="") as file:
        for row in csv.DictReader(file):
            cases.setdefault(folder / f"{row['case']}.prm", []).append(row)
    return cases


def assert_values(rows, result, units=None):
    """`units` are by the first letter of a column's quantity."""
    for row in rows:
        value = result.rows[int(row["step"]) - 1][row["column"]]
        unit = units[row["column"].split(".")[1][0]] if units else 1
        assert abs(value / unit - float(row["value"])) <= float(row["tolerance"]), (value, row)


def assert_rows(rows, result, units=None):
    assert_values(rows, result, units)
    assert not result.doubts


def changed(case, changes):
    """A copy with keys added or replaced. None removes a key or a section."""
    case = copy.deepcopy(case)
    for name, value in changes.items():
        if value is None:
            del case[name]
        else:
            case[name] = changed(case.get(name, {}), value) if isinstance(value, dict) else value
    return case


def moduli(stiffness, coupling, gradient, medium="air"):
    return [f"Third medium {medium}/{key}={value}" for key, value in (
        ("Stiffness", stiffness), ("Coupling modulus", coupling), ("Gradient modulus", gradient))]


def listed(values):
    return ", ".join(str(value) for value in values)


def column_case(element, layers, cells=2):
    """Layers of unit cross-section between frictionless walls, on a frictionless floor."""
    dimension, mesh = ELEMENTS[element]
    up = "xyz"[dimension - 1]
    case = {
        "Dimension": dimension,
        "Mesh": {"Extent": listed([1] * (dimension - 1)),
                 "Cells": listed([cells] * (dimension - 1)), "Layers": layers, **mesh},
        "Solid rubber": {"Regions": "block", "Bulk modulus": K, "Shear modulus": MU,
                         "Conductivity": 100},
        "Boundary bottom": {"Faces": f"{up}_min", f"Displacement {up}": 0},
        "Boundary top": {"Faces": f"{up}_max"},
    }
    for axis in "xyz"[:dimension - 1]:
        case[f"Boundary {axis}_walls"] = {"Faces": f"{axis}_min, {axis}_max",
                                          f"Displacement {axis}": 0}
    if "gap" in layers:
        case["Third medium air"] = {"Regions": "gap", "Conductivity": 1, "Stiffness": 1e-4,
                                    "Coupling modulus": 1, "Gradient modulus": 0.01}
    return case, up


def probe_at(case, height):
    return {"Point": listed([0.3] * (case["Dimension"] - 1) + [height])}


def pressed_block(element="Q1", cells=6):
    """A small block with free sides on a closing gap: nothing about it is one-dimensional."""
    case, up = column_case(element, "gap: 0.25: 2, block: 1: 4", cells)
    held = {f"Displacement {axis}": 0 for axis in "xyz"[:case["Dimension"]]}
    case = {title: keys for title, keys in case.items() if "walls" not in title}
    return changed(case, {
        "Solid rubber": {"Thermal expansion": 1e-4},
        "Boundary bottom": {**held, "Temperature": 20},
        "Boundary top": {**held, f"Displacement {up}": "-0.4 * t", "Temperature": 100},
        "Probe underside": probe_at(case, 0.25),
    })


def confined_stress(stretch, bulk=K, shear=MU):
    """The axial stress of the neo-Hookean law with no lateral strain."""
    deviator = stretch - (stretch**2 + 2) / (3 * stretch)
    return bulk * np.log(stretch) / stretch + shear * stretch ** (-2 / 3) * deviator


def root(function, low, high):
    return brentq(function, low, high, xtol=1e-15, rtol=1e-14)


def confined_stretch(stress):
    return root(lambda stretch: confined_stress(stretch) - stress, 0.05, 2.5)


def assert_same_results(one, other, tolerance=1e-6):
    """Compares all rows. A force or displacement is judged against the largest of its kind."""
    assert len(one.rows) == len(other.rows)
    for first, second in zip(one.rows, other.rows):
        assert first.keys() == second.keys()
        for name in first.keys() - {"iterations"}:
            kind = name.split(".")[-1].rstrip("xyz")
            scale = max(abs(value) for key, value in first.items()
                        if key.split(".")[-1].rstrip("xyz") == kind)
            assert abs(first[name] - second[name]) <= tolerance * scale + 1e-12, name
