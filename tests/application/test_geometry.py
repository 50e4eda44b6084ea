"""Axisymmetry and plane stress."""
import numpy as np
import pytest
from pytest import approx

from between_support import unlike_blocks
from support import CASES, ELEMENTS, assert_same_results, changed, root, run

SOLIDS = CASES / "solids"
E, NU = 2e5, 0.3
PLANE = [name for name, (dimension, _) in ELEMENTS.items() if dimension == 2]


def tube(**changes):
    """Radii 10 and 20, and 2 long between frictionless walls."""
    return changed({
        "Geometry": "axisymmetric",
        "Mesh": {"File": SOLIDS / "tube_cax8.inp", "Degree": 2, "Refinements": 1},
        "Solid steel": {"Regions": "wall", "Youngs modulus": E, "Poisson ratio": NU},
        "Boundary ends": {"Faces": "y_min, y_max", "Displacement y": 0},
        "Boundary bore": {"Faces": "x_min"},
        "Boundary rim": {"Faces": "x_max"},
        "Probe bore": {"Point": "10, 1"}, "Probe middle": {"Point": "15, 1"},
    }, {name.replace("_", " "): keys for name, keys in changes.items()})


def block(element, geometry, **solid):
    return {"Geometry": geometry,
            "Mesh": {"Extent": 2, "Cells": 3, "Layers": "a: 1: 2", **ELEMENTS[element][1]},
            "Solid a": {"Regions": "a", "Youngs modulus": E, "Poisson ratio": NU, **solid},
            "Boundary floor": {"Faces": "y_min", "Displacement y": 0},
            "Probe corner": {"Point": "2, 1"}}


@pytest.mark.parametrize("poisson, degree", [(0.3, 2), (0.49999, 2), (0.49999, 1)])
def test_lame_tube(tmp_path, poisson, degree):
    result = run(tube(Solid_steel={"Poisson ratio": poisson}, Boundary_bore={"Pressure": 1},
                      Mesh={"Degree": degree, "Refinements": 3 - degree}), tmp_path)
    assert result["bore.u_x"] == approx(
        (1 + poisson) / E / 3 * ((1 - 2 * poisson) * 10 + 40), rel=1e-4 if degree == 2 else 1e-3)
    assert result["bore.force_x"] == approx(2 * np.pi * 10 * 2, rel=1e-4)
    fields = result.fields()
    radius, stress = fields["points"][:, 0], fields["cauchy_stress"].reshape(-1, 3, 3)
    assert stress[:, 2, 2] == approx((1 + 400 / radius**2) / 3, abs=0.01 if degree == 2 else 0.1)


def test_lame_sphere(tmp_path):
    result = run({
        "Geometry": "axisymmetric",
        "Mesh": {"File": SOLIDS / "shell.geo", "Degree": 2},
        "Solid steel": {"Regions": "shell", "Youngs modulus": E, "Poisson ratio": NU,
                        "Conductivity": 3},
        "Boundary equator": {"Faces": "y_min", "Displacement y": 0},
        "Boundary inside": {"Faces": "inside", "Pressure": 1, "Temperature": 5},
        "Boundary outside": {"Faces": "outside", "Convection coefficient": 2,
                             "Ambient temperature": 0},
        "Probe pole": {"Point": "0, 1"}, "Probe side": {"Point": "1, 0"}}, tmp_path, ranks=2)
    moved = ((1 - 2 * NU) + (1 + NU) * 4) / (7 * E)
    assert [result["pole.u_y"], result["side.u_x"]] == approx([moved, moved], rel=1e-3)
    assert result["pole.u_x"] == 0
    assert result["equator.force_y"] == approx(-np.pi, rel=1e-4)
    assert result["inside.heat_flow"] == approx(2 * np.pi * 5 / (0.5 / 3 + 1 / 8), rel=1e-4)


def test_spinning_and_heated_cylinder(tmp_path):
    case = changed(block("Q2", "axisymmetric", Conductivity=2), {
        "Solid a": {"Body force": "x, 0", "Heat source": 8},
        "Boundary lid": {"Faces": "y_max", "Displacement y": 0},
        "Boundary rim": {"Faces": "x_max", "Temperature": 0}, "Probe axis": {"Point": "0, 0.5"}})
    result = run(case, tmp_path)
    assert result["corner.u_x"] == approx(2 * (1 + NU) * (1 - 2 * NU) / E, rel=1e-4)
    assert result["axis.temperature"] == approx(4, rel=1e-4)
    assert result["rim.heat_flow"] == approx(-8 * 4 * np.pi, rel=1e-6)


def test_cax_cells_are_axisymmetric_unless_the_case_says_otherwise(tmp_path):
    case = tube(Geometry=None, Solid_steel={"Conductivity": 1},
                Boundary_bore={"Temperature": 100}, Boundary_rim={"Temperature": 0})
    result = run(case, tmp_path)
    assert result["middle.temperature"] == approx(100 * np.log(4 / 3) / np.log(2), rel=1e-5)
    assert result["bore.heat_flow"] == approx(400 * np.pi / np.log(2), rel=1e-5)
    assert run(case, tmp_path, ["Geometry=plane strain"])["middle.temperature"] == approx(50)

    (tmp_path / "sheet.inp").write_text(case["Mesh"]["File"].read_text().replace("CAX", "CPS"))
    result = run(case, tmp_path, [f"Mesh/File={tmp_path / 'sheet.inp'}"])
    assert "plane stress or shell cells" in result.stdout
    assert "solved in plane strain" in result.stdout


@pytest.mark.parametrize("element", PLANE)
@pytest.mark.parametrize("geometry, area", [("plane stress", 2), ("axisymmetric", 4 * np.pi)])
def test_free_sides_in_a_large_stretch(tmp_path, element, geometry, area):
    mu, lame = E / (2 * (1 + NU)), E * NU / ((1 + NU) * (1 - 2 * NU))
    case = changed(block(element, geometry, Model="compressible neo-Hookean", Conductivity=1), {
        "Boundary side": {"Faces": "x_min", "Displacement x": 0},
        "Boundary floor": {"Temperature": 0},
        "Boundary lid": {"Faces": "y_max", "Displacement y": 0.5, "Temperature": 1}})
    result = run(case, tmp_path)
    across = root(lambda s: mu * (s * s - 1) + lame * np.log(1.5 * s * s), 0.5, 1)
    assert result["corner.u_x"] == approx(2 * (across - 1), rel=1e-7)
    assert result["lid.force_y"] == approx(area * mu * (1.5 - across**2 / 1.5), rel=1e-7)
    assert result["lid.heat_flow"] == approx(area * across**2 / 1.5, rel=1e-7)
    assert result.fields()["J"] == approx(1.5 * across**2, rel=1e-6)


@pytest.mark.parametrize("element", PLANE)
@pytest.mark.parametrize("medium", ["Between", "Regions"])
def test_contact_patch_reaches_the_axis(tmp_path, element, medium):
    case, _ = unlike_blocks(element, gap=1e-3)
    if medium == "Regions":
        case["Mesh"] = {"Extent": 1, "Cells": 4, **ELEMENTS[element][1],
                        "Layers": "lower: 1: 1, gap: 0.001: 1, upper: 1: 1"}
    case = changed(case, {
        "Geometry": "axisymmetric",
        "Third medium air": {"Between": "", medium: "all" if medium == "Between" else "gap",
                             "Conductivity": 0, "Conductivity model": "contact conductance",
                             "Conductance": 50},
        "Boundary bottom": {"Temperature": 0},
        "Boundary top": {"Pressure": 0.1, "Temperature": 1}})
    result = run(case, tmp_path)
    assert result["bottom.force_y"] == approx(0.1 * np.pi, rel=1e-3)
    assert result.surface()["contact_pressure"] == approx(0.1, rel=0.01)
    assert result["top.heat_flow"] == approx(np.pi / (2 * 0.997 / 100 + 1 / 50), rel=3e-3)


@pytest.mark.parametrize("boxes", [0, 1])
def test_hertz_sphere(tmp_path, boxes):
    modulus, force = E / (2 * (1 - NU**2)), 10
    reach = (3 * force * 5 / (4 * modulus)) ** (1 / 3)
    result = run({
        "Geometry": "axisymmetric",
        "Mesh": {"File": SOLIDS / "ball_on_block.geo", "Degree": 2, "Geometry parameters":
                 f"size = {reach / 16}, reach = {1.2 * reach}, boxes = {boxes}"},
        "Solid steel": {"Regions": "ball, block", "Youngs modulus": E, "Poisson ratio": NU},
        "Third medium air": {"Between": "all"},
        "Boundary floor": {"Faces": "y_min", "Displacement y": 0},
        "Boundary top": {"Faces": "y_max", "Coupled": "y", "Force y": -force}}, tmp_path)
    peak = 1.5 * force / (np.pi * reach**2)
    assert result["air.max_pressure"] == approx(peak, rel=0.01)
    surface = result.surface()
    inside = surface["points"][:, 0] < 0.8 * reach
    assert surface["contact_pressure"][inside] == approx(
        peak * np.sqrt(1 - (surface["points"][inside, 0] / reach) ** 2), abs=0.01 * peak)


def test_gas_between_spheres(tmp_path):
    result = run({
        "Geometry": "axisymmetric",
        "Mesh": {"File": SOLIDS / "shell.geo", "Degree": 2, "Geometry parameters": "second = 1"},
        "Solid steel": {"Regions": "shell, second"},
        "Third medium air": {"Between": "all", "Conductivity": 1},
        "Boundary hot": {"Regions": "shell", "Temperature": 100},
        "Boundary cold": {"Regions": "second", "Temperature": 0}}, tmp_path)
    assert result["hot.heat_flow"] == approx(200 * np.pi / (1 / 2 - 1 / 2.5), rel=2e-3)


def test_axisymmetric_contact_resumes_on_other_ranks(tmp_path):
    file = SOLIDS / "indentation.prm"
    coarse = ["Mesh/Geometry parameters=size = 0.5", "Mesh/Degree=1", "Mesh/Serendipity=false",
              "Boundary top/Displacement y=table(t, 0: 0, 1: -0.02, 2: 0)", "Loading/Steps=2",
              "Loading/History tolerance=0"]
    whole = run(file, tmp_path / "whole", coarse)
    run(file, tmp_path, [*coarse, "Loading/End time=1", "Loading/Steps=1"], ranks=2)
    resumed = run(file, tmp_path, coarse, ranks=3, options=["--resume"])
    assert whole["dent.history.plastic_strain"] > 0.005
    assert resumed["dent.u_y"] == approx(whole["dent.u_y"], rel=1e-4)


def test_plane_stress_on_two_ranks(tmp_path):
    case = changed(block("Q1", "plane stress", Model="J2 plasticity"), {
        "Solid a": {"Yield stress": "200 + 2000 * ep"},
        "Boundary floor": {"Displacement x": 0},
        "Boundary lid": {"Faces": "y_max", "Displacement x": 0.01}})
    assert_same_results(run(case, tmp_path / "one"), run(case, tmp_path / "two", ranks=2))


@pytest.mark.parametrize("changes, words", [
    ({"Mesh": {"File": CASES / "between" / "shaft.geo", "Extent": None, "Cells": None,
               "Layers": None}}, "x is the radius"),
    ({"Dimension": 3, "Mesh": {"Extent": "1, 1", "Cells": "1, 1"}}, "is for 2D meshes"),
    ({"Periodic": {"Faces": "y_min: y_max"}}, "'Coupled = y'"),
    ({"Boundary floor": None}, "rigid body: translation in y.")])
def test_refusals(tmp_path, changes, words):
    assert words in run(changed(block("Q1", "axisymmetric"), changes), tmp_path, status=2).message
