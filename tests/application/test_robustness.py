"""Faults that users of neighbouring codes have met: units, idle loads, offsets and numbering."""
import re

import numpy as np
import pytest
from pytest import approx

from irregular_mesh import on_cube
from support import (CASES, DEFAULT_MODULI, assert_same_results, changed, column_case,
                     pressed_block, probe_at, run)


def scaled_block(length, stress, conduction, chosen_moduli):
    moduli = {"Stiffness": 1e-4, "Coupling modulus": 1, "Gradient modulus": 0.01}
    return changed(pressed_block(), {
        "Mesh": {"Extent": length, "Layers": f"gap: {0.25 * length}: 2, block: {length}: 4"},
        "Solid rubber": {"Bulk modulus": 20 * stress, "Shear modulus": 10 * stress,
                         "Conductivity": 100 * conduction},
        "Third medium air": {"Conductivity": conduction,
                             **{key: None if chosen_moduli else value * stress
                                for key, value in moduli.items()}},
        "Boundary top": {"Displacement y": f"{-0.4 * length} * t"},
        "Probe underside": {"Point": f"{0.3 * length}, {0.25 * length}"}})


@pytest.mark.parametrize("solver, chosen_moduli", [("direct", False), ("direct", True),
                                                   ("amg", False)])
def test_units_do_not_matter(tmp_path, solver, chosen_moduli):
    def solve(*scales):
        return run(scaled_block(*scales, chosen_moduli), tmp_path / str(scales[0]),
                   [f"Solver/Linear solver={solver}"])

    plain = solve(1, 1, 1)
    for length, stress, conduction in [(1e-3, 1e6, 1e3), (1e-6, 1e10, 1e-4), (1e3, 1e-9, 1e8)]:
        scaled = solve(length, stress, conduction)
        for column, factor in {"top.force_y": length * stress, "top.heat_flow": conduction,
                               "underside.u_y": length, "underside.temperature": 1,
                               "air.min_gap": length, "air.max_pressure": stress}.items():
            assert scaled[column] / factor == approx(plain[column], rel=1e-6), column
        assert abs(scaled["iterations"] - plain["iterations"]) <= 3


def test_zero_load(tmp_path):
    result = run(changed(pressed_block(), {
        "Boundary top": {"Displacement y": 0, "Temperature": 0},
        "Boundary bottom": {"Temperature": 0}, "Loading": {"Steps": 2}}), tmp_path)
    assert " 0 cutbacks" in result.stdout and "Warning" not in result.stdout
    assert [result["top.force_y"], result["underside.u_y"]] == approx([0, 0], abs=1e-13)
    assert result["air.min_gap"] == approx(0.25)


@pytest.mark.parametrize("element", ["Q1", "H1"])
def test_loading_holding_and_unloading(tmp_path, element):
    case = pressed_block(element, cells=4)
    up = "xyz"[case["Dimension"] - 1]
    result = run(changed(case, {
        "Solid rubber": {"Thermal expansion": 0}, "Loading": {"End time": 3, "Steps": 6},
        "Boundary top": {f"Displacement {up}": "-0.4 * min(t, 1, 3 - t)"}}), tmp_path)
    force = result.column(f"top.force_{up}")
    assert " 0 cutbacks" in result.stdout
    assert force[[2, 3, 4]] == approx(force[[1, 1, 0]], rel=1e-6)
    assert np.diff(result.column("iterations"))[1:3].max() <= 1
    assert force[-1] == approx(0, abs=1e-9) and result["air.min_gap"] == approx(0.25, rel=1e-7)


def steel_bar(temperature, steps=1):
    case, _ = column_case("H1", "block: 1: 3, gap: 0.1: 1")
    case = changed(case, {"Boundary x_walls": {"Faces": "x_min"}, "Third medium air": None,
                          "Boundary y_walls": {"Faces": "y_min"}})
    return changed(case, {
        "Solid rubber": {"Bulk modulus": None, "Shear modulus": None, "Youngs modulus": 2e11,
                         "Poisson ratio": 0.3, "Thermal expansion": 1.2e-5,
                         "Reference temperature": 300},
        "Third medium air": {"Regions": "gap", "Conductivity": 0.03, "Thermal expansion": 1.2e-5},
        "Boundary bottom": {"Temperature": temperature}, "Probe tip": probe_at(case, 1),
        "Loading": {"Steps": steps}})


@pytest.mark.parametrize("solver", ["direct", "amg"])
@pytest.mark.parametrize("heating, tolerance", [(100, 1e-7), (1e-6, 1e-3)])
def test_free_expansion_of_steel(tmp_path, solver, heating, tolerance):
    result = run(steel_bar(f"300 + {heating} * t"), tmp_path, [f"Solver/Linear solver={solver}"])
    assert " 0 cutbacks" in result.stdout
    assert result["tip.u_z"] == approx(np.expm1(1.2e-5 * heating), rel=tolerance, abs=0)
    assert result["tip.temperature"] - 300 == approx(heating, rel=1e-6, abs=0)


def test_tiny_increment_on_a_loaded_state(tmp_path):
    result = run(steel_bar("400 + 2e-6 * t", steps=2), tmp_path)
    assert np.diff(result.column("tip.temperature")) == approx(1e-6, rel=1e-3, abs=0)
    assert np.diff(result.column("tip.u_z")) == approx(1.2e-11 * np.exp(1.2e-3), rel=1e-2, abs=0)


def test_heat_flow_ignores_the_temperature_offset(tmp_path):
    flows = [run(changed(pressed_block(), {
        "Solid rubber": {"Thermal expansion": 0}, "Boundary bottom": {"Temperature": base},
        "Boundary top": {"Temperature": base + 1}}), tmp_path)["top.heat_flow"]
        for base in (0, 300)]
    assert flows[1] == approx(flows[0], rel=1e-7)


@pytest.mark.parametrize("element", ["Q1", "T1", "Q2", "Tet1", "H1"])
def test_renumbering_and_translating_the_mesh(tmp_path, element):
    def solve(seed, offset):
        case = pressed_block(element)
        point = ", ".join([str(0.3 + offset)] * case["Dimension"])
        case = on_cube(case, tmp_path / "cube.inp", shuffle=seed, offset=offset)
        pivots = {title: {"Pivot": point} for title in case if title.startswith("Boundary ")}
        return run(changed(case, {"Probe underside": {"Point": point}, **pivots}),
                   tmp_path / str(seed))

    plain = solve(None, 0)
    for seed, offset in [(1, 0), (2, -1000)]:
        assert_same_results(plain, solve(seed, offset))


def test_gap_is_measured_between_surfaces_that_have_slid(tmp_path):
    case, _ = column_case("Q1", "block: 1: 1, gap: 0.2: 1, block: 1: 1", cells=5)
    result = run(changed(case, {
        "Boundary x_walls": None, "Solid rubber": {"Bulk modulus": 1e9, "Shear modulus": 1e9},
        "Boundary bottom": {"Displacement x": 0},
        "Boundary top": {"Displacement x": 0.13, "Displacement y": -0.15}}), tmp_path)
    assert result["air.min_gap"] == approx(0.05, rel=1e-6)


def test_chosen_moduli_are_raised_when_the_medium_buckles(tmp_path):
    result = run(CASES / "block_lobatto.prm", tmp_path, [
        *DEFAULT_MODULI, "Mesh/Degree=2", "Mesh/Cells=16",
        "Mesh/Layers=gap: 0.25: 4, block: 1: 16"])
    assert "Notice: The medium buckles" in result.stdout
    assert result["top.force_y"] == approx(-10.90996346, rel=0.01)


def test_no_warning_for_a_gap_that_is_still_open(tmp_path):
    result = run(CASES / "confined_block.prm", tmp_path)
    assert result.column("air.open_share")[0] > 0.9
    assert "Warning" not in result.stdout and result.column("air.error")[0] < 1e-3


def test_a_stiff_medium_is_warned_of(tmp_path):
    result = run(changed(pressed_block(), {"Third medium air": {"Stiffness": 2}}), tmp_path)
    assert result["air.open_share"] > 0.9
    assert re.search(r"Warning: Third medium air causes an error of about \d+%.*open gap",
                     result.stdout)


@pytest.mark.parametrize("ranks", [1, 2])
def test_unreachable_load_keeps_what_converged(tmp_path, ranks):
    case, _ = column_case("Q1", "gap: 0.25: 1, block: 1: 2")
    result = run(changed(case, {"Boundary top": {"Displacement y": "-2 * t"},
                                "Loading": {"Steps": 4}}), tmp_path, ranks=ranks, status=1)
    assert re.search(r"beyond t = 0\.6.*gave way in .*'(air|rubber)' at \(", result.message)
    assert list(result.column("t")) == [time for time, _ in result.series()] == [0.25, 0.5]
    assert result.column("min_jacobian").min() > 0
    assert (result.folder / "last-converged.pvtu").exists()


def test_a_pole_in_the_regularization_ends_the_run(tmp_path):
    case = {title: keys for title, keys in column_case("Q1", "gap: 1: 1, block: 1: 1", 1)[0].items()
            if not title.startswith("Boundary")}
    case["Boundary all"] = {"Where": 1, "Displacement x": "x * (cos(3 * t) - 1) - y * sin(3 * t)",
                            "Displacement y": "x * sin(3 * t) + y * (cos(3 * t) - 1)"}
    case["Loading"] = {"Steps": 3}
    assert "beyond t = 0.52" in run(case, tmp_path / "pole", status=1).message
    turned = run(case, tmp_path / "free", ["Third medium air/Regularization=corotational"])
    assert turned.fields()["p_1"].min() == approx(-3 * 2, rel=1e-6)
