"""Displacement normal, Coupled and Regions, against closed forms."""
import numpy as np
import pytest
from pytest import approx

from support import (CASES, ELEMENTS, K, MU, changed, column_case, confined_stress,
                     confined_stretch, probe_at, run)

SOLVERS = [("direct", 1), ("amg", 2), ("monolithic", 3)]
YOUNG, POISSON = 2e5, 0.3
SECTOR = {
    "Mesh": {"File": CASES / "sector.geo", "Degree": 2},
    "Solid steel": {"Regions": "wall", "Youngs modulus": YOUNG, "Poisson ratio": POISSON},
    "Boundary flat": {"Faces": "flat_cut", "Displacement y": 0},
    "Boundary inclined": {"Faces": "inclined_cut", "Displacement normal": 0},
    "Boundary bore": {"Faces": "bore", "Pressure": 1},
    "Probe bore": {"Point": "10, 0"},
}
WIDENING = (1 + POISSON) / (3 * YOUNG) * ((1 - 2 * POISSON) * 10 + 40)


def force(result, name):
    return np.array([result[f"{name}.force_x"], result[f"{name}.force_y"]])


@pytest.mark.parametrize("solver, ranks", SOLVERS)
def test_a_sector_is_held_along_its_cut(tmp_path, solver, ranks):
    result = run(changed(SECTOR, {"Solver": {"Linear solver": solver}}), tmp_path, ranks=ranks)
    assert result["bore.u_x"] == approx(WIDENING, rel=2e-3)

    # Each cut carries the hoop force p a, along its normal.
    assert force(result, "inclined") == approx([-5, 5 * np.sqrt(3)], rel=1e-4)
    assert force(result, "flat") == approx([0, -10], abs=1e-3)


def test_a_curved_face_is_moved_along_its_normal(tmp_path):
    case = changed(SECTOR, {
        "Boundary flat": None, "Boundary inclined": {"Faces": "flat_cut, inclined_cut"},
        "Boundary bore": {"Pressure": None, "Displacement normal": -WIDENING}})
    result = run(case, tmp_path, ranks=2)
    assert result["bore.u_x"] == approx(WIDENING, rel=1e-4)
    assert force(result, "bore") == approx([5, 10 - 5 * np.sqrt(3)], rel=2e-3)


def test_facets_bear_an_even_pressure_exactly(tmp_path):
    case = changed(SECTOR, {
        "Mesh": {"Degree": 1, "Geometry parameters": "order = 1"},
        "Boundary flat": {"Displacement y": None, "Pressure": 1},
        "Boundary inclined": {"Displacement normal": None, "Pressure": 1},
        "Boundary skin": {"Faces": "skin", "Displacement normal": "-20 * 2.6e-6"},
        "Boundary pin": {"Point": "10, 0", "Displacement y": 0}})
    assert run(case, tmp_path).fields()["pressure"] == approx(2.6 / 3, rel=2e-3)


@pytest.mark.parametrize("order", [1, 2])
def test_a_ring_on_a_frictionless_shaft_is_free_to_turn(tmp_path, order):
    case = changed(SECTOR, {
        "Mesh": {"Degree": order, "Geometry parameters": f"whole = 1, order = {order}"},
        "Boundary flat": None, "Boundary inclined": None,
        "Boundary bore": {"Pressure": None, "Displacement normal": -0.01}})
    assert "rigid body: rotation about z." in run(case, tmp_path, status=2).message


@pytest.mark.parametrize("element", ELEMENTS)
def test_normals_hold_edges_and_make_walls_of_a_medium(tmp_path, element):
    case, up = column_case(element, "gap: 0.25: 1, block: 1: 1")
    sides = [f"{axis}_{end}" for axis in "xyz"[:case["Dimension"]] for end in ("min", "max")]
    case = changed({title: keys for title, keys in case.items() if "walls" not in title}, {
        "Third medium air": dict.fromkeys(("Stiffness", "Coupling modulus", "Gradient modulus")),
        "Boundary bottom": {"Faces": ", ".join(sides[:-1]), f"Displacement {up}": None,
                            "Displacement normal": 0},
        "Boundary top": {"Displacement normal": "-0.4 * t"}})
    result = run(case, tmp_path)
    assert result[f"top.force_{up}"] == approx(confined_stress(0.85), rel=2e-3)
    assert result[f"bottom.force_{up}"] == approx(-result[f"top.force_{up}"], rel=1e-6)
    assert 0 < result["air.min_gap"] < 3e-4


def side_by_side(element, cells=2):
    """Two layers, pushed along themselves by a platen on x_max. Neither contracts sideways."""
    case, up = column_case(element, "block: 1: 2, stiff: 1: 1", cells)
    return changed(case, {
        "Solid rubber": {"Bulk modulus": None, "Shear modulus": None, "Youngs modulus": 1e6,
                         "Poisson ratio": 0, "Conductivity": 1},
        "Solid metal": {"Regions": "stiff", "Youngs modulus": 3e6, "Poisson ratio": 0,
                        "Conductivity": 4},
        "Boundary x_walls": {"Faces": "x_min", "Temperature": 0},
        "Boundary platen": {"Faces": "x_max", "Coupled": "x, Temperature", "Heat flux": 5},
        "Probe soft": {"Point": ", ".join(["1"] + ["0"] * (case["Dimension"] - 1))}})


@pytest.mark.parametrize("element, load", [
    ("Q1", {"Force x": -8}), ("T2", {"Traction x": "-4 * y"}), ("H20", {"Pressure": 4}),
    ("Tet1", {"Force x": "-8 * t"})])
@pytest.mark.parametrize("solver, ranks", SOLVERS[:2])
def test_a_platen_shares_its_force_and_its_heat(tmp_path, element, load, solver, ranks):
    case = changed(side_by_side(element), {"Boundary platen": load,
                                           "Solver": {"Linear solver": solver}})
    result = run(case, tmp_path, ranks=ranks)
    assert result["soft.u_x"] == approx(-8 / 4e6, rel=1e-4)
    assert result["soft.temperature"] == approx(10 / 5, rel=1e-4)
    assert result["platen.force_x"] == approx(-8) and result["x_walls.force_x"] == approx(8)


def test_one_held_node_holds_the_whole_platen(tmp_path):
    case = changed(side_by_side("Q1"),
                   {"Boundary screw": {"Point": "1, 1", "Displacement x": 1e-6}})
    assert run(case, tmp_path, ranks=2)["screw.force_x"] == approx(4, rel=1e-4)


def test_a_platen_may_have_more_nodes_than_a_row_has_offsets(tmp_path):
    case, _ = column_case("Q1", "block: 0.01: 1", 17000)
    case = changed(case, {"Boundary top": {"Coupled": "y", "Force y": -1},
                          "Probe top": probe_at(case, 0.01), "Output": {"Write fields": "false"}})
    assert run(case, tmp_path)["top.u_y"] == approx(0.01 * (confined_stretch(-1) - 1), rel=1e-6)


def under_a_tool(element, tool):
    case, up = column_case(element, "block: 1: 2, gap: 0.25: 1, tool: 0.5: 2")
    return changed(case, {
        "Solid rubber": {"Regions": "block, tool"},
        "Third medium air": dict.fromkeys(("Stiffness", "Coupling modulus", "Gradient modulus")),
        "Boundary top": None, "Boundary tool": {"Regions": "tool", **tool},
        "Probe tool": probe_at(case, 1.25)}), up


@pytest.mark.parametrize("element", ["Q1", "T2", "H1"])
@pytest.mark.parametrize("solver, ranks", SOLVERS[:2])
def test_a_region_is_a_rigid_tool(tmp_path, element, solver, ranks):
    up = "xyz"[ELEMENTS[element][0] - 1]
    stress = confined_stress(0.85)
    for tool in {f"Displacement {up}": "-0.4 * t"}, {"Coupled": up, f"Force {up}": stress}:
        case, _ = under_a_tool(element, tool)
        result = run(case, tmp_path, [f"Solver/Linear solver={solver}"], ranks=ranks)
        assert result[f"tool.force_{up}"] == approx(stress, rel=2e-3)
        assert result[f"tool.u_{up}"] == approx(-0.4, rel=2e-3)


@pytest.mark.parametrize("solver", ["direct", "amg"])
def test_a_region_takes_a_given_temperature(tmp_path, solver):
    case, _ = column_case("Q1", "block: 1: 4")
    case = changed(case, {
        "Solid rubber": {"Thermal expansion": 1e-8}, "Solver": {"Linear solver": solver},
        "Boundary field": {"Regions": "block", "Temperature": "200 * y"},
        "Probe top": probe_at(case, 1)})
    result = run(case, tmp_path, ranks=2)
    assert result["top.u_y"] == approx(3 * K * 1e-8 * 100 / (K + 4 * MU / 3), rel=1e-4)


def test_a_platen_does_not_hold_separate_parts_sideways(tmp_path):
    (tmp_path / "two.geo").write_text(
        'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {2, 0, 0, 1, 1};'
        'Physical Surface("block") = {1, 2};\n')
    case = {"Mesh": {"File": "two.geo"},
            "Solid rubber": {"Regions": "block", "Youngs modulus": 1e6, "Poisson ratio": 0},
            "Boundary floor": {"Faces": "y_min", "Where": "x < 1.5", "Displacement y": 0},
            "Boundary wall": {"Faces": "x_min", "Displacement x": 0},
            "Boundary platen": {"Faces": "y_max", "Coupled": "y", "Force y": -1},
            "Probe hanging": {"Point": "3, 0"}}
    assert "rigid body: translation in x." in run(case, tmp_path, status=2).message
    result = run(case, tmp_path, ["Boundary wall/Faces=x_min, x_max"], ranks=2)
    assert result["hanging.u_y"] == approx(-1e-6, rel=1e-4)


@pytest.mark.parametrize("keys, at_fault, words", [
    ({"Coupled": "z"}, "Coupled", "Valid here: x, y, temperature"),
    ({"Faces": None, "Regions": "block", "Force y": 1}, "Force y", "'Coupled'"),
    ({"Coupled": "y", "Force y": "x"}, "Force y", "only depend on t"),
    ({"Coupled": "y", "Displacement y": "0.1 * x"}, "Coupled", "cannot hold"),
    ({"Displacement normal": 0.1, "Displacement y": 0.2}, "Displacement normal", "cannot hold"),
    ({"Displacement normal": 0.1, "Pressure": 1}, "Pressure", "disagree"),
    ({"Regions": "block"}, "Regions", "either 'Faces'"),
    ({"Faces": None, "Regions": "brick"}, "Regions", "'block'"),
    ({"Faces": None, "Regions": "block", "Traction y": 1}, "Traction y", "does not fit"),
    ({"Faces": None, "Regions": "block", "Displacement normal": 0}, "Displacement normal",
     "needs 'Faces'"),
    ({"Faces": None, "Regions": "block", "Where": "x > 2"}, "Where", "selects no cell")])
def test_bad_boundaries_are_refused_at_their_line(tmp_path, keys, at_fault, words):
    case, _ = column_case("Q1", "block: 1: 2")
    message = run(changed(case, {"Boundary top": keys}), tmp_path, status=2).message
    lines = (tmp_path / "case.prm").read_text().splitlines()
    start = lines.index("subsection Boundary top")
    line = next(n for n in range(start, len(lines)) if f"set {at_fault} =" in lines[n]) + 1
    assert f"case.prm:{line}: " in message and words in message


def test_a_region_must_agree_with_the_conditions_on_its_faces(tmp_path):
    case, _ = under_a_tool("Q1", {"Displacement y": "-0.1 * t", "Displacement x": "0.1 * t"})
    assert "'Displacement x'" in run(case, tmp_path, status=2).message
