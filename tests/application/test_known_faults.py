"""Cases that are easy to get wrong with no sign of it."""
import numpy as np
import pytest
from pytest import approx

from support import CASES, assert_rows, changed, column_case, expected_rows, run

FAULTS = CASES / "faults"
EXPECTED = expected_rows(FAULTS)
SLOW = {"fit_on_linear_tetrahedra", "flange_head_force", "rollers_sink", "drawn_roller_wiggles"}


@pytest.mark.parametrize("case, ranks", [
    pytest.param(case, ranks, marks=[pytest.mark.long] * (ranks == 2 and case.stem in SLOW))
    for case in EXPECTED for ranks in (1, 2)], ids=lambda value: getattr(value, "stem", value))
def test_expected_values(tmp_path, case, ranks):
    assert_rows(EXPECTED[case], run(case, tmp_path, ranks=ranks))


@pytest.mark.parametrize("ranks", [1, pytest.param(2, marks=pytest.mark.long)])
def test_a_normal_support_is_no_bearing(tmp_path, ranks):
    result = run(FAULTS / "normal_as_bearing.prm", tmp_path,
                 ["Loading/End time=1.2", "Loading/Steps=3"], ranks)
    [warning] = [line for line in result.warnings if "no bearing" in line]
    assert "'drive'" in warning


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_damaged_first_row_is_refused(tmp_path, ranks):
    result = run(FAULTS / "table_first_row.prm", tmp_path, ranks=ranks, status=2)
    assert "table_first_row.csv:2" in result.message


def roller_on_a_flat(cell):
    """Half of each, under 100 N/mm on the half. The contact reaches 0.15 from the axis."""
    return {
        "Mesh": {"File": FAULTS / "roller_on_a_flat.geo", "Degree": 2,
                 "Geometry parameters": f"cell = {cell}"},
        "Solid steel": {"Regions": "flat, roller", "Youngs modulus": 200000, "Poisson ratio": 0.3},
        "Third medium air": {"Between": "all"},
        "Boundary axis": {"Faces": "x_min", "Displacement x": 0},
        "Boundary floor": {"Faces": "y_min", "Displacement y": 0},
        "Boundary top": {"Faces": "y_max", "Coupled": "y", "Force y": -100}}


def test_a_peak_pressure_is_right_or_gets_a_warning(tmp_path):
    [warning] = run(roller_on_a_flat(1), tmp_path / "coarse").warnings
    assert "too few cells" in warning and "at (0, " in warning
    fine = run(roller_on_a_flat(0.03), tmp_path / "fine")
    assert not fine.warnings
    assert fine["air.max_pressure"] == approx(np.sqrt(200 * 200000 / 1.82 / (np.pi * 10)), rel=0.03)


@pytest.mark.parametrize("travel", [0.1, 10])
@pytest.mark.parametrize("pressure", [1, 100])
def test_a_stack_that_travels_far_shortens_rightly(tmp_path, travel, pressure):
    case, _ = column_case("Q1", f"block: 1: 2, gap: {travel}: 0, block: 1: 2")
    result = run(changed(case, {
        "Solid rubber": None, "Third medium air": None,
        "Solid steel": {"Regions": "block", "Youngs modulus": 200000, "Poisson ratio": 0},
        "Third medium gap": {"Between": "all"},
        "Boundary top": {"Pressure": f"{pressure} * t"},
        "Probe lid": {"Point": f"0, {2 + travel}"}}), tmp_path)
    assert -result["lid.u_y"] - travel == approx(2 * pressure / 200000, rel=2e-3)


def test_a_loose_tolerance_still_gives_a_balance(tmp_path):
    result = run(CASES / "three_blocks.prm", tmp_path, ["Solver/Tolerance=1e-3"])
    assert result["floor.force_y"] == approx(10, rel=1e-4)
    assert result["floor.heat_flow"] == approx(-5, rel=1e-4)
    [line] = [line for line in result.stdout.splitlines() if line.startswith("Balance")]
    assert all(word in line for word in ("forces", "moments", "contact pressure", "heat flows"))


def test_a_part_that_counts_as_rigid_says_so_and_bears_no_fit(tmp_path):
    case = FAULTS / "huge_modulus.prm"
    assert "Solid 'steel' is so stiff" in run(case, tmp_path / "apart").stdout
    fit = run(case, tmp_path / "fit", [
        f"Mesh/File={CASES / 'between' / 'unlike_blocks.geo'}", "Mesh/Extent=", "Mesh/Cells=",
        "Mesh/Layers=", "Mesh/Geometry parameters=gap = -0.001",
        "Solid steel/Regions=lower, upper", "Boundary lid/Pressure=",
        "Boundary lid/Displacement y=0", "Solid steel/Body force=0, -1"], status=1)
    assert "was taken for rigid" in fit.message
