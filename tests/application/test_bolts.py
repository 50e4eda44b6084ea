"""Bolts that are tightened, and then keep their length."""
import math

import numpy as np
import pytest
from pytest import approx

from assembly_support import E, axes_of, blocks, clamped, load_steps, place
from support import ELEMENTS, changed, run, run_with_break

LENGTH = 4


def rod(folder, element="T1", **bolt):
    """A rod of unit section between two walls."""
    size = 0.4 if ELEMENTS[element][0] == 2 else 0.7
    case = blocks(folder, element, {"rod": ((0, 0), (1, LENGTH), size)})
    up = axes_of(case)[-1]
    return up, changed(case, {"Bolt m1": {"Regions": "rod", "Preload": 100, **bolt},
                              "Boundary foot": clamped(case, f"{up}_min"),
                              "Boundary head": clamped(case, f"{up}_max")})


@pytest.mark.parametrize("element, ranks, solver", [
    (element, 1 + k % 3, ("direct", "amg", "monolithic", "amg")[k % 4])
    for k, element in enumerate(ELEMENTS)])
def test_the_cut_leaves_an_even_stress_on_any_mesh(tmp_path, element, ranks, solver):
    up, case = rod(tmp_path, element)
    result = run(case, tmp_path, [f"Solver/Linear solver={solver}"], ranks)
    assert [result["m1.force"], result[f"head.force_{up}"]] == approx([100, 100], rel=1e-6)
    assert result["m1.shortening"] == approx(100 * LENGTH / E, rel=1e-3)
    assert np.abs(result.fields()["von_mises"] / 100 - 1).max() < 1e-3


def heated_rod(folder, element):
    """It is tightened twice, cooled until it yields, and warmed again."""
    up, case = rod(folder, element, Preload="50 * t", **{"Tightened in": "first, second"})
    return changed(case, {
        "Solid steel": {"Thermal expansion": 1e-6, "Model": "J2 plasticity", "Yield stress": 150},
        "Boundary foot": {f"Displacement {axis}": None for axis in axes_of(case)[:-1]},
        "Boundary head": {f"Displacement {axis}": None for axis in axes_of(case)[:-1]},
        **{f"Boundary {axis}_wall": {"Faces": f"{axis}_min", f"Displacement {axis}": 0}
           for axis in axes_of(case)[:-1]},
        "Boundary air": {"Regions": "rod",
                         "Temperature": "-80 * max(0, min(t - 2, 4 - t))"},
        **load_steps("first", "second", "cool", "warm", steps=2)})


@pytest.mark.parametrize("element, geometry, area, stop", [
    ("Q2", "axisymmetric", math.pi, 3), ("T2", "plane stress", 1, 5), ("H1", "automatic", 1, 6)])
def test_it_keeps_its_length_through_cooling_and_yield(tmp_path, element, geometry, area, stop):
    case = changed(heated_rod(tmp_path, element),
                   {"Geometry": geometry, "Bolt m1": {"Preload": f"50 * t * {area}"}})
    result = run_with_break(case, tmp_path, stop)
    assert result.column("m1.force") / area == approx([25, 50, 75, 100, 140, 150, 110, 70], abs=0.2)
    assert np.ptp(result.column("m1.shortening")[3:]) < 1e-12


def test_heat_crosses_the_cut(tmp_path):
    _, case = rod(tmp_path, "T2", Point="0.5, 1.3", Axis="0, -3")
    result = run(changed(case, {"Boundary foot": {"Temperature": 0},
                                "Boundary head": {"Temperature": 10}}), tmp_path)
    assert result["head.heat_flow"] == approx(2 * 10 / LENGTH, rel=1e-3)


@pytest.mark.parametrize("element", ["Q1", "Tet1"])
def test_the_axis_turns_with_the_bolt(tmp_path, element):
    up, case = rod(tmp_path, element)
    axis = "z" if case["Dimension"] == 2 else "y"
    turns = {f"Rotation {other}": 0 for other in "xyz" if case["Dimension"] == 3}
    result = run(changed(case, {
        "Boundary foot": None, "Boundary head": None,
        "Boundary frame": clamped(case, f"{up}_min, {up}_max", Attachment="rigid",
                                  **{**turns, f"Rotation {axis}": "2 * max(t - 1, 0)"}),
        **load_steps("tighten", "turn")}), tmp_path)
    assert result["m1.force"] == approx(100, rel=1e-5)
    assert np.abs(result.fields()["von_mises"] / 100 - 1).max() < 1e-3


@pytest.mark.parametrize("wall", [{"Displacement x": 0}, {"Displacement normal": 0}],
                         ids=["component", "normal"])
def test_a_plane_of_symmetry_sets_a_leaning_axis_right(tmp_path, wall):
    _, case = rod(tmp_path, "Tet1", Axis="0.1, 0, 1")
    result = run(changed(case, {"Boundary wall": {"Faces": "x_min", **wall}}), tmp_path)
    assert result["head.force_z"] == approx(100, rel=1e-6)


@pytest.mark.parametrize("other", [{}, {"Boundary wind": {"Faces": "x_max", "Pressure": 1e-3}}])
def test_a_bolt_draws_a_gap_shut_and_may_be_tightened_late(tmp_path, other):
    """Its head is glued on, and stands 1.5 cells above the sleeve."""
    case = blocks(tmp_path, "Q1", {"shank": ((0, 0), (1, 4), 0.1), "head": ((0, 4), (2.2, 1), 0.2),
                                   "sleeve": ((1.2, 0), (1, 3.85), 0.2)})
    result = run(changed(case, {
        "Geometry": "axisymmetric", "Third medium air": {"Between": "all"},
        "Bond neck": {"Between": "shank, head"},
        "Bolt m2": {"Regions": "shank", "Preload": 500, "Tightened in": "tighten"},
        "Boundary floor": {"Faces": "y_min", "Displacement y": 0},
        **other, **load_steps("wait", "tighten")}), tmp_path, ranks=2)
    assert result.column("m2.force") == approx([0, 500], abs=1e-3)
    assert "snaps" not in result.stdout + result.stderr
    assert result["air.contact_force"] == approx(500, rel=1e-3)
    assert result["m2.shortening"] == approx(0.15, abs=0.002)
    assert result["iterations"] <= 30


def test_a_drawn_medium_may_lie_along_the_shank(tmp_path):
    case = blocks(tmp_path, "Q2", {"rod": ((0, 0), (1, LENGTH), 0.3),
                                   "gap": ((1, 0), (0.5, LENGTH), 0.3),
                                   "wall": ((1.5, 0), (0.5, LENGTH), 0.3)}, share_nodes=True)
    result = run(changed(case, {
        "Solid steel": {"Regions": "rod, wall"}, "Third medium air": {"Regions": "gap"},
        "Bolt m1": {"Regions": "rod", "Preload": 100},
        "Boundary foot": clamped(case, "y_min"),
        "Boundary head": clamped(case, "y_max")}), tmp_path)
    assert result["m1.shortening"] == approx(100 * LENGTH / E, rel=2e-3)


def test_a_bolt_that_clamps_nothing_is_refused(tmp_path):
    _, case = rod(tmp_path)
    result = run(changed(case, {"Boundary head": None}), tmp_path, status=1)
    assert "Nothing takes up the preload of Bolt 'm1'" in result.message


@pytest.mark.parametrize("changes, words", [
    ({"Point": "0.5, 7"}, "cuts nothing: its regions reach from -7 to -3"),
    ({"Axis": "0, 0"}, "'Axis' has no direction"),
    ({"Preload": ""}, "needs a 'Preload'"),
    ({"Preload": "x"}, "in t alone"),
    ({"Tightened in": "later"}, "'Tightened in' names 'later', which is no load step")])
def test_bad_input(tmp_path, changes, words):
    message = run(rod(tmp_path, **changes)[1], tmp_path, status=2).message
    assert words in message and "case.prm:" in message


@pytest.mark.parametrize("x, regions, width, words", [
    (1, "rod", 1, "shares nodes with another part in its plane"),
    (2, "rod, other", 0.1, "cuts several separate pieces"),
    (1, "other", LENGTH, "has no long axis")])
def test_a_plane_must_cut_one_free_shank(tmp_path, x, regions, width, words):
    case = blocks(tmp_path, "T1", {"rod": ((0, 0), (1, LENGTH), 0.4),
                                   "other": ((x, 0), (width, LENGTH), 0.4)}, share_nodes=True)
    case = changed(case, {"Bolt m1": {"Regions": regions, "Preload": 1},
                          "Boundary foot": clamped(case, "y_min"),
                          "Probe in": {"Point": place(case, 0.5, 1)}})
    assert words in run(case, tmp_path, status=2).message
