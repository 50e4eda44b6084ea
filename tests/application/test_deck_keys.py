"""The keys that a converted deck uses, in parameter files of their own, against closed forms."""
import math

import numpy as np
import pytest
from pytest import approx

from deck_support import block
from support import changed, root, run

ELASTIC = {"Youngs modulus": 1000, "Poisson ratio": 0.3}
SERENDIPITY = {"Degree": 2, "Serendipity": "true"}


def cube(solid, top, **more):
    """A unit cube on three planes of symmetry."""
    return {"Dimension": 3, "Mesh": {"Extent": "1, 1", "Cells": "1, 1", "Layers": "a: 1: 2"},
            "Solid a": {"Regions": "a", **solid},
            **{f"Boundary {axis}": {"Faces": f"{axis}_min", f"Displacement {axis}": 0}
               for axis in "xyz"},
            "Boundary top": {"Faces": "z_max", **top}, "Probe tip": {"Point": "1, 1, 1"}, **more}


def tip(result):
    return [result[f"tip.u_{axis}"] for axis in "xyz"]


@pytest.mark.parametrize("small_strain, strain", [
    ("true", -0.16), ("false", root(lambda s: s * (s * s - 1) / 2 + 0.16, 0.6, 1) - 1)])
def test_a_bar_of_saint_venant_kirchhoff(tmp_path, small_strain, strain):
    result = run(cube({"Model": "Saint Venant-Kirchhoff", **ELASTIC}, {"Force z": "-160 * t"},
                      Loading={"Small strain": small_strain}), tmp_path)
    assert tip(result)[2] == approx(strain, rel=1e-6)


@pytest.mark.parametrize("axes, strains", [
    ({}, [-0.2 / 300, -0.3 / 200, 1 / 100]),
    ({"Material axes": "0, 0, 1, 1, 0, 0"}, [-0.1 / 300, -0.2 / 300, 1 / 300])])
def test_an_orthotropic_bar(tmp_path, axes, strains):
    result = run(cube({"Model": "linear elastic", "Youngs moduli": "300, 200, 100",
                       "Poisson ratios": "0.1, 0.2, 0.3", "Shear moduli": "40, 50, 60", **axes},
                      {"Force z": "t"}), tmp_path)
    assert tip(result) == approx(strains, rel=1e-6)


def test_a_back_stress_softens_the_way_back(tmp_path):
    result = run(cube({"Model": "additive plasticity", **ELASTIC, "Yield stress": 10,
                       "Back stress": "100 * ep"},
                      {"Displacement z": "table(t, 0: 0, 1: 0.1, 2: 0)"},
                      Loading={"End time": 2, "Steps": 2}), tmp_path)
    pulled = (10 + 100 * math.log(1.1)) / 1.1  # Kirchhoff's stress
    assert [row["top.force_z"] for row in result.rows[-2:]] == approx([pulled / 1.1, -10 / 1.1],
                                                                      rel=1e-5)


def test_d1_makes_the_pressure_linear_in_the_volume(tmp_path):
    case = cube({"Model": "Mooney-Rivlin", "C10": 3, "D1": 0.1}, {"Displacement z": "-0.1 * t"},
                **{f"Boundary {axis}1": {"Faces": f"{axis}_max", f"Displacement {axis}": "-0.1 * t"}
                   for axis in "xy"})
    assert run(case, tmp_path)["top.force_z"] == approx(20 * (0.9**3 - 1) * 0.9**2, rel=1e-6)


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("formulation, mesh", [("incompatible modes", {}),
                                               ("reduced integration", SERENDIPITY)])
def test_one_cell_through_the_thickness_bends_as_a_beam(tmp_path, formulation, mesh, ranks):
    result = run({
        "Dimension": 3, "Mesh": {"Extent": "1, 1", "Cells": "1, 1", "Layers": "a: 10: 5", **mesh},
        "Solid a": {"Regions": "a", "Model": "linear elastic", "Youngs modulus": 1000,
                    "Poisson ratio": 0, "Formulation": formulation},
        "Boundary wall": {"Faces": "z_min", **{f"Displacement {axis}": 0 for axis in "xyz"}},
        "Boundary end": {"Faces": "z_max", "Traction z": "12 * (0.5 - x) * t"},
        "Probe tip": {"Point": "0.5, 0.5, 10"}}, tmp_path, ranks=ranks)
    assert tip(result)[0] == approx(10**2 / (2 * 1000 / 12), rel=1e-3)


def test_plates_of_unlike_thickness_in_series(tmp_path):
    plate = {"Model": "linear elastic", "Youngs modulus": 1000, "Poisson ratio": 0,
             "Conductivity": 1}
    result = run({
        "Geometry": "plane stress", "Mesh": {"Extent": 1, "Cells": 2, "Layers": "a: 1: 2, b: 1: 2"},
        "Solid a": {"Regions": "a", "Thickness": 2, **plate},
        "Solid b": {"Regions": "b", "Thickness": 0.5, **plate},
        "Boundary foot": {"Faces": "y_min", "Displacement x": 0, "Displacement y": 0,
                          "Temperature": 0},
        "Boundary top": {"Faces": "y_max", "Pressure": "4 * t", "Heat flux": "6 * t"},
        "Probe tip": {"Point": "0.5, 2"}}, tmp_path)
    assert result["foot.force_y"] == approx(2)
    assert result["tip.u_y"] == approx(-2 / 1000 * (1 / 2 + 1 / 0.5))
    assert result["tip.temperature"] == approx(3 * (1 / 2 + 1 / 0.5))


@pytest.fixture
def two_squares(tmp_path):
    """Nodes 3 and 4 are at the right of one unit square, 11 and 12 at the left of another."""
    (tmp_path / "two.inp").write_text(block("A", "CPS4", (1, 1)) +
                                      block("B", "CPS4", (1, 1), origin=(2, 0), first=11))
    return {"Geometry": "plane stress", "Mesh": {"File": tmp_path / "two.inp"},
            "Solid both": {"Regions": "EA, EB", "Model": "linear elastic", **ELASTIC},
            "Boundary wall": {"Nodes": "A_X0, B_X1", "Displacement x": 0},
            "Boundary floor": {"Nodes": "1, 13", "Displacement y": 0},
            "Boundary lever": {"Equations": "x(3) - 2 * x(11) = 0; x(4) - 2 * x(12) = 0"},
            "Boundary pull": {"Nodes": "3: 0.5, 4: 0.5", "Force x": "10 * t"},
            "Probe a": {"Point": "1, 0.5"}, "Probe b": {"Point": "2, 0.5"}}


@pytest.mark.parametrize("ranks", [1, 2])
def test_equations_make_a_lever(two_squares, tmp_path, ranks):
    result = run(two_squares, tmp_path, ranks=ranks)
    assert np.array([result["a.u_x"], result["b.u_x"]]) == approx(
        np.array([1, 0.5]) * 10 / (1000 + 1000 / 4))


@pytest.mark.parametrize("changes, message", [
    ({"Boundary pull": {"Nodes": "3, 7"}}, "7"),
    ({"Boundary wall": {"Nodes": "A_X2"}}, "A_X2"),
    ({"Boundary lever": {"Equations": "x(3) * x(11) = 0"}}, "x(3) * x(11)")])
def test_wrong_nodes_are_named(two_squares, tmp_path, changes, message):
    error = run(changed(two_squares, changes), tmp_path, status=2).stderr
    assert ".prm:" in error and message in error
