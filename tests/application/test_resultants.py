"""Forces that are spread over faces, the moments of boundaries, and the stress at probes."""
import pytest
from pytest import approx

from support import ELEMENTS, changed, run

STEEL = {"Regions": "bar", "Youngs modulus": 1e8, "Poisson ratio": 0}


def bar(element, **sections):
    """It is 2 wide and deep, and 3 long from its clamp along the last axis."""
    dimension, keys = ELEMENTS[element]
    axes = "xyz"[:dimension]
    return {"Dimension": dimension,
            "Mesh": {"Extent": ", ".join(["2"] * (dimension - 1)),
                     "Cells": ", ".join(["3"] * (dimension - 1)), "Layers": "bar: 3: 3", **keys},
            "Solid steel": STEEL,
            "Boundary clamp": {"Faces": f"{axes[-1]}_min",
                               **{f"Displacement {axis}": 0 for axis in axes}},
            **sections}


@pytest.mark.parametrize("element, ranks", [("Q1", 1), ("T2", 2), ("H20", 2), ("Tet1", 1)])
def test_a_force_on_faces_strains_a_bar_evenly(tmp_path, element, ranks):
    dimension = ELEMENTS[element][0]
    up = "xyz"[dimension - 1]
    result = run(bar(element, **{
        "Boundary end": {"Faces": f"{up}_max", f"Force {up}": 12},
        "Probe corner": {"Point": ", ".join(["0.1"] * (dimension - 1) + ["2.9"])}}),
        tmp_path, ranks=ranks)
    stress = 12 / 2 ** (dimension - 1)
    assert result[f"end.force_{up}"] == approx(12, rel=1e-12)
    assert result[f"corner.stress_{up}{up}"] == approx(stress, rel=1e-5)
    assert result["corner.von_mises"] == approx(stress, rel=1e-5)
    assert abs(result["corner.stress_xx"]) + abs(result["corner.stress_xy"]) < 1e-5 * stress


def test_a_force_on_a_ring_goes_with_its_area(tmp_path):
    result = run(bar("Q2", **{"Geometry": "axisymmetric",
                              "Boundary end": {"Faces": "y_max", "Force y": 12},
                              "Probe axis": {"Point": "0.1, 2.9"}}), tmp_path)
    assert result["axis.stress_yy"] == approx(12 / (4 * 3.14159265), rel=1e-5)
    assert "end.moment_z" not in result.rows[0]


@pytest.mark.parametrize("ranks", [1, 3])
def test_the_clamp_bears_the_moment_of_a_skew_force(tmp_path, ranks):
    """The force (1, 2, 3) acts at (1, 1, 3), and the clamp's pivot is (0, 1, 0)."""
    result = run(changed(bar("H1"), {
        "Boundary clamp": {"Pivot": "0, 1, 0"},
        "Boundary end": {"Faces": "z_max", "Force x": 1, "Force y": 2, "Force z": 3}}),
        tmp_path, ranks=ranks)
    assert [result[f"end.moment_{axis}"] for axis in "xyz"] == approx([-3, 0, 1], abs=1e-5)
    assert [result[f"clamp.moment_{axis}"] for axis in "xyz"] == approx([6, 0, -2], abs=1e-5)


def test_a_moment_is_taken_in_the_deformed_state(tmp_path):
    result = run(bar("Q2", **{"Boundary tip": {"Point": "2, 3", "Force x": 2e6},
                              "Probe tip": {"Point": "2, 3"}}), tmp_path)
    assert result["tip.u_y"] < -0.1
    assert result["clamp.moment_z"] == approx(2e6 * (3 + result["tip.u_y"]), rel=1e-6)


@pytest.mark.parametrize("guide, ranks", [({"Coupled": "y"}, 1), ({"Coupled": "y"}, 2),
                                          ({"Displacement normal": 0}, 2)])
def test_a_guide_bears_half_the_moment(tmp_path, guide, ranks):
    """An end that cannot turn bends the bar into an S, with the moment F L / 2 at each end."""
    result = run(changed(bar("Q2"), {
        "Boundary clamp": {"Pivot": "1, 0"},
        "Boundary guide": {"Faces": "y_max", "Pivot": "1, 3", "Coupled": "x", "Force x": 10},
        "Boundary upright": {"Faces": "y_max", "Pivot": "1, 3", **guide}}), tmp_path, ranks=ranks)
    assert [result[f"{name}.moment_z"] for name in ("clamp", "guide", "upright")] == approx(
        [15, 0, 15], abs=1e-4)


@pytest.mark.parametrize("temperature, strain", [(100, 0), (300, 280 * 4e-8 - 80 * 2e-8)])
def test_a_part_may_be_free_of_stress_at_another_temperature(tmp_path, temperature, strain):
    """The mean coefficient from 20 is 2e-8 at 100, and 4e-8 at 300."""
    result = run(changed(bar("Q1"), {
        "Solid steel": {"Thermal expansion": "1e-8 + 1e-10 * theta", "Reference temperature": 20,
                        "Stress-free temperature": 100},
        "Boundary sides": {"Faces": "x_min, x_max", "Displacement x": 0},
        "Boundary oven": {"Regions": "bar", "Temperature": temperature},
        "Probe end": {"Point": "1, 3"}}), tmp_path)
    assert result["end.u_y"] == approx(3 * strain, rel=1e-4, abs=1e-14)
    assert result["end.stress_xx"] == approx(-1e8 * strain, rel=1e-4, abs=1e-6)
