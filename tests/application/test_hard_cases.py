"""Jobs with friction, plasticity and loose parts reach their results within their budgets."""
import numpy as np
import pytest

from support import CASES, assert_values, expected_rows, run

EXPECTED = expected_rows(CASES / "hard")
QUICK = {"tilted_block", "pad_at_rest", "plastic_dent"}


@pytest.mark.parametrize("case, ranks", [
    pytest.param(case, ranks, marks=[pytest.mark.long] * (case.stem not in QUICK))
    for case in EXPECTED for ranks in (1, 2)], ids=lambda value: getattr(value, "stem", value))
def test_expected_values(tmp_path, case, ranks):
    result = run(case, tmp_path, ranks=ranks)
    assert_values(EXPECTED[case], result)
    # By Hertz, the cam's contact is a fifth as wide as its faces, and the run must say so.
    assert bool(result.doubts) == (case.stem == "cam_and_roller")
    assert all("faces are so coarse" in doubt for doubt in result.doubts)


@pytest.mark.parametrize("size, ranks", [(0.7, 1), (0.9, 2), (1.3, 1), (1.4, 1)])
def test_smooth_loose_rods_come_to_rest_on_any_mesh(tmp_path, size, ranks):
    result = run(CASES / "hard" / "rods_in_channel.prm", tmp_path,
                 [f"Mesh/Geometry parameters = size = {size}"], ranks)
    assert result["air.contact_force"] == pytest.approx(300, rel=0.02)
    assert result["iterations"] <= 100


def pulled_pin(friction, twist):
    """Its bore is pulled by π in all, and twisted by π/2 times `twist`."""
    return {
        "Mesh": {"File": CASES / "between" / "pin_in_ring.geo", "Degree": 2},
        "Solid steel": {"Regions": "pin, ring", "Youngs modulus": 1000, "Poisson ratio": 0.3},
        "Third medium air": {"Between": "all", "Friction coefficient": friction},
        "Boundary rim": {"Where": "x^2 + y^2 > 2.2", "Displacement x": 0, "Displacement y": 0},
        "Boundary bore": {"Where": "x^2 + y^2 < 0.26", "Traction x": f"-2 * y * {twist} * t",
                          "Traction y": f"(2 * x * {twist} - 1) * t"}}


@pytest.mark.parametrize("friction, twist", [(0, 0), (0.3, 0.3)])
def test_a_loose_pin_is_named_and_bears_its_load(tmp_path, friction, twist):
    result = run(pulled_pin(friction, twist), tmp_path)
    assert "rotation about z" in result.stdout
    assert result["rim.force_y"] == pytest.approx(-result["bore.force_y"], rel=1e-6)
    assert result["rim.force_y"] == pytest.approx(np.pi, rel=0.01)


def test_a_part_that_its_load_lifts_off_is_refused(tmp_path):
    result = run({
        "Mesh": {"Extent": 1, "Cells": 4, "Layers": "lower: 0.5: 2, gap: 0.01: 0, upper: 0.5: 2"},
        "Solid steel": {"Regions": "lower, upper", "Youngs modulus": 1000, "Poisson ratio": 0.3},
        "Third medium air": {"Between": "all"},
        "Boundary floor": {"Faces": "y_min", "Displacement x": 0, "Displacement y": 0},
        "Boundary top": {"Faces": "y_max", "Displacement x": 0, "Traction y": 1}},
        tmp_path, status=1)
    assert "Nothing stops the part 'upper' at (0, 0.51)" in result.message
