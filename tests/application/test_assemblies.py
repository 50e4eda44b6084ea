"""Whole assemblies, gaps that are not as drawn, and the table of contacts."""
import math

import pytest
from pytest import approx

from assembly_support import E, axes_of, blocks, clamped, load_steps
from support import CASES, assert_values, changed, expected_rows, run, run_with_break

EXPECTED = expected_rows(CASES / "assemblies")
SLOW = {"gears", "twisted_cap", "welded_clevis"}


def marked(case, *ranks):
    """The runs with a break start on one rank, so quick tests need no more of that."""
    return pytest.param(case, *ranks, marks=[pytest.mark.long] * (case.stem in SLOW or 1 in ranks))


def name_of(value):
    return getattr(value, "stem", value)


@pytest.mark.parametrize("case, ranks", [marked(case, ranks) for case in EXPECTED
                                         for ranks in (1, 2)], ids=name_of)
def test_expected_values(tmp_path, case, ranks):
    assert_values(EXPECTED[case], run(case, tmp_path, ranks=ranks))


@pytest.mark.parametrize("case", map(marked, EXPECTED), ids=name_of)
def test_expected_values_after_a_break_within_a_load_step(tmp_path, case):
    lines = case.read_text().splitlines()
    titles = [line[len("subsection "):] for line in lines
              if line.startswith("subsection Load step")]
    n_states = max(int(row["step"]) for row in EXPECTED[case])
    settings = [f"{title}/Steps=2" for title in titles] or [f"Loading/Steps={2 * n_states}"]
    rows = [{**row, "step": 2 * int(row["step"])} for row in EXPECTED[case]]
    assert_values(rows, run_with_break(case, tmp_path, 2 * n_states - 1, settings))


def jaws(folder, element, gap, **medium):
    """Two unit blocks that are drawn with a gap, between clamps."""
    case = blocks(folder, element, {"lower": ((0, 0), (1, 1), 0.3),
                                    "upper": ((0, 1 + gap), (1, 1), 0.22)})
    up = axes_of(case)[-1]
    return up, changed(case, {"Third medium air": {"Between": "all", **medium},
                              "Boundary floor": clamped(case, f"{up}_min"),
                              "Boundary top": clamped(case, f"{up}_max")})


@pytest.mark.parametrize("element, gap, medium, squeeze", [
    ("Q1", 0.02, {"Adjust": 0.03}, 1e-4),
    ("T2", -0.02, {"Adjust": 0.02}, 1e-4),
    ("Tet2", 0.01, {"Adjust": 0.05, "Clearance": -3e-4}, 4e-4),
    ("H1", 0, {"Clearance": 6e-5}, 4e-5),
    ("T1", 0.02, {"Adjust": 0.01}, 0)])
def test_adjusted_gaps(tmp_path, element, gap, medium, squeeze):
    up, case = jaws(tmp_path, element, gap, **medium)
    result = run(changed(case, {"Boundary top": {f"Displacement {up}": -1e-4}}), tmp_path, ranks=2)
    assert result["air.max_pressure"] == approx(E * squeeze / 2, abs=0.5)
    assert result[f"floor.force_{up}"] == approx(E * squeeze / 2, abs=0.3)
    assert not result.warnings


def test_an_adjusted_wedge_is_free_of_stress_and_then_bears_evenly(tmp_path):
    case = blocks(tmp_path, "T1", {"lower": ((0, 0), (1, 1), 0.2), "upper": ((0, 1), (1, 1), 0.15)},
                  more="Rotate {{0, 0, 1}, {0.5, 1, 0}, 0.01} {Surface{2};}\n"
                       'Physical Curve("lid") = {7}; MeshSize{PointsOf{Surface{2};}} = 0.15;')
    result = run(changed(case, {
        "Third medium air": {"Between": "all", "Adjust": 0.01},
        "Boundary floor": clamped(case, "y_min"),
        "Boundary top": {"Where": "y > 1.98", "Displacement x": 0,
                         "Displacement y": "-2e-4 * max(t - 1, 0)"},
        **load_steps("rest", "press")}), tmp_path)
    assert result.column("air.max_pressure") == approx([0, 100], abs=2)


def test_a_clearance_gives_a_fit_its_interference_at_any_angle(tmp_path):
    """The ring of the slipping fit is drawn with 0.006, and gets half of that."""
    result = run(CASES / "assemblies" / "slipping_fit.prm", tmp_path,
                 ["Third medium air/Clearance=-0.003"])
    assert result.column("air.max_pressure") == approx([50, 50], rel=0.03)
    assert result["shaft.moment_z"] == approx(0.15 * 50 * 2 * math.pi * 100, rel=0.015)


def test_a_clearance_needs_a_gap(tmp_path):
    _, case = jaws(tmp_path, "T1", 0.1, Clearance=-1e-3)
    assert "has no gap to give its 'Clearance' to" in run(case, tmp_path, status=2).message


@pytest.mark.parametrize("medium, cells", [
    ({"Between": "all", "Friction coefficient": 0.5}, 0), ({"Regions": "gap"}, 1)],
    ids=["meshed", "drawn"])
def test_contacts_are_listed_by_parts(tmp_path, medium, cells):
    layers = f"a: 1: 2, gap: 0.01: {cells}, =b: 1: 2, gap: 0.01: {cells}, c: 1: 2"
    result = run({
        "Mesh": {"Extent": 2, "Cells": 4, "Layers": layers},
        "Solid steel": {"Regions": "a, =b, c", "Youngs modulus": 1000, "Poisson ratio": 0,
                        "Conductivity": 3},
        "Third medium air": {**medium, "Conductivity": 1},
        "Boundary floor": {"Faces": "y_min", "Displacement y": 0, "Temperature": 0},
        "Boundary walls": {"Faces": "x_min, x_max", "Displacement x": 0},
        "Boundary top": {"Faces": "y_max", "Displacement y": "-0.05 * t^3", "Temperature": 10},
        "Loading": {"Steps": 2}}, tmp_path, ranks=2)
    assert [(row["step"], row["part"], row["other_part"]) for row in result.contacts] == [
        (2, "a", "'=b"), (2, "'=b", "c")]
    for row, height in zip(result.contacts, (1, 2.01)):
        assert [row[name] for name in ("force_y", "area", "max_pressure", "heat_flow")] == approx(
            [-20, 2, 10, 20], rel=0.03)
        assert row["force_y"] == approx(result["top.force_y"], rel=1e-5)
        assert row["y"] == approx(height, abs=0.011)


def test_a_suspended_medium_lets_only_its_own_parts_pass(tmp_path):
    case = blocks(tmp_path, "T1", {"a": ((0, 0), (1, 1), 0.3), "b": ((0.1, 1.1), (0.8, 1), 0.3),
                                   "c": ((3, 0), (1, 1), 0.3), "d": ((3.1, 1.1), (0.8, 1), 0.3)})
    case = changed(case, {
        "Third medium air": {"Between": "a, b", "During": "first"},
        "Boundary floor": clamped(case, "y_min"),
        "Boundary b": clamped(case, "b_top", **{"Displacement y": "-0.5 * max(t - 1, 0)"}),
        "Boundary d": clamped(case, "d_top"), **load_steps("first", "second")})
    assert len(run(case, tmp_path).rows) == 2
    case["Boundary d"] = changed(case["Boundary b"], {"Faces": "d_top"})
    assert "The solids pass through each other" in run(case, tmp_path, status=1).message
