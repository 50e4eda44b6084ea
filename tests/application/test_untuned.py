"""Right answers with nothing tuned: the medium must not show in the result."""
import subprocess

import numpy as np
import pytest
from pytest import approx

from support import (CASES, assert_rows, changed, column_case, confined_stress, expected_rows,
                     moduli, run)

EVERYDAY, UNTUNED = CASES / "everyday", CASES / "untuned"
EXPECTED = {**expected_rows(EVERYDAY), **expected_rows(UNTUNED)}


@pytest.mark.parametrize("case, ranks", [(case, 1) for case in EXPECTED] + [
    pytest.param(case, 2, marks=[pytest.mark.long] * (case.stem in ("roller", "bending")))
    for case in expected_rows(EVERYDAY)], ids=lambda value: getattr(value, "stem", value))
def test_default_settings(tmp_path, case, ranks):
    assert_rows(EXPECTED[case], run(case, tmp_path, ranks=ranks))


@pytest.mark.parametrize("name, settings", [
    ("steel_stack", ["Mesh/Extent=0.01",
                     "Mesh/Layers=lower: 0.01: 10, gap: 5e-5: 1, upper: 0.01: 10",
                     "Boundary top/Displacement y=if(t <= 1, -6e-5*t, -6e-5 + 5.06e-3*(t - 1))"]),
    ("leaves", ["Mesh/Extent=0.1", "Mesh/Layers=lower: 1e-3: 2, gap: 1e-3: 1, upper: 1e-3: 2",
                "Boundary tip/Point=0.1, 3e-3", "Boundary tip/Displacement y=-3e-3 * t",
                "Probe low/Point=0.1, 0"])])
def test_metres_and_pascals(tmp_path, name, settings):
    case = EVERYDAY / f"{name}.prm"
    result = run(case, tmp_path, [*settings, "Solid steel/Youngs modulus=2.1e11"])
    assert_rows(EXPECTED[case], result, {"f": 1e3, "u": 1e-3})


@pytest.mark.parametrize("name, order, settings", [
    ("bending", 2, ["Solid steel/Youngs modulus=2.1e11",
                    "Boundary ram/Displacement y=-1.2e-3 * t"]),
    ("roller", 1, ["Solid steel/Youngs modulus=2.1e11", "Boundary top/Pressure=15e6 * t"]),
    ("pin_in_eye", 1, ["Solid steel/Youngs modulus=2.1e11", "Solid aluminium/Youngs modulus=7e10",
                       "Solid steel/Body force=500e9 / (pi / 2 * 9.98^2) * t, 0"]),
    ("warm_shaft", 1, ["Solid steel/Youngs modulus=2.1e11", "Solid aluminium/Youngs modulus=7e10",
                       "Boundary oven/Where=x^2 + y^2 > 0.0399^2"]),
    ("thermostat", 2, ["Solid a/Youngs modulus=2e11", "Solid b/Youngs modulus=2e11",
                       "Probe tip/Point=0.1, 5e-4"])])
def test_drawn_parts_in_metres_and_pascals(tmp_path, name, order, settings):
    mesh = tmp_path / "metres.msh"
    subprocess.run(["gmsh", "-2", "-order", str(order), "-string", "Mesh.ScalingFactor = 1e-3;",
                    EVERYDAY / f"{name}.geo", "-o", mesh], check=True, capture_output=True)
    case = EVERYDAY / f"{name}.prm"
    result = run(case, tmp_path, [*settings, f"Mesh/File={mesh}"])
    assert_rows(EXPECTED[case], result, {"f": 1e3, "u": 1e-3, "m": 1e6})


# The stack's force has a roundoff of a few times 1e-16 E u, which is 3e-9 at its own pull of 5.
SHORT_PULL = "Boundary top/Displacement y=table(t, 0: 0, 1: -0.06, 2: 0.2)"


@pytest.mark.parametrize("name, loads, pause, roundoff", [
    ("steel_stack", [], 0.75, 1e-8), ("steel_stack", [SHORT_PULL], 0.75, 1e-9),
    ("leaves", [], 0.5, 1e-9)])
def test_a_resumed_run_chooses_the_same_moduli(tmp_path, name, loads, pause, roundoff):
    case, first_part = EVERYDAY / f"{name}.prm", [f"Loading/End time={pause}", "Loading/Steps=3"]
    whole = run(case, tmp_path / "whole", loads)
    run(case, tmp_path / "broken", loads + first_part)
    resumed = run(case, tmp_path / "broken", loads, ranks=2, options=["--resume"])
    assert "Resuming" in resumed.stdout
    assert_rows(EXPECTED[case], resumed)
    for column in "air.stiffness", "air.gradient_modulus":
        assert resumed.column(column) == approx(whole.column(column), rel=1e-5, abs=0)
    force = EXPECTED[case][-1]["column"]
    assert resumed.column(force) == approx(whole.column(force), rel=1e-5, abs=roundoff)


def confined_steel(travel, **medium):
    """Two blocks of height 10 between smooth walls, 0.05 apart."""
    case, _ = column_case("Q1", "block: 10: 2, gap: 0.05: 1, block: 10: 2")
    return changed(case, {
        "Solid rubber": {"Bulk modulus": 70000, "Shear modulus": 105000},
        "Third medium air": {"Stiffness": None, "Coupling modulus": None, "Gradient modulus": None},
        "Boundary top": {"Displacement y": travel}, **medium})


def steel_stress(shortening):
    return confined_stress(1 - shortening / 20, 70000, 105000)


@pytest.mark.parametrize("tolerance", [1e-1, 1e-2, 1e-3, 1e-5])
def test_the_error_meets_the_tolerance_and_no_more(tmp_path, tolerance):
    result = run(confined_steel("-0.06 * t"), tmp_path, [f"Solver/Contact tolerance={tolerance}"])
    error = result["top.force_y"] / steel_stress(0.01) - 1
    assert tolerance / 10 < error < tolerance
    assert error / 2 < result["air.error"] < 2 * error


@pytest.mark.parametrize("tolerance", [0.1, 0.01, 1e-4])
def test_slender_parts_meet_any_tolerance(tmp_path, tolerance):
    """Beam theory itself is good to 0.15% here."""
    result = run(EVERYDAY / "leaves.prm", tmp_path, [f"Solver/Contact tolerance={tolerance}"])
    assert result.column("tip.force_y")[[0, 5]] == approx([-0.02625, -0.2625],
                                                          rel=tolerance + 1.5e-3)


@pytest.mark.parametrize("stiffness, is_warned_of", [(0.63, True), (6.3e-5, False)])
def test_set_moduli_stay_and_get_an_estimate(tmp_path, stiffness, is_warned_of):
    result = run(confined_steel("-0.06 * t"), tmp_path, moduli(stiffness, 3, 0.02))
    assert [result[f"air.{name}"] for name in ("stiffness", "coupling_modulus", "gradient_modulus")
            ] == [stiffness, 3, 0.02]
    error = result["top.force_y"] / steel_stress(0.01) - 1
    assert error / 2 < result["air.error"] < 2 * error
    assert ("Warning" in result.stdout) == is_warned_of
    assert ("keeps a closed gap too wide" in result.stdout) == is_warned_of
    assert ("Leave out its Stiffness" in result.stdout) == is_warned_of


def test_a_medium_too_stiff_to_feel_its_moduli_is_still_seen(tmp_path):
    result = run(EVERYDAY / "leaves.prm", tmp_path, moduli(0.63, 420, 2.1))
    error = result["low.u_y"] / -2 - 1
    assert error > 0.4 and error / 3 < result["air.error"] < 3 * error
    assert "force across an open gap" in result.stdout


def test_only_the_moduli_left_out_are_lowered(tmp_path):
    case = EVERYDAY / "pin_in_eye.prm"
    result = run(case, tmp_path, ["Third medium air/Stiffness=1e-5"])
    assert_rows(EXPECTED[case], result)
    assert result["air.stiffness"] == 1e-5


def test_a_periodic_load_is_right_however_long_it_runs(tmp_path):
    result = run(confined_steel("-0.06 * sin(2 * pi * t)", Loading={"End time": 8, "Steps": 32}),
                 tmp_path)
    assert result.column("top.force_y")[::4] == approx(steel_stress(0.01), rel=1e-3)
    assert result.column("air.stiffness")[::4].min() > 1e-6


def test_a_state_that_only_just_touches(tmp_path):
    result = run(confined_steel("-0.1 * t", Loading={"Steps": 2}), tmp_path)
    assert result.column("top.force_y") == approx([0, steel_stress(0.05)],
                                                  abs=-1e-3 * steel_stress(0.05))


def test_a_buckling_solid_leaves_the_regularization_alone(tmp_path):
    result = run({
        "Mesh": {"Extent": 40, "Cells": 40, "Layers": "gap: 30: 2, strut: 1: 2", "Degree": 2},
        "Solid steel": {"Regions": "strut", "Youngs modulus": 2e5, "Poisson ratio": 0,
                        "Body force": "0, 1e-3"},
        "Third medium air": {"Regions": "gap"},
        "Boundary floor": {"Faces": "y_min", "Displacement x": 0, "Displacement y": 0},
        "Boundary foot": {"Faces": "x_min", "Where": "y > 30", "Displacement x": 0,
                          "Displacement y": 0},
        "Boundary head": {"Faces": "x_max", "Where": "y > 30", "Displacement x": "-0.3 * t",
                          "Displacement y": 0}}, tmp_path)
    euler = 4 * np.pi**2 * 2e5 / 12 / 40**2
    assert result["foot.force_x"] == approx(euler, rel=0.01)
    assert "buckles" not in result.stdout and result["air.gradient_modulus"] <= 2e-5 * 2e5
