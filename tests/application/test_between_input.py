"""Bare parts: which of them a medium joins, its input, restarts and failures."""
import os
import subprocess

import numpy as np
import pytest
from pytest import approx

from between_support import BETWEEN, unlike_blocks
from support import changed, column_case, confined_stress, run

THREE = "a: 1: 2, gap: 0.1: 0, b: 1: 3, gap: 0: 0, c: 1: 2"


def stack(**media):
    case, _ = column_case("Q1", "block: 1: 1")
    return changed(case, {"Mesh": {"Layers": THREE}, "Solid rubber": {"Regions": "a, b, c"},
                          "Boundary top": {"Displacement y": "-0.4 * t"},
                          **{f"Third medium {name}": keys for name, keys in media.items()}})


def test_a_medium_that_names_its_regions_comes_before_one_for_all(tmp_path):
    result = run(stack(rest={"Between": "all"}, upper={"Between": "c, b"}), tmp_path)
    surface = result.surface()
    assert set(surface["points"][surface["third_medium"] == 2, 1].round(4)) == {np.float32(2.1)}
    assert [result["rest.max_pressure"], result["upper.max_pressure"]] == approx(
        [-confined_stress(0.9)] * 2, rel=2e-3)


def test_parts_that_no_medium_joins_are_named_and_do_not_pass_through_each_other(tmp_path):
    case = changed(stack(air={"Between": "b, c"}), {"Boundary b": {"Point": "0, 1.1",
                                                                   "Displacement y": "-0.3 * t"}})
    assert "'Between'" in run(case, tmp_path, status=1).message
    case = stack(air={"Between": "a, b"})
    assert "'b' and 'c' touch" in run(case, tmp_path, options=["--validate"]).stdout


def test_a_drawn_medium_and_a_meshed_one_work_together(tmp_path):
    case = stack(drawn={"Regions": "slot"}, meshed={"Between": "all"})
    result = run(case, tmp_path, [f"Mesh/Layers={THREE.replace('gap: 0.1: 0', 'slot: 0.1: 1')}",
                                  "Mesh/Refinements=1"], ranks=2)
    assert result["top.force_y"] == approx(confined_stress(0.9), rel=3e-3)


@pytest.mark.parametrize("element, settings", [
    ("H1", ["Solver/Linear solver=amg", "Mesh/Refinements=1"]), ("Q2", ["Mesh/Refinements=2"]),
    ("T1", ["Solver/Linear solver=monolithic"]), ("Q1", ["Third medium air/Stiffness=1e-7"])])
def test_a_platen_loaded_by_force(tmp_path, element, settings):
    case, up = unlike_blocks(element, 0.2)
    platen = {"Faces": None, "Regions": "upper", "Coupled": up, f"Force {up}": "-2 * t"}
    result = run(changed(case, {"Boundary top": platen}), tmp_path, settings, ranks=2)
    assert result.surface()["contact_pressure"] == approx(2, rel=0.01)
    assert result[f"bottom.force_{up}"] == approx(2, rel=1e-5)


@pytest.mark.parametrize("changes, key, words", [
    ({"Between": "a, d"}, "Between", ["'d'", "a", "b", "c"]),
    ({"Between": "all", "Regions": "a"}, "Regions", ["does not go with 'Between'"]),
    ({"Between": "all", "Cavity pressure": 1}, "Cavity pressure", ["drawn"]),
    ({"Conductivity": 1}, "subsection Third", ["'Between' is missing"])])
def test_bad_input(tmp_path, changes, key, words):
    message = run(stack(air=changes), tmp_path, status=2).message
    lines = (tmp_path / "case.prm").read_text().splitlines()
    line = max(number for number, text in enumerate(lines, 1) if key in text)
    assert f"case.prm:{line}:" in message and all(word in message for word in words), message


def test_keys_with_no_effect_get_a_notice(tmp_path):
    result = run(stack(air={"Between": "ALL", "Gradient modulus": 1}), tmp_path)
    assert "'Gradient modulus' has no effect" in result.stdout
    assert result["air.gradient_modulus"] == 0


def notices(result):
    return [line for line in result.stdout.splitlines() if line.startswith("Notice")]


def test_the_saved_parameters_give_the_same_notices(tmp_path):
    first = run(stack(air={"Between": "all", "Gradient modulus": 1}), tmp_path)
    again = run(first.folder / "parameters.prm", tmp_path / "again", options=["--validate"])
    assert "'Gradient modulus' has no effect" in notices(first)[0]
    assert [line.split(" at ")[0] for line in notices(again)] == [
        line.split(" at ")[0] for line in notices(first)]


@pytest.mark.parametrize("between", ["a, b", "all"])
def test_parts_that_share_nodes_are_said_to_be_glued(tmp_path, between):
    result = run({
        "Mesh": {"Extent": 1, "Cells": 2, "Layers": "a: 1: 2, b: 1: 2"},
        "Solid steel": {"Regions": "a, b", "Conductivity": 4},
        "Third medium air": {"Between": between, "Conductivity": 0,
                             "Conductivity model": "contact conductance", "Conductance": 1},
        "Boundary floor": {"Faces": "y_min", "Temperature": 0},
        "Boundary top": {"Faces": "y_max", "Temperature": 1}}, tmp_path)
    assert result["top.heat_flow"] == approx(4 / 2)
    assert sum("'a' and 'b' share nodes" in line and "glued" in line
               for line in notices(result)) == 1
    assert not any("conductance" in line for line in notices(result))


def test_a_part_of_two_materials_is_not_said_to_be_glued(tmp_path):
    result = run(stack(air={"Between": "all"}), tmp_path, options=["--validate"],
                 settings=["Mesh/Layers=a: 1: 2, b: 1: 2, gap: 0.1: 0, c: 1: 2"])
    assert "glued" not in result.stdout


@pytest.mark.parametrize("before, after, tolerance", [(1, 1, 0), (2, 3, 1e-4)])
def test_a_run_resumes_across_remeshings(tmp_path, before, after, tolerance):
    case = BETWEEN / "ironing.prm"
    all_of_it = ["Loading/End time=1.5", "Loading/Steps=6"]
    whole = run(case, tmp_path / "whole", all_of_it)
    run(case, tmp_path / "broken", ["Loading/End time=1.25", "Loading/Steps=5"], ranks=before)
    resumed = run(case, tmp_path / "broken", all_of_it, ranks=after, options=["--resume"])
    assert "Resuming" in resumed.stdout and len(resumed.series()) == 6
    for column in "die.force_x", "die.force_y":
        assert resumed.column(column) == approx(whole.column(column), abs=1e-7 + 0.3 * tolerance)


@pytest.mark.parametrize("gap, changes", [
    (0, {"Boundary top": {"Coupled": "y", "Force y": -1e-3}}),
    (0.1, {"Boundary top": {"Displacement y": 0}, "Boundary floor": {"Temperature": 1}})])
def test_a_part_that_no_medium_can_hold_ends_the_run_and_loses_nothing(tmp_path, gap, changes):
    """The block is pushed off the slab, which alone bears it or gives it a temperature."""
    case = changed({
        "Mesh": {"File": BETWEEN / "slider.geo", "Geometry parameters": f"gap = {gap}"},
        "Solid rubber": {"Regions": "slab, block", "Youngs modulus": 1, "Poisson ratio": 0.3,
                         "Conductivity": 1},
        "Third medium air": {"Between": "all", "Conductivity": 0.1},
        "Boundary floor": {"Faces": "y_min", "Displacement x": 0, "Displacement y": 0},
        "Boundary top": {"Faces": "y_max", "Displacement x": "8.5 * t"},
        "Loading": {"Steps": 4}}, changes)
    result = run(case, tmp_path, ranks=2, status=1)
    assert "cannot be meshed so that it holds" in result.message
    assert list(result.column("t")[:2]) == [0.25, 0.5]
    resumed = run(case, tmp_path, ["Boundary top/Displacement x=8.5 * min(t, 0.5)"],
                  options=["--resume"])
    assert "Resuming" in resumed.stdout
    assert resumed.column("floor.force_y") == approx(
        [-changes["Boundary top"].get("Force y", 0)] * 4, abs=1e-6)


def describe(file, status=0):
    done = subprocess.run([os.environ["TERTIUM"], "--describe-mesh", file], capture_output=True,
                          text=True)
    assert done.returncode == status, done.stderr
    return done.stdout + done.stderr


@pytest.mark.parametrize("file, words", [
    ("touching.inp", ["Separate bodies: 2", "Body 2: 1 cell in upper", "Bodies 1 and 2 touch"]),
    ("overlap.geo", ["Bodies 1 and 2 overlap by 0.002"]), ("ball.geo", ["Bodies 1 and 2 touch"]),
    ("shaft.geo", ["Bodies 1 and 2 overlap by 0.01"]),
    ("thermostat.geo", ["Separate bodies: 2", "in a, b", "are 2 apart"])])
def test_the_description_of_a_mesh_has_its_bodies(file, words):
    text = describe(BETWEEN / file)
    assert all(word in text for word in words), text


@pytest.fixture
def assembly(tmp_path):
    """A pin that stands in a blind hole of a block, with a clearance around it."""
    (tmp_path / "parts.geo").write_text('''SetFactory("OpenCASCADE");
        Box(1) = {-10, -10, 0, 20, 20, 10}; Cylinder(2) = {0, 0, 8, 0, 0, 2, 5.5};
        BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
        Cylinder(4) = {0, 0, 8, 0, 0, 12, 5};''')
    subprocess.run(["gmsh", "-0", "parts.geo", "-o", "parts.step"], cwd=tmp_path, check=True,
                   capture_output=True)
    return (tmp_path / "parts.step").rename(tmp_path / "my parts.STP")


def test_the_faces_of_a_step_file_are_described(assembly):
    text = describe(assembly)
    for shape in ("cylinder along (0, 0, 1) of radius 5.5 around (0, 0, 9), concave",
                  "cylinder along (0, 0, 1) of radius 5 around (0, 0, 14), convex",
                  "plane with normal (0, 0, -1)", "in 1; centre (10, 0, 5); from (10, -10, 0) to"):
        assert shape in text, text


def test_a_step_assembly(tmp_path, assembly):
    assert "Bodies 1 and 2 touch" in describe(assembly)
    held = {"Displacement x": 0, "Displacement y": 0}
    result = run({
        "Dimension": 3,
        "Mesh": {"File": assembly, "Cell size": 4, "Degree": 2},
        "Solid rigid": {"Regions": 1, "Youngs modulus": 1e9, "Poisson ratio": 0},
        "Solid soft": {"Regions": 2, "Youngs modulus": 1e3, "Poisson ratio": 0},
        "Third medium air": {"Between": "all"},
        "Boundary floor": {"Faces": "z_min", "Displacement z": 0, **held},
        "Boundary top": {"Faces": "z_max", "Displacement z": "-1e-3 * t", **held}}, tmp_path)
    assert result["top.force_z"] == approx(-1e3 * np.pi * 5**2 * 1e-3 / 12, rel=2e-3)


def test_bad_step_files(tmp_path, assembly):
    case = changed(stack(), {"Dimension": 3})
    case["Mesh"] = {"File": assembly, "Cell size": 1e-4}
    assert "'Cell size' of 0.0001 is too small" in run(case, tmp_path, status=2).message
    case["Mesh"]["File"] = BETWEEN / "ball.geo"
    assert "only applies" in run(case, tmp_path, status=2).message
    text = assembly.read_text()
    assembly.write_text(text[:len(text) // 2])
    assert "no complete STEP file" in describe(assembly, 2)
    assembly.write_text("ISO-10303-21;\nSystem \"touch ran\";\nEND-ISO-10303-21;\n")
    assert "Error: " in describe(assembly, 2)
