"""Faces and regions that follow a pivot."""
import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from assembly_support import E, axes_of, blocks, clamped, load_steps
from support import ELEMENTS, changed, listed, run, run_with_break

LENGTH, INERTIA = 20, 1 / 12
KINDS = ["rigid", "distributed"]


def column(element="Q2", **sections):
    """A column of unit section on a clamped foot. It bends about z in 2D, and about y in 3D."""
    dimension, keys = ELEMENTS[element]
    sides = listed([1] * (dimension - 1))
    case = {"Dimension": dimension,
            "Mesh": {"Extent": sides, "Cells": sides, "Layers": f"bar: {LENGTH}: 20", **keys},
            "Solid steel": {"Regions": "bar", "Youngs modulus": E, "Poisson ratio": 0}}
    return changed({**case, "Boundary foot": clamped(case, axes_of(case)[-1] + "_min")}, sections)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("element, ranks, solver", [
    ("Q2", 1, "direct"), ("T2", 2, "amg"), ("H20", 3, "monolithic"), ("H2", 2, "amg")])
def test_a_moment_rolls_a_column_beyond_half_a_turn(tmp_path, kind, element, ranks, solver):
    angle = 4
    up, axis, sign = ("y", "z", -1) if ELEMENTS[element][0] == 2 else ("z", "y", 1)
    case = column(element, **{"Boundary end": {
        "Faces": f"{up}_max", "Attachment": kind,
        f"Moment {axis}": f"{sign * angle * E * INERTIA / LENGTH} * t"}, "Loading": {"Steps": 8}})
    result = run(case, tmp_path, [f"Solver/Linear solver={solver}"], ranks)
    found = sign * result[f"end.rotation_{axis}"]
    assert found == approx(angle, rel=0.03)
    assert result["end.u_x"] == approx(LENGTH * (1 - math.cos(found)) / found, rel=0.01)
    assert result[f"foot.moment_{axis}"] == approx(-result[f"end.moment_{axis}"], rel=1e-6)


@pytest.mark.parametrize("kind", KINDS)
def test_a_force_on_a_lever_bends_and_twists(tmp_path, kind):
    lever, force = 3, 0.01
    case = column("H2", **{"Mesh": {"Cells": "2, 2"}, "Boundary end": {
        "Faces": "z_max", "Attachment": kind, "Pivot": f"{0.5 + lever}, 0.5, {LENGTH}",
        "Force y": force}})
    result = run(case, tmp_path)
    twist = force * lever * LENGTH / (E / 2 * 0.1406)
    assert result["end.rotation_z"] == approx(twist, rel=0.03)
    assert result["end.rotation_x"] == approx(-force * LENGTH**2 / (2 * E * INERTIA), rel=1e-3)
    assert result["end.u_y"] == approx(force * LENGTH**3 / (3 * E * INERTIA) + lever * twist,
                                       rel=0.01)
    assert result["end.force_y"] == approx(force, rel=1e-6)
    assert [result[f"end.moment_{axis}"] for axis in "xyz"] == approx([0, 0, 0], abs=1e-7)


def test_only_a_distributed_face_may_narrow(tmp_path):
    case = column(**{"Solid steel": {"Poisson ratio": 0.3}, "Geometry": "plane stress",
                     "Boundary foot": {"Attachment": "distributed", "Rotation z": 0},
                     "Boundary end": {"Faces": "y_max", "Displacement y": 1e-6 * LENGTH},
                     "Probe corner": {"Point": f"1, {LENGTH}"}})
    loose = run(changed(case, {"Boundary end": {"Attachment": "distributed"}}), tmp_path)
    assert np.abs(loose.fields()["von_mises"] - 1).max() < 1e-4
    assert [loose["foot.force_y"], loose["corner.u_x"]] == approx([-1, -0.15e-6], rel=1e-4)
    firm = run(changed(case, {"Boundary end": {"Attachment": "rigid"}}), tmp_path)
    assert abs(firm["corner.u_x"] - firm["end.u_x"]) < 1e-12


@pytest.mark.parametrize("solver, ranks", [("direct", 1), ("amg", 2), ("monolithic", 1)])
def test_wide_faces_follow_their_pivots_in_the_mean(tmp_path, solver, ranks):
    """They have more nodes than the preconditioners see."""
    still = {f"Rotation {axis}": 0 for axis in "xyz"}
    case = column("H1", **{
        "Mesh": {"Cells": "16, 16", "Layers": "bar: 1: 3"}, "Solid steel": {"Poisson ratio": 0.3},
        "Boundary foot": {"Attachment": "distributed", **still},
        "Boundary end": {"Faces": "z_max", "Attachment": "distributed", "Displacement z": 1e-6,
                         **still}})
    result = run(case, tmp_path, [f"Solver/Linear solver={solver}"], ranks)
    assert np.abs(result.fields()["von_mises"] - 1).max() < 1e-4


@pytest.mark.parametrize("kind", KINDS)
def test_a_hinged_column_buckles_at_eulers_load(tmp_path, kind):
    """At 60 degrees, the elastica bears 1.1517 times that, and is shorter by 0.2590."""
    case = column(**{
        "Boundary foot": {"Attachment": kind},
        "Boundary end": {"Faces": "y_max", "Attachment": kind, "Displacement x": 0,
                         "Displacement y": f"{-0.2590 * LENGTH} * t", "Moment z": 0.1},
        "Loading": {"Steps": 10}})
    result = run(case, tmp_path)
    assert abs(result["end.rotation_z"]) == approx(math.pi / 3, rel=0.01)
    assert result["foot.force_y"] == approx(1.1517 * math.pi**2 * E * INERTIA / LENGTH**2, rel=0.01)


@pytest.mark.parametrize("kind", KINDS)
def test_a_rotation_vector_of_any_size_turns_a_free_part(tmp_path, kind):
    vector, pivot, tip = np.array([3, -6, 4.5]), np.array([1, 2, -1]), np.array([1, 1, LENGTH])
    case = column("H1", **{
        "Mesh": {"Layers": f"bar: {LENGTH}: 5"}, "Probe tip": {"Point": listed(tip)},
        "Boundary foot": {
            "Attachment": kind, "Pivot": listed(pivot), "Displacement y": "2 * t",
            **{f"Rotation {axis}": f"{value} * t" for axis, value in zip("xyz", vector)}}})
    result = run(case, tmp_path)
    moved = pivot + [0, 2, 0] + Rotation.from_rotvec(vector).apply(tip - pivot) - tip
    assert [result[f"tip.u_{axis}"] for axis in "xyz"] == approx(moved, abs=1e-6)
    assert [result[f"foot.rotation_{axis}"] for axis in "xyz"] == approx(vector)


@pytest.mark.parametrize("kind, stop", [("rigid", 3), ("distributed", 5)])
def test_an_axle_counts_its_turns_across_load_steps(tmp_path, kind, stop):
    """A shaft is driven at its foot, and its end runs in a bearing. That is then held."""
    axle = {"Attachment": kind, **{f"{key} {axis}": 0 for axis in "xy"
                                   for key in ("Displacement", "Rotation")}}
    case = column("H2", **{
        "Mesh": {"Layers": f"bar: {LENGTH}: 4", "Cells": "2, 2"},
        "Boundary foot": {**axle, "Rotation z": "4 * min(t, 2) + 0.01 * max(t - 2, 0)"},
        "Boundary bearing": {"Faces": "z_max", "During": "one, two", **axle},
        "Boundary brake": {"Faces": "z_max", "During": "brake", **axle, "Rotation z": "hold"},
        **load_steps("one", "two", "brake", steps=2)})
    result = run_with_break(case, tmp_path, stop)
    for name in ("bearing", "brake"):
        assert result.column(f"{name}.rotation_z") == approx([2, 4, 6, 8, 8, 8], abs=1e-6)
    assert result["brake.moment_z"] == approx(-0.01 * E / 2 * 0.1406 / LENGTH, rel=0.04)


def lever_on_block(folder, element):
    """A rigid lever, hinged at x = 0, is pressed by a moment on a block around x = 2.5."""
    size = 0.25 if ELEMENTS[element][0] == 2 else 0.4
    case = blocks(folder, element, {"block": ((2, 0.9), (1, 0.1), size),
                                    "lever": ((0, 1.0002), (4, 0.5), 2 * size)})
    is_flat = case["Dimension"] == 2
    hinge = ({"Pivot": "0, 1", "Moment z": -25} if is_flat else
             {"Pivot": "0, 2.5, 1", "Moment y": 25, "Rotation x": 0, "Rotation z": 0})
    return changed(case, {
        "Solid steel": {"Youngs modulus": 1e4}, "Third medium air": {"Between": "all"},
        "Boundary floor": clamped(case, axes_of(case)[-1] + "_min"),
        "Boundary hinge": {"Regions": "lever", "Attachment": "rigid", **hinge,
                           **{f"Displacement {axis}": 0 for axis in axes_of(case)}}})


@pytest.mark.parametrize("element, ranks, solver", [
    ("Q2", 2, "direct"), ("T1", 1, "amg"), ("Tet1", 2, "amg")])
def test_a_rigid_lever_turns_until_it_is_stopped(tmp_path, element, ranks, solver):
    case = lever_on_block(tmp_path, element)
    result = run(case, tmp_path, [f"Solver/Linear solver={solver}"], ranks)
    up, axis = ("y", "z") if case["Dimension"] == 2 else ("z", "y")

    # The thin block is a bed of springs.
    angle = (25 / 1e5 + 2e-4 * 2.5) / (19 / 3)
    assert abs(result[f"hinge.rotation_{axis}"]) == approx(angle, rel=0.01)
    assert result[f"floor.force_{up}"] == approx(1e5 * (2.5 * angle - 2e-4), rel=0.01)
    assert abs(result[f"hinge.moment_{axis}"]) == approx(25, rel=1e-6)
    assert "holds the part 'lever'" in result.stdout and result["iterations"] <= 25


def test_a_rigid_region_costs_a_few_unknowns(tmp_path):
    def n_free(case):
        text = run(case, tmp_path, options=["--validate"]).stdout
        return int(re.search(r"(\d+) free unknowns", text)[1])
    case = lever_on_block(tmp_path, "Tet2")
    fixed = changed(case, {"Boundary hinge": {"Moment y": None, "Rotation y": 0}})
    assert 0 < n_free(case) - n_free(fixed) <= 12


@pytest.mark.parametrize("kind", KINDS)
def test_a_ring_is_pulled_along_its_axis(tmp_path, kind):
    case = blocks(tmp_path, "Q2", {"tube": ((1, 0), (1, 3), 0.3)})
    result = run(changed(case, {
        "Geometry": "axisymmetric", "Boundary foot": clamped(case, "y_min"),
        "Boundary end": {"Faces": "y_max", "Attachment": kind, "Force y": 3 * math.pi}}), tmp_path)
    assert [result["end.u_y"], result["end.rotation_z"]] == approx([3 / E, 0], abs=1e-4 / E)


@pytest.mark.parametrize("keys, words", [
    ({"Rotation z": 1}, "acts on a pivot. Set 'Attachment'"),
    ({"Attachment": "rigid", "Rotation z": 1, "Moment z": 1}, "disagree"),
    ({"Attachment": "rigid", "Displacement x": "y"}, "can only depend on t"),
    ({"Attachment": "rigid", "Coupled": "x"}, "the pivot moves the nodes"),
    ({"Attachment": "rigid", "Faces": "", "Point": "0, 20"}, "Give the point as its 'Pivot'"),
    ({"Attachment": "rigid", "Rotation x": 1}, "Rotation x"),
    ({"Attachment": "rigid", "Faces": "x_max", "Rotation z": 0, "Displacement x": 1},
     "cannot hold at"),
    ({"Attachment": "welded"}, "rigid")])
def test_bad_input(tmp_path, keys, words):
    message = run(column(**{"Boundary end": {"Faces": "y_max", **keys}}), tmp_path,
                  status=2).message
    assert words in message and "case.prm:" in message


def test_a_node_follows_one_pivot(tmp_path):
    case = column(**{"Boundary end": {"Faces": "y_max", "Attachment": "rigid"},
                     "Boundary side": {"Faces": "x_max", "Attachment": "distributed"}})
    assert "both attach the node at (1, 20)" in run(case, tmp_path, status=2).message


def test_a_hinge_alone_does_not_hold_a_part(tmp_path):
    case = column(**{"Boundary foot": {"Attachment": "distributed"}})
    assert "free to move as a rigid body: rotation about z" in run(case, tmp_path, status=2).message


def test_whole_turns_in_no_time_are_refused(tmp_path):
    case = column(**{"Boundary foot": {"Attachment": "rigid",
                                       "Rotation z": "t > 0.5 ? 2 * pi : 0"}})
    assert "turns too fast" in run(case, tmp_path, status=1).message
