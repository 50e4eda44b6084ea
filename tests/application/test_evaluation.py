"""Principal values, peaks and curves as numbers, against closed forms."""
import math

import meshio
import numpy as np
import pytest
from pytest import approx

from assembly_support import E, axes_of, blocks, clamped
from plot_support import plot, read_columns
from support import CASES, EXAMPLES, changed, run


@pytest.fixture(scope="module")
def hertz(tmp_path_factory):
    return run(EXAMPLES / "hertz_cylinder.prm", tmp_path_factory.mktemp("hertz")).folder


def test_principal_values_of_a_large_simple_shear(tmp_path):
    shear, modulus = 1.5, 10
    result = run({"Mesh": {"Extent": 1, "Cells": 2, "Layers": "block: 1: 2"},
                  "Solid rubber": {"Regions": "block", "Model": "compressible neo-Hookean",
                                   "Bulk modulus": 20, "Shear modulus": modulus},
                  "Boundary all": {"Regions": "block", "Displacement x": f"{shear} * y",
                                   "Displacement y": 0}}, tmp_path)
    strain = math.asinh(shear / 2)
    strains = np.array([strain, 0, -strain])
    angle = math.atan2(2, shear)
    tensor = strain * np.array([math.cos(angle), math.sin(angle), 0, math.sin(angle),
                                -math.cos(angle), 0, 0, 0, 0])
    plot(result.folder, "--draw=averaged")
    averaged = meshio.read(result.folder / "plots" / "averaged.vtu")
    assert len(averaged.points) == 9
    for fields in result.fields(), averaged.point_data:
        assert np.abs(fields["principal_strains"] - strains).max() < 1e-6
        assert np.abs(fields["principal_stresses"] - modulus * np.expm1(2 * strains)).max() < 1e-4
        assert np.abs(fields["log_strain"].reshape(-1, 9) - tensor).max() < 1e-6


def test_averages_keep_the_jump_between_materials(tmp_path):
    result = run({"Mesh": {"Extent": 1, "Cells": 2, "Layers": "=soft: 1: 2, hard: 1: 2"},
                  "Solid a": {"Regions": "=soft", "Youngs modulus": E, "Poisson ratio": 0},
                  "Solid b": {"Regions": "hard", "Youngs modulus": 3 * E, "Poisson ratio": 0},
                  "Boundary ends": {"Faces": "x_min, x_max", "Displacement x": f"x / {E}",
                                    "Displacement y": 0}}, tmp_path)
    plot(result.folder, "--draw=peaks", "--line=0.5,0:0.5,2", "--csv",
         "--fields=principal_stress_1,strain_xx")
    line = read_columns(result.folder / "plots" / "profile.csv")
    assert line["y"] == approx([0, 0.5, 1, 1, 1.5, 2], abs=1e-4)
    assert line["principal_stress_1"] == approx([1, 1, 1, 3, 3, 3], rel=1e-4)
    assert line["strain_xx"] == approx(1 / E, rel=1e-4)
    peaks = read_columns(result.folder / "plots" / "peaks.csv")
    assert list(peaks["part"][:2]) == ["'=soft", "hard"]
    assert peaks["value"][:2] == approx([1, 3], rel=1e-4)


def test_the_arc_has_hertz_ellipse(hertz):
    plot(hertz, "--draw=arc", "--part=block", "--csv", "--fields=contact_pressure,stress_yy")
    arc = read_columns(hertz / "plots" / "arc.csv")
    assert set(arc["part"]) == {"block"} and set(arc["arc"]) == {1}
    assert arc["length"] == approx(arc["x"], rel=0.03)
    inner = arc["length"] < 5
    ellipse = 3585.4 * np.sqrt(1 - (arc["length"][inner] / 6.2146) ** 2)
    assert arc["contact_pressure"][inner] == approx(ellipse, rel=0.03)
    assert -arc["stress_yy"][inner] == approx(ellipse, rel=0.05)


def test_the_stress_peaks_below_the_surface(hertz):
    """In plane strain with a Poisson ratio near 0.3, at 0.56 p and 0.7 half-widths down."""
    assert "von Mises stress in block" in plot(hertz, "--draw=peaks", "--part=block")
    peaks = read_columns(hertz / "plots" / "peaks.csv")
    (row,) = np.flatnonzero(peaks["field"] == "von_mises")
    assert peaks["value"][row] == approx(0.56 * 3585.4, rel=0.06)
    assert [peaks["x"][row], peaks["y"][row]] == approx([0, -0.7 * 6.2146], abs=0.5)


def test_an_arc_may_close_to_a_ring(tmp_path):
    held = {"Displacement x": 0, "Displacement y": 0}
    folder = run({
        "Mesh": {"File": CASES / "between" / "shaft.geo"}, "Third medium oil": {"Between": "all"},
        "Solid steel": {"Regions": "shaft, bush", "Youngs modulus": E, "Poisson ratio": 0.3},
        "Boundary both": {"Where": "x^2 + y^2 < 26 | x^2 + y^2 > 250", **held}}, tmp_path).folder
    plot(folder, "--draw=arc", "--csv")
    arcs = read_columns(folder / "plots" / "arc.csv")
    assert set(arcs["arc"]) == {1, 2}
    assert arcs["length"].max() == approx(2 * math.pi * math.hypot(arcs["x"][0], arcs["y"][0]),
                                          rel=0.01)


@pytest.mark.parametrize("element", ["H1", "Tet2"])
def test_a_plane_cuts_one_side_of_a_contact(tmp_path, element):
    case = blocks(tmp_path, element, {"lower": ((0, 0), (1, 0.5), 0.3),
                                      "upper": ((0, 0.5), (1, 0.5), 0.4)})
    case = changed(case, {"Third medium air": {"Between": "all"},
                          "Boundary floor": clamped(case, "lower_bottom"),
                          "Boundary top": clamped(case, "upper_top", **{"Displacement z": -1e-4})})
    folder = run(case, tmp_path).folder
    for plane, length in ("0,0,0:1,-1,0", math.sqrt(2)), ("0,0,0:0,1,0", 1), ("0,1,0:0,1,0", 1):
        plot(folder, "--plane", plane, "--part=upper", "--contact=air", "--csv",
             "--fields=contact_pressure,principal_stress_3")
        arc = read_columns(folder / "plots" / "arc.csv")
        assert set(arc["part"]) == {"upper"} and arc["length"].max() == approx(length, rel=1e-4)
        assert arc["contact_pressure"] == approx(1e-4 * E, rel=2e-3)
        assert arc["principal_stress_3"] == approx(-1e-4 * E, rel=2e-3)
    assert "needs --plane" in plot(folder, "--draw=arc", status=2)
    assert "No contact is closed" in plot(folder, "--plane=0,5,0:0,1,0", status=2)


@pytest.mark.parametrize("element", ["Q1", "T2", "H1", "Tet2"])
def test_each_contact_of_a_stack_has_its_area_and_its_peak(tmp_path, element):
    """The faces of the middle part reach beyond both others, and end within no cell of theirs."""
    case = blocks(tmp_path, element, {"foot": ((0, 0), (1, 0.4), 0.3),
                                      "plate": ((-0.37, 0.4), (1.6, 0.4), 0.35),
                                      "punch": ((0.2, 0.8), (0.5, 0.4), 0.2)})
    dimension = case["Dimension"]
    result = run(changed(case, {
        "Third medium air": {"Between": "all", "Friction coefficient": 0.3},
        "Boundary floor": clamped(case, "foot_bottom"),
        "Boundary top": clamped(case, "punch_top", **{f"Displacement {axes_of(case)[-1]}": -1e-4})
    }), tmp_path)
    areas = {row["other_part"]: row["area"] for row in result.contacts}
    assert areas["punch"] == approx(0.5 ** (dimension - 1), rel=0.03)

    plot(result.folder, "--draw=peaks", "--fields=contact_pressure", "--part=plate")
    peaks = read_columns(result.folder / "plots" / "peaks.csv")
    heights = dict(zip(peaks["other_part"], peaks[axes_of(case)[-1]]))
    assert [heights["foot"], heights["punch"]] == approx([0.4, 0.8])
    plane = ["--plane=0,0.45,0:0,1,0"] * (dimension == 3)
    plot(result.folder, "--draw=arc", "--csv", "--part=plate", "--facing=foot", *plane)
    assert read_columns(result.folder / "plots" / "arc.csv")[axes_of(case)[-1]] == approx(0.4)


@pytest.mark.parametrize("option, words", [
    ("--part=blok", "The run has: block"), ("--contact=oil", "The run has: air"),
    ("--plane=0,0,0:0,0,0", "invalid plane"), ("--plane=0,0,0:0,0,1", "only there"),
    ("--csv", "needs --line")])
def test_bad_options(hertz, option, words):
    assert words in plot(hertz, option, status=2)
