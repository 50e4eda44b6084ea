"""Parts that are glued, on unlike meshes and on shared nodes."""
import math

import numpy as np
import pytest
from pytest import approx

from assembly_support import E, axes_of, blocks, clamped, load_steps, place
from support import ELEMENTS, changed, run, run_with_break

STRAIN = 1e-6


def stack(folder, element="T1", gap=0, share_nodes=False, **bond):
    """Two unit blocks, one on the other, that are pulled and heated from the top."""
    coarse = 1 if ELEMENTS[element][0] == 2 else 2
    case = blocks(folder, element, {"lower": ((0, 0), (1, 1), 0.25 * coarse),
                                    "upper": ((0, 1 + gap), (1, 1), 0.16 * coarse)}, share_nodes)
    up = axes_of(case)[-1]
    return changed(case, {
        "Bond glue": {"Between": "lower, upper", **bond},
        "Boundary bottom": clamped(case, f"{up}_min", Temperature=0),
        "Boundary top": {"Faces": f"{up}_max", f"Displacement {up}": (2 + gap) * STRAIN,
                         "Temperature": 100}})


def assert_even_stress(result):
    stresses = result.fields()["von_mises"]
    assert np.abs(stresses / (E * STRAIN) - 1).max() < 1e-4


@pytest.mark.parametrize("element", ELEMENTS)
def test_patch(tmp_path, element):
    case = stack(tmp_path, element)
    result = run(case, tmp_path, ranks=2)
    assert_even_stress(result)
    assert result["glue.heat_across"] == approx(100, rel=1e-4)
    up = axes_of(case)[-1]
    [row] = result.contacts
    assert (row["through"], row["part"], row["other_part"]) == ("glue", "lower", "upper")
    assert [row[name] for name in (f"force_{up}", "area", "max_pressure", "heat_flow", up)] == (
        approx([1, 1, -1, 100, 1], rel=1e-3))
    assert "exchange nothing" not in result.stdout


@pytest.mark.parametrize("element, solver", [("T2", "amg"), ("H1", "monolithic"), ("Tet2", "amg")])
def test_a_conductance_adds_its_resistance(tmp_path, element, solver):
    result = run(stack(tmp_path, element, Conductance=4), tmp_path,
                 [f"Solver/Linear solver={solver}"], ranks=3)
    assert_even_stress(result)
    assert [result["top.heat_flow"], result["glue.heat_across"]] == approx([80, 80], rel=1e-4)


@pytest.mark.parametrize("element, sides", [
    ("Q1", {"Between": "all"}), ("T2", {"Between": "lower, upper"}),
    ("Tet1", {"Between": "", "Faces": "lower_top, upper_bottom"})])
def test_shared_nodes_are_parted(tmp_path, element, sides):
    case = stack(tmp_path, element, share_nodes=True, Conductance=4, **sides)
    result = run(case, tmp_path, ["Mesh/Refinements=1"], ranks=2)
    assert_even_stress(result)
    assert result["top.heat_flow"] == approx(80, rel=1e-4)


def test_rings_pass_the_patch_test(tmp_path):
    result = run(changed(stack(tmp_path, "T2", Conductance=4), {"Geometry": "axisymmetric"}),
                 tmp_path)
    assert_even_stress(result)
    assert result["glue.heat_across"] == approx(80 * math.pi, rel=1e-4)


@pytest.mark.parametrize("walls", [
    {"Displacement x": 0}, {"Displacement normal": 0}], ids=["component", "normal"])
def test_supports_may_meet_a_bond(tmp_path, walls):
    """The walls press on the bond's rim, which is held by both."""
    case = changed(stack(tmp_path, "Tet2"), {
        "Solid steel": {"Poisson ratio": 0.25},
        "Boundary bottom": {"Displacement x": None, "Displacement y": None},
        "Boundary walls": {"Faces": "x_min, x_max", **walls},
        "Boundary others": {"Faces": "y_min, y_max", "Displacement y": 0}})
    result = run(case, tmp_path)
    assert np.abs(result.fields()["von_mises"] / 0.8 - 1).max() < 1e-4
    assert result["top.force_z"] == approx(1.2, rel=1e-4)


@pytest.mark.parametrize("element, gap", [("Q1", 0.03), ("Tet2", 0.2), ("T2", -0.02)])
def test_a_gap_is_filled(tmp_path, element, gap):
    assert_even_stress(run(stack(tmp_path, element, gap, Distance=abs(gap)), tmp_path))


DISC_IN_RING = """SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1}; Disk(2) = {0, 0, 0, 2}; Disk(3) = {0, 0, 0, 1.01};
BooleanDifference(4) = {Surface{2}; Delete;}{Surface{3}; Delete;};
Physical Surface("disc") = {1}; Physical Surface("ring") = {4};
MeshSize{PointsOf{Surface{1};}} = 0.2; MeshSize{PointsOf{Surface{4};}} = 0.33;
"""


def test_a_curved_bond_across_a_gap_does_not_resist_a_rotation(tmp_path):
    (tmp_path / "parts.geo").write_text(DISC_IN_RING)
    result = run({
        "Mesh": {"File": "parts.geo"},
        "Solid steel": {"Regions": "disc, ring", "Youngs modulus": E, "Poisson ratio": 0.3},
        "Bond glue": {"Between": "all", "Distance": 0.02},
        "Boundary rim": {"Where": "x^2 + y^2 > 3", "Attachment": "rigid", "Pivot": "3, 0",
                         "Displacement x": 0, "Displacement y": 0, "Rotation z": 2},
        "Probe centre": {"Point": "0, 0"}}, tmp_path)
    assert result.fields()["von_mises"].max() < 1e-8 * E
    assert result["centre.u_y"] == approx(-3 * math.sin(2))


def test_three_parts_that_meet_pass_the_patch_test(tmp_path):
    case = blocks(tmp_path, "T1", {"left": ((0, 0), (0.45, 1), 0.2), "lid": ((0, 1), (1, 1), 0.13),
                                   "right": ((0.45, 0), (0.55, 1), 0.3)})
    result = run(changed(case, {
        "Bond glue": {"Between": "all"},
        "Boundary all": {"Where": 1, "Displacement x": f"{STRAIN} * (x + y)",
                         "Displacement y": f"{STRAIN} * y"}}), tmp_path)
    assert np.abs(result.fields()["von_mises"] / math.sqrt(1.75) - 1).max() < 1e-4
    assert len(result.contacts) == 3


def test_glued_faces_are_no_part_of_the_outer_surface(tmp_path):
    case = changed(stack(tmp_path), {"Boundary skin": {"Where": "y > 0.5 & y < 1.5 & x > 1e-9",
                                                       "Heat flux": 3}})
    assert run(case, tmp_path)["skin.heat_flow"] == approx(3, rel=0.3)


def pressed_and_glued(folder, element):
    """The upper block comes down through a gap, is pressed, glued, pulled and torn off."""
    case = stack(folder, element, gap=0.1, During="pull")
    up = axes_of(case)[-1]
    return up, changed(case, {
        "Third medium air": {"Between": "all"},
        "Boundary top": None,
        "Boundary bottom": {"Temperature": None},
        "Solid steel": {"Conductivity": None},
        "Boundary guide": {"Faces": f"{up}_max",
                           **{f"Displacement {axis}": 0 for axis in axes_of(case)[:-1]}},
        "Boundary press": {"Faces": f"{up}_max", "During": "press", f"Displacement {up}": -0.102},
        "Boundary pull": {"Faces": f"{up}_max", "During": "pull, tear",
                          f"Displacement {up}": -0.098},
        **load_steps("press", "pull", "tear", steps=2)})


@pytest.mark.parametrize("element, stop", [("T1", 2), ("Q2", 3), ("Tet1", 5)])
def test_a_late_bond_glues_what_touches_by_then(tmp_path, element, stop):
    up, case = pressed_and_glued(tmp_path, element)
    result = run_with_break(case, tmp_path, stop)
    forces = result.column(f"press.force_{up}") + result.column(f"pull.force_{up}")
    assert forces == approx([0, -1000, 0, 1000, 500, 0], abs=4)
    assert result.column("air.contact_force") == approx([0, 1000, 0, 0, 0, 0], abs=4)
    assert [(row["step"], row["through"]) for row in result.contacts] == [
        (2, "air"), (3, "glue"), (4, "glue")]


def test_a_medium_acts_beside_a_bond(tmp_path):
    """A short block is glued on a long one, and a third is pressed on next to it."""
    case = blocks(tmp_path, "T2", {"base": ((0, 0), (3, 1), 0.25), "post": ((0.2, 1), (1, 1), 0.2),
                                   "punch": ((1.8, 1.01), (1, 1), 0.2)})
    result = run(changed(case, {
        "Bond weld": {"Faces": "base_top, post_bottom"}, "Third medium air": {"Between": "all"},
        "Boundary floor": clamped(case, "y_min"),
        "Boundary pull": {"Faces": "post_top", "Force y": 30, "Force x": 4},
        "Boundary push": {"Faces": "punch_top", "Displacement x": 0, "Force y": -50}}), tmp_path)
    assert result["air.contact_force"] == approx(50, rel=1e-3)
    assert [(row["through"], row["other_part"], round(row["force_x"]), round(row["force_y"]))
            for row in result.contacts] == [("air", "punch", 0, -50), ("weld", "post", 4, 30)]


@pytest.mark.parametrize("gap, changes, words", [
    (0.1, {}, "Bond 'glue' finds nothing to glue. Check that it names parts that touch"),
    (0, {"Between": "", "Faces": "lower_top"}, "needs two face groups"),
    (0, {"Faces": "lower_top, upper_bottom"}, "either 'Between'"),
    (0, {"During": "never"}, "which is no load step"),
    (0, {"Conductance": 0}, "Conductance")])
def test_bad_input(tmp_path, gap, changes, words):
    message = run(stack(tmp_path, gap=gap, **changes), tmp_path, status=2).message
    assert words in message and "case.prm:" in message


def test_named_faces_must_not_stay_loose(tmp_path):
    case = blocks(tmp_path, "T1",
                  {"lower": ((0, 0), (1, 1), 0.1), "upper": ((0.4, 1), (1, 1), 0.1)})
    case = changed(case, {"Bond lap": {"Faces": "lower_top, upper_bottom"},
                          "Boundary floor": clamped(case, "y_min"),
                          "Probe top": {"Point": place(case, 1, 2)}})
    assert "leaves 40% of its smaller side loose" in run(case, tmp_path, status=2).message
    lap = run(changed(case, {"Bond lap": {"Faces": None, "Between": "lower, upper"}}), tmp_path)
    assert lap.contacts[0]["area"] == approx(0.6, abs=0.05)
