"""What passes through a plane, against statics."""
import math

import pytest
from pytest import approx

from assembly_support import E, axes_of, blocks, clamped, place
from support import ELEMENTS, changed, listed, run


def along(case, height, across=0):
    return listed([across] + [0] * (case["Dimension"] - 2) + [height])


@pytest.mark.parametrize("element, ranks", [("Q1", 1), ("T1", 2), ("Q8", 1), ("T2", 1), ("H1", 3),
                                            ("Tet1", 1), ("Tet2", 2)])
def test_a_cut_carries_the_loads_beyond_it_on_any_mesh(tmp_path, element, ranks):
    case = blocks(tmp_path, element, {"post": ((0, 0), (1, 3), 0.5)})
    up = axes_of(case)[-1]
    case = changed(case, {
        "Boundary foot": clamped(case, "post_bottom", Temperature=0),
        "Boundary end": {"Faces": "post_top", "Force x": 0.002, f"Force {up}": 0.01,
                         "Heat flux": 3},
        "Cut level": {"Point": place(case, 0.5, 1.3), "Normal": along(case, 1)},
        "Cut askew": {"Point": place(case, 0.2, 1), "Normal": along(case, -4, 3)},
        "Cut top": {"Point": place(case, 0.5, 3), "Normal": along(case, 1)}})
    result = run(case, tmp_path, ranks=ranks)
    moment, turn = ("section_moment_z", -1) if up == "y" else ("section_moment_y", 1)
    for name, sign, lever, offset in ("level", 1, 1.7, 0), ("askew", -1, 2, 0.3), ("top", 1, 0, 0):
        assert [sign * result[f"{name}.{column}"] for column in
                ("section_force_x", f"section_force_{up}", "section_heat")] == approx(
                    [0.002, 0.01, 3], rel=1e-5)
        assert sign * turn * result[f"{name}.{moment}"] == approx(0.002 * lever - 0.01 * offset,
                                                                  abs=1e-7)
    assert [result["askew.normal_force"], result["askew.shear_force"]] == approx(
        [0.8 * 0.01 - 0.6 * 0.002, 0.6 * 0.01 + 0.8 * 0.002], rel=1e-4)


@pytest.mark.parametrize("element", ["Q1", "Q2", "H1"])
@pytest.mark.parametrize("height", [2, 2.3])
def test_a_cut_shares_out_a_body_force_as_its_plane_does(tmp_path, element, height):
    dimension, keys = ELEMENTS[element]
    sides = listed([1] * (dimension - 1))
    case = {"Dimension": dimension,
            "Mesh": {"Extent": sides, "Cells": sides, "Layers": "bar: 5: 5", **keys}}
    case |= {"Solid steel": {"Regions": "bar", "Youngs modulus": E, "Poisson ratio": 0,
                             "Body force": along(case, -2)},
             "Boundary foot": clamped(case, axes_of(case)[-1] + "_min"),
             "Cut a": {"Point": place(case, 0.5, height), "Normal": along(case, 1)}}
    assert run(case, tmp_path)["a.normal_force"] == approx(-2 * (5 - height), rel=1e-5)


def test_a_cut_turns_with_its_section(tmp_path):
    """A dead load on a beam that its clamp has turned by a right angle."""
    case = {"Mesh": {"Extent": 1, "Cells": 1, "Layers": "bar: 10: 10", "Degree": 2},
            "Solid steel": {"Regions": "bar", "Youngs modulus": E, "Poisson ratio": 0},
            "Boundary foot": {"Faces": "y_min", "Attachment": "rigid", "Displacement x": 0,
                              "Displacement y": 0, "Rotation z": "-pi / 2 * t"},
            "Boundary end": {"Faces": "y_max", "Force x": 0.1, "Force y": -0.01},
            "Cut a": {"Point": "0, 4", "Normal": "0, 1"}}
    result = run(case, tmp_path)
    assert [result[f"a.{name}"] for name in ("normal_force", "shear_force",
                                             "section_moment_z")] == approx(
        [0.1, 0.01, -0.01 * 6 + 0.1 * 0.5], rel=1e-3)


@pytest.mark.parametrize("element", ["T2", "Tet1"])
def test_a_cut_in_the_plane_of_a_bolt_has_its_force(tmp_path, element):
    case = blocks(tmp_path, element,
                  {"stud": ((0, 0), (1, 4), 0.5), "other": ((2, 0), (1, 4), 0.5)})
    plane = {"Point": place(case, 0.5, 2), "Normal": along(case, 1)}
    case |= {"Bolt m": {"Regions": "stud", "Preload": 7},
             "Boundary ends": clamped(case, "stud_bottom, stud_top, other_bottom"),
             "Boundary pull": {"Faces": "other_top", f"Force {axes_of(case)[-1]}": 2},
             "Cut all": plane, "Cut stud": {**plane, "Regions": "stud"},
             "Cut other": {**plane, "Where": "x > 1.5"}}
    result = run(case, tmp_path)
    assert [result[f"{name}.normal_force"] for name in ("all", "stud", "other")] == approx(
        [9, 7, 2], rel=1e-4)


def test_a_ring_is_cut_all_round(tmp_path):
    case = {"Geometry": "axisymmetric", "Mesh": {"Extent": 2, "Cells": 3, "Layers": "bar: 3: 3"},
            "Solid steel": {"Regions": "bar", "Youngs modulus": E, "Poisson ratio": 0.3},
            "Boundary foot": {"Faces": "y_min", "Displacement y": 0},
            "Boundary end": {"Faces": "y_max", "Traction y": 5},
            "Cut a": {"Point": "0, 1.2", "Normal": "0, 1"}}
    assert run(case, tmp_path)["a.section_force_y"] == approx(5 * math.pi * 4, rel=1e-6)


@pytest.mark.parametrize("keys, words", [
    ({"Point": "0, 7"}, "cuts nothing"), ({"Point": "0, 0"}, "cuts nothing"),
    ({"Normal": "0, 0"}, "no direction"), ({"Normal": ""}, "'Normal'"),
    ({"Regions": "baz"}, "bar"), ({"Where": "x > 9"}, "selects no cell")])
def test_bad_input(tmp_path, keys, words):
    case = {"Mesh": {"Extent": 1, "Cells": 1, "Layers": "bar: 3: 3"},
            "Solid steel": {"Regions": "bar", "Youngs modulus": E, "Poisson ratio": 0},
            "Boundary foot": {"Faces": "y_min", "Displacement x": 0, "Displacement y": 0},
            "Cut a": {"Point": "0, 1", "Normal": "0, 1", **keys}}
    message = run(case, tmp_path, status=2).message
    assert words in message and "case.prm:" in message
