"""Supports, loads and contact that begin and end."""
import math

import numpy as np
import pytest
from pytest import approx

from support import ELEMENTS, changed, run, run_with_break

E = 1e6


def bar(*load_steps, element="Q1", solid=None, **sections):
    """A bar of unit length and section on a smooth floor, with two states in each load step."""
    dimension, keys = ELEMENTS[element]
    axes = "xyz"[:dimension]
    up, sides = axes[-1], ", ".join(["1"] * (dimension - 1))
    return {"Dimension": dimension,
            "Mesh": {"Extent": sides, "Cells": sides.replace("1", "2"), "Layers": "bar: 1: 4",
                     **keys},
            "Solid steel": {"Regions": "bar", "Youngs modulus": E, "Poisson ratio": 0,
                            **(solid or {})},
            **{f"Boundary {axis}_wall": {"Faces": f"{axis}_min", f"Displacement {axis}": 0}
               for axis in axes[:-1]},
            "Boundary floor": {"Faces": f"{up}_min", f"Displacement {up}": 0},
            "Probe end": {"Point": sides + ", 1"},
            **{f"Load step {name}": {"Steps": 2} for name in load_steps},
            **sections}


def top(during, **keys):
    return {"Faces": "y_max", "During": during,
            **{key.replace("_", " "): value for key, value in keys.items()}}


def handed_over(element="Q1"):
    """It is pulled by a force, held, moved on and let go."""
    up = "xyz"[ELEMENTS[element][0] - 1]
    end = {"Faces": f"{up}_max"}
    return up, bar("pull", "keep", "move", "free", element=element, **{
        "Boundary pull": {**end, "During": "pull", f"Force {up}": 10},
        "Boundary keep": {**end, "During": "Keep", f"Displacement {up}": "hold"},
        "Boundary move": {**end, "During": "move", f"Displacement {up}": 30 / E}})


def assert_handed_over(result, up):
    forces = [5, 10, 10, 10, 20, 30, 15, 0]
    assert result.column("t") == approx(np.arange(1, 9) / 2)
    assert E * result.column(f"end.u_{up}") == approx(forces, abs=5e-3)
    assert result.column(f"pull.force_{up}") == approx(forces[:2] + [0] * 6, abs=1e-6)
    assert result.column(f"keep.force_{up}") == approx([0, 0, 10, 10, 0, 0, 0, 0], abs=1e-6)
    assert result.column(f"move.force_{up}") == approx([0] * 4 + forces[4:], abs=5e-3)


@pytest.mark.parametrize("element, ranks, solver", [
    ("Q1", 1, "direct"), ("T2", 3, "monolithic"), ("H20", 2, "amg")])
def test_what_begins_and_ends_is_blended_in(tmp_path, element, ranks, solver):
    up, case = handed_over(element)
    assert_handed_over(run(case, tmp_path, [f"Solver/Linear solver={solver}"], ranks), up)


@pytest.mark.parametrize("stop", [2, 3, 5, 6, 7])
def test_a_run_is_resumed_within_and_between_load_steps(tmp_path, stop):
    up, case = handed_over()
    result = run_with_break(case, tmp_path, stop)
    assert f"Resuming from t = {stop / 2:g}," in result.stdout
    assert_handed_over(result, up)


def test_load_steps_can_be_added_to_a_finished_run(tmp_path):
    up, case = handed_over()
    run(changed(case, {"Load step free": None}), tmp_path)
    assert_handed_over(run(case, tmp_path, options=["--resume"]), up)
    refused = run(case, tmp_path, ["Load step pull/Duration=1.5"], options=["--resume"], status=2)
    assert "began at t = 3, and none does now" in refused.message


def test_the_saved_parameters_give_the_same_run(tmp_path):
    up, case = handed_over()
    first = run(case, tmp_path / "first")
    assert_handed_over(run(first.folder / "parameters.prm", tmp_path / "again"), up)


def test_only_the_jump_of_a_formula_is_blended_in(tmp_path):
    result = run(bar("a", "b", "c", **{
        "Boundary always": {"Faces": "y_max", "Force y": "2 * t"},
        "Boundary later": top("b, c", Pressure="-10 * t")}), tmp_path)
    assert result.column("always.force_y") == approx([1, 2, 3, 4, 5, 6])
    assert result.column("later.force_y") == approx([0, 0, 10, 20, 25, 30], rel=1e-4)


def test_with_no_ramp_the_change_is_there_at_the_first_state(tmp_path):
    up, case = handed_over()
    result = run(case, tmp_path, ["Load step move/Ramp=false", "Load step free/Ramp=false"])
    assert E * result.column("end.u_y")[4:] == approx([30, 30, 0, 0], abs=5e-3)


@pytest.mark.parametrize("guide", [{"Displacement normal": 30 / E},
                                   {"Coupled": "y", "Force y": 30}], ids=["normal", "coupled"])
def test_a_guide_takes_the_nodes_from_where_they_are(tmp_path, guide):
    result = run(bar("bend", "guide", "free", **{
        "Boundary corner": {"Point": "1, 1", "During": "bend", "Force y": 10},
        "Boundary guide": {**top("guide"), **guide}}), tmp_path, ranks=2)
    bent = E * result.rows[1]["end.u_y"]
    assert bent > 30
    assert E * result.column("end.u_y")[2:] == approx([(bent + 30) / 2, 30, 15, 0], abs=0.02)


@pytest.mark.parametrize("ramp", ["true", "false"])
def test_a_bar_that_has_yielded_springs_back(tmp_path, ramp):
    result = run(bar("pull", "free", **{
        "Geometry": "plane stress", "Boundary pull": top("pull", Displacement_y=3e-4)},
        solid={"Model": "J2 plasticity", "Yield stress": 100}),
        tmp_path, [f"Load step free/Ramp={ramp}"])
    assert result.column("pull.force_y")[1:] == approx([100, 50 * (ramp == "true"), 0], abs=0.1)
    assert result["end.u_y"] == approx(2e-4, rel=1e-3)


def conducting(*load_steps, **sections):
    return bar(*load_steps, element="Q2", **sections,
               solid={"Conductivity": 1, "Density": 1, "Heat capacity": 1})


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_steady_state_cools_in_time(tmp_path, ranks):
    """The half sine that the source keeps up decays as exp(-pi² t / 4) without it."""
    result = run(changed(conducting("warm", "cool", **{
        "Boundary cold": {"Faces": "y_min", "Temperature": 0}}), {
        "Solid steel": {"Heat source": "(t <= 1) * pi^2 / 4 * 100 * sin(pi * y / 2)"},
        "Load step warm": {"Heat conduction": "steady"},
        "Load step cool": {"Duration": 0.4}}), tmp_path, ranks=ranks)
    assert result.column("end.temperature") == approx(
        [50, 100, *100 * np.exp(-math.pi ** 2 / 4 * np.array([0.2, 0.4]))], rel=2e-3)


@pytest.mark.parametrize("ramp, heats", [("false", [5, 10, 10, 10]),
                                         ("true", [1.25, 5, 8.75, 10])])
def test_a_heater_is_switched_on_and_off(tmp_path, ramp, heats):
    result = run(changed(conducting("on", "off", **{"Boundary heater": top("on", Heat_flux=10)}), {
        "Solid steel": {"Conductivity": 1e4}, "Load step on": {"Ramp": ramp},
        "Load step off": {"Ramp": ramp}}), tmp_path)
    assert result.column("end.temperature") == approx(heats, abs=0.01)


def test_a_temperature_stays_while_nothing_acts_on_it(tmp_path):
    result = run(bar("before", "warm", "after", "blown", **{
        "Boundary oven": top("warm", Temperature=100),
        "Boundary fan": top("blown", Convection_coefficient=3, Ambient_temperature=60)},
        solid={"Conductivity": 1, "Reference temperature": 20}), tmp_path)
    assert result.column("end.temperature") == approx([20, 20, 60, 100, 100, 100, 80, 60])


def stack(*load_steps, **sections):
    """The bar, and a rigid tool 1e-4 above it that comes down by 2e-4 in the first load step."""
    return changed(bar(*load_steps, **sections), {
        "Mesh": {"Layers": "bar: 1: 4, gap: 1e-4: 0, tool: 0.2: 1"},
        "Solid steel": {"Regions": "bar, tool"}, "Probe end": {"Point": "1, 0.9"},
        "Boundary x_wall": {"Where": "y < 1"},
        "Boundary tool": {"Regions": "tool", "Displacement x": 0, "Displacement y": -2e-4}})


@pytest.mark.parametrize("ranks", [1, 2])
def test_contact_is_switched_off_and_on(tmp_path, ranks):
    result = run(stack("press", "stay", "off", "on", **{
        "Third medium air": {"Between": "all", "During": "press, stay, on"}}),
        tmp_path, ranks=ranks)
    assert result.column("floor.force_y")[1:] == approx([100, 100, 100, 50, 0, 100, 100], abs=0.2)
    assert result.column("air.contact_force")[4:6] == approx([0, 0])


def test_a_rough_medium_takes_over_from_a_smooth_one(tmp_path):
    result = run(changed(stack("press", "drag", **{
        "Third medium smooth": {"Between": "all", "During": "press"},
        "Third medium rough": {"Between": "all", "During": "drag", "Friction coefficient": 0.1}}), {
        "Mesh": {"Extent": 20, "Cells": 10}, "Boundary x_wall": None,
        "Boundary floor": {"Displacement x": 0}, "Boundary tool": {"Displacement x": "1e-3 * t"}}),
        tmp_path)
    assert result.column("tool.force_y")[1:] == approx(-2000, rel=0.01)
    assert result.column("tool.force_x")[1:] == approx([0, 200, 200], abs=2)


@pytest.mark.parametrize("changes, words", [
    ({"Boundary pull": {"During": "pul"}}, ["case.prm:", "'pul', which is no load step", "'pull'"]),
    ({"Boundary floor": {"During": "pull, keep, move"}}, ["free to move", "Load step 'free'"]),
    ({"Loading": {"Steps": 4}}, ["case.prm:", "'Steps' of Loading does not go with load steps"]),
    ({"Boundary keep": {"During": "keep, move"}}, ["one holds what the other moves", "'move'"]),
    ({"Load step keep": {"Duration": 1e-12}}, ["case.prm:", "lost in the roundoff"]),
    ({"Third medium a": {"Between": "all", "During": "pull, keep"},
      "Third medium b": {"Between": "all", "During": "keep"}}, ["'a' already lies between"])])
def test_bad_load_steps_are_refused_before_any_is_solved(tmp_path, changes, words):
    result = run(changed(handed_over()[1], changes), tmp_path, status=2)
    assert all(word in result.message for word in words), result.message
    assert "Step 1" not in result.stdout
