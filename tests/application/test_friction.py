"""Coulomb friction and its heat."""
import re
import subprocess

import meshio
import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from support import CASES, ELEMENTS, EXAMPLES, ROOT, changed, listed, run

FRICTION = CASES / "friction"
OPEN, STUCK, SLIDING = range(3)
MEDIA = ["Between", "one layer"]


def stack(element, medium, cells=8):
    """A flat block on a slab that is held at its bottom, both 2 wide."""
    dimension, mesh = ELEMENTS[element]
    up = "xyz"[dimension - 1]
    gap = {"Between": "0: 0", "one layer": "0.02: 1", "three layers": "0.02: 3"}[medium]
    return {
        "Dimension": dimension,
        "Mesh": {"Extent": listed([2] * (dimension - 1)), **mesh,
                 "Cells": listed([cells] * (dimension - 1)),
                 "Layers": f"lower: 0.5: 2, gap: {gap}, upper: 0.25: 1"},
        **{f"Solid {name}": {"Regions": name, "Youngs modulus": 1000, "Poisson ratio": 0.3}
           for name in ("lower", "upper")},
        "Third medium air": {"Friction coefficient": 0.3,
                             **({"Between": "all"} if medium == "Between" else {"Regions": "gap"})},
        "Boundary floor": {"Faces": f"{up}_min",
                           **{f"Displacement {axis}": 0 for axis in "xyz"[:dimension]}},
        "Probe block": {"Point": listed([1] * (dimension - 1) + [0.7])}}


def dragged(element, medium, path="table(t, 1: 0, 2: 0.02, 3: -0.02)", end=3):
    return changed(stack(element, medium), {
        "Boundary top": {"Faces": "y_max", "Coupled": "y", "Force y": "-2 * min(t, 1)",
                         "Displacement x": path},
        "Loading": {"End time": end, "Steps": end}})


def on_slope(medium, tangent, steps):
    return changed(stack("Q1", medium), {
        "Solid upper": {"Body force": f"{tangent} * min(t, 1), -min(t, 1)"},
        "Loading": {"End time": steps, "Steps": steps}})


@pytest.mark.parametrize("medium", MEDIA)
def test_a_block_holds_just_under_the_friction_angle(tmp_path, medium):
    result = run(on_slope(medium, 0.299, 100), tmp_path)
    moved = result.column("block.u_x")
    assert moved[-1] < 1e-3 and np.ptp(moved[2:]) < 1e-6 * moved[-1]
    assert np.diff(result.column("air.stiffness")).max() <= 0
    assert result["floor.force_x"] == approx(-0.299 * 0.5, rel=1e-6)
    assert STUCK in result.surface()["contact_status"]


def test_a_medium_that_stiffens_again_cuts_no_substep(tmp_path):
    """The moduli fall far for a block that only just holds, and rise as it is pressed on."""
    result = run(changed(on_slope("one layer", 0.299, 6), {
        "Solid upper": {"Body force": "0.299 * min(t, 1), -min(t, 1 + 0.001 * t)"}}), tmp_path)
    stiffness = result.column("air.stiffness")
    assert stiffness[-1] > 100 * stiffness[0]
    assert int(re.search(r"(\d+) substeps", result.stdout)[1]) <= 7  # the steps, and one kink


@pytest.mark.parametrize("medium", MEDIA)
def test_a_block_just_over_it_is_no_result(tmp_path, medium):
    result = run(on_slope(medium, 0.303, 1), tmp_path, status=1)
    assert not (result.folder / "solution.pvd").exists() or not result.series()


@pytest.mark.parametrize("element, medium, ranks", [
    ("Q1", "Between", 1), ("T2", "Between", 2), ("Q8", "Between", 1), ("Q1", "one layer", 2),
    ("T1", "one layer", 1), ("Q2", "one layer", 1),
    pytest.param("Q1", "three layers", 1, marks=pytest.mark.long)])
def test_a_block_is_dragged_to_and_fro(tmp_path, element, medium, ranks):
    result = run(dragged(element, medium), tmp_path, ranks=ranks)
    for column in "top.force_x", "air.friction_force":
        assert abs(result.column(column)[1:]) == approx(0.6, rel=0.005)
    assert result["top.force_x"] < 0 and result["air.contact_force"] == approx(2, rel=0.005)
    assert result["air.contact_area"] == approx(2, rel=0.07)

    # The parts take up about 7e-4 of each stroke elastically.
    assert result["air.friction_work"] == approx(0.6 * (0.06 - 3 * 7e-4), rel=0.01)
    surface = result.surface()
    middle = abs(surface["points"][:, 0] - 1) < 0.6
    assert set(surface["contact_status"][middle]) == {SLIDING}
    assert surface["slip"][middle] == approx(0.058, rel=0.02)
    assert abs(surface["shear_traction"][middle, 0]) == approx(
        0.3 * surface["contact_pressure"][middle], rel=0.01)


@pytest.mark.parametrize("medium", MEDIA)
def test_a_short_reversal_is_elastic(tmp_path, medium):
    case = dragged("Q1", medium, "table(t, 1: 0, 2: 0.01, 3: 0.0099, 4: 0.01)", 4)
    forces = run(case, tmp_path).column("top.force_x")
    glued = changed(dragged("Q1", medium, "1e-4 * max(t - 1, 0)", 2),
                    {"Third medium air": {"Friction coefficient": 5}})
    elastic = run(glued, tmp_path / "glued")["top.force_x"]
    assert forces[1] - forces[2] == approx(elastic, rel=0.03)
    assert forces[3] == approx(0.6, rel=0.005)


@pytest.mark.parametrize("heading, turn, ranks", [(0, 0, 1), (0.6, 0, 2), (2.5, 1.1, 1)])
def test_any_direction_in_any_frame(tmp_path, heading, turn, ranks):
    frame = Rotation.from_rotvec(turn * np.array([1, 2, 3]) / np.sqrt(14)).as_matrix()
    along, up = frame @ [np.cos(heading), np.sin(heading), 0], frame[:, 2]
    moves = [f"Boundary top/Displacement {axis}={-0.002 * up[i]} * min(t, 1) + "
             f"{0.05 * along[i]} * max(t - 1, 0)" for i, axis in enumerate("xyz")]
    subprocess.run(["gmsh", "-3", FRICTION / "pad.geo", "-o", tmp_path / "pad.msh"], check=True)
    mesh = meshio.read(tmp_path / "pad.msh")
    mesh.points = mesh.points @ frame.T
    meshio.write(tmp_path / "pad.msh", mesh, "gmsh22", binary=False)
    result = run(FRICTION / "pad.prm", tmp_path, [
        *moves, f"Mesh/File={tmp_path / 'pad.msh'}", "Mesh/Geometry parameters=",
        "Loading/End time=2", "Loading/Steps=2"], ranks=ranks)
    force = np.array([result[f"top.force_{axis}"] for axis in "xyz"])
    assert force == approx((force @ up) * (up - 0.3 * along), abs=0.005 * 0.3 * abs(force @ up))


def test_a_turning_model_keeps_its_traction(tmp_path):
    """It is pressed and sheared, and then turns by a right angle as a whole."""
    angle = "pi / 2 * max(t - 2, 0)"

    def turned(x, y):
        return {"Displacement x": f"({x}) * cos({angle}) - ({y}) * sin({angle}) - x",
                "Displacement y": f"({x}) * sin({angle}) + ({y}) * cos({angle}) - y"}
    result = run(changed(stack("Q1", "Between"), {
        "Boundary floor": turned("x", "y"), "Loading": {"End time": 3, "Steps": 3},
        "Boundary top": {"Faces": "y_max", **turned("x + table(t, 1: 0, 2: 0.001)",
                                                    "y - 0.002 * min(t, 1)")}}), tmp_path)
    before, after = result.rows[1:]
    assert before["top.force_x"] > -0.1 * before["top.force_y"]
    assert [after["top.force_y"], -after["top.force_x"]] == approx(
        [before["top.force_x"], before["top.force_y"]], rel=0.005)


@pytest.mark.parametrize("medium", MEDIA)
def test_a_disc_spreads_on_its_seat(tmp_path, medium):
    case = changed(stack("Q1", medium), {
        "Geometry": "axisymmetric", "Boundary floor": {"Displacement x": None},
        "Boundary top": {"Faces": "y_max", "Pressure": "min(t, 1)",
                         "Displacement x": "0.01 * x * max(t - 1, 0)"},
        "Loading": {"End time": 2, "Steps": 2}})
    result = run(case, tmp_path)
    assert result["air.friction_force"] == approx(0.3 * result["air.contact_force"], rel=0.01)
    assert result["air.contact_force"] == approx(np.pi * 2.02**2, rel=0.005)


def test_the_coefficient_follows_pressure_and_temperature(tmp_path):
    case = changed(dragged("Q1", "Between", end=2), {
        "Third medium air": {"Friction coefficient": "1e-3 * theta / max(p, 0.2)"},
        "Boundary warm": {"Regions": "lower, upper", "Temperature": 150}})
    assert run(case, tmp_path)["top.force_x"] == approx(0.15 * 1.98, rel=0.01)


@pytest.mark.parametrize("formula, status, words", [
    (-0.1, 2, "must be 0 or more"), ("0.3 - p", 1, "the friction coefficient is -")])
def test_a_negative_coefficient(tmp_path, formula, status, words):
    case = changed(dragged("Q1", "Between"),
                   {"Third medium air": {"Friction coefficient": formula}})
    assert words in run(case, tmp_path, status=status).message


@pytest.mark.parametrize("scale, reach", [(2, 0.4), pytest.param(10, 1, marks=pytest.mark.long)])
def test_cattaneo_and_mindlin(tmp_path, scale, reach):
    """Their theory is linear. At the file's own strain of 5%, the traction is 3% off it."""
    surface = run(FRICTION / "cylinders.prm", tmp_path, [
        f"Mesh/Geometry parameters=radius = {8 * scale}",
        f"Solid both/Youngs modulus={200 * scale}"]).surface()
    lower = surface["shear_traction"][:, 0] > 0
    x = surface["points"][lower, 0]
    stuck = surface["contact_status"][lower] == STUCK
    cell = 0.0135
    assert (np.ptp(x[stuck]) + cell) / 2 == approx(0.4965, rel=0.03)
    b, c, peak = 0.68078, 0.4965, 0.2 * 9.3514
    traction = peak / b * np.sqrt(np.maximum(0, [b * b - x * x, c * c - x * x])).T @ [1, -1]
    smooth = (abs(abs(x) - c) > 2 * cell) & (abs(abs(x) - b) > 2 * cell)
    errors = abs(surface["shear_traction"][lower, 0] - traction) / traction.max()
    assert errors[smooth & (abs(x) < reach)].max() < 0.03 and errors[smooth].max() < 0.075


@pytest.mark.parametrize("conductance, warming", [
    (0, [1.235, 0.309]), pytest.param(1e4, [0.494, 0.494], marks=pytest.mark.long)])
def test_both_limits_of_frictional_heating(tmp_path, conductance, warming):
    result = run(FRICTION / "rubbing.prm", tmp_path,
                 [f"Third medium air/Conductance={conductance}", "Loading/Time tolerance=1e-3"])
    assert [result["slider.temperature"], result["fixed.temperature"]] == approx(warming, rel=0.005)
    assert result["air.friction_work"] == approx(9.375, rel=0.002)


def rubbed(medium):
    solid = {"Conductivity": 1, "Density": 1, "Heat capacity": 2}
    return changed(dragged("Q1", medium), {
        "Solid lower": solid, "Solid upper": {**solid, "Frictional heat weight": 3},
        "Third medium air": {"Conductivity": 0, "Conductivity model": "contact conductance",
                             "Conductance": 0, "Frictional heat": 0.8},
        "Loading": {"Time tolerance": 1e-2},
        **{f"Postprocessor {name}": {"Model": "statistics", "Domain": name}
           for name in ("lower", "upper")}})


@pytest.mark.parametrize("medium, ranks", [("Between", 2), ("three layers", 2)])
def test_work_and_heat_balance_across_a_restart(tmp_path, medium, ranks):
    whole = run(rubbed(medium), tmp_path / "whole")
    run(rubbed(medium), tmp_path, ["Loading/End time=2", "Loading/Steps=2"], ranks=ranks)
    resumed = run(rubbed(medium), tmp_path, options=["--resume"])
    for result in whole, resumed:
        stored = [2 * result["lower.mean_temperature"], result["upper.mean_temperature"]]
        assert stored == approx(0.8 * result["air.friction_work"] * np.array([0.25, 0.75]),
                                rel=1e-4)
    assert resumed["air.friction_work"] == approx(whole["air.friction_work"], rel=1e-3)
    assert resumed.surface()["slip"].max() == approx(whole.surface()["slip"].max(), rel=1e-3)


@pytest.mark.parametrize("medium", MEDIA)
def test_a_stuck_state_survives_a_restart(tmp_path, medium):
    case = dragged("Q1", medium, "table(t, 1: 0, 2: 0.01, 3: 0.0098)", 4)
    run(case, tmp_path, ["Loading/End time=3", "Loading/Steps=3"], ranks=2)
    forces = run(case, tmp_path, ranks=3, options=["--resume"]).column("top.force_x")
    assert 0.2 < forces[2] < 0.5 and forces[3] == approx(forces[2], rel=1e-3)


def test_an_oblique_landing_needs_no_small_steps(tmp_path):
    """Only the last hundredth of the way is in contact, and that sticks."""
    case = changed(stack("Q1", "Between"), {
        "Mesh": {"Layers": "lower: 0.5: 2, gap: 0.1: 0, upper: 0.25: 1"},
        "Boundary top": {"Faces": "y_max", "Displacement x": "0.2 * 0.101 * t",
                         "Displacement y": "-0.101 * t"}})
    in_one = run(case, tmp_path / "one")

    # The same way, with a state where the faces meet. The overhang takes 7% off the force.
    by_landing = run(changed(case, {
        "Boundary top": {"Displacement x": "table(t, 0: 0, 1: 0.02, 2: 0.0202)",
                         "Displacement y": "table(t, 0: 0, 1: -0.1, 2: -0.101)"},
        "Loading": {"End time": 2, "Steps": 2}}), tmp_path / "two")
    assert in_one["top.force_x"] == approx(by_landing["top.force_x"], rel=0.03)


@pytest.mark.long
def test_shallow_ironing(tmp_path):
    halfway = run(FRICTION / "shallow_ironing.prm", tmp_path).rows[2]
    assert 337 < -halfway["top.force_y"] < 421
    assert 0.30 < -halfway["top.force_x"] / halfway["top.force_y"] < 0.53


@pytest.mark.long
def test_brake(tmp_path):
    result = run(EXAMPLES / "brake.prm", tmp_path, ranks=2)
    work = 0.4 * 4 * np.pi / 6 * (112**3 - 82**3) / 3 * 70 * 0.02
    assert result["air.friction_work"] == approx(work, rel=0.02)
    assert "Warning" not in result.stdout


def test_friction_is_drawn(tmp_path):
    result = run(dragged("Q1", "Between"), tmp_path)
    subprocess.run([ROOT / "contrib" / "tertium-plot", result.folder, "--draw", "contact,friction"],
                   check=True)
    assert {file.stem for file in (result.folder / "plots").iterdir()} == {
        "contact", "shear_traction", "slip", "contact_status"}


def test_a_pad_agrees_with_calculix(tmp_path):
    """The figures are from tests/reference/calculix_friction.py."""
    result = run(FRICTION / "pad.prm", tmp_path, ranks=2)
    forces = np.array([result.column(f"top.force_{axis}") for axis in "xyz"]).T
    assert forces == approx(np.array([[0, 0, -4.5976], [0.76577, 0, -4.5817], [1.28246, 0, -4.4945],
                                      [1.11960, 0.69354, -4.4706]]), rel=0.02, abs=1e-6)
