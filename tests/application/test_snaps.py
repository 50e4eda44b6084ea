"""Structures that snap under force: the load is told, and inertia follows the motion."""
import math
import re

import pytest
from pytest import approx

from support import CASES, assert_values, changed, expected_rows, run

BELLEVILLE = CASES / "dynamics" / "belleville.prm"


def snap_loads(result):
    return [abs(float(value)) for line in result.warnings
            for value in re.findall(r"snaps at t = .* is (\S+)\. It jumps", line)]


@pytest.mark.parametrize("ranks", [1, 2])
def test_expected_values(tmp_path, ranks):
    result = run(BELLEVILLE, tmp_path, ranks=ranks)
    assert_values(expected_rows(BELLEVILLE.parent)[BELLEVILLE], result)
    assert len(snap_loads(result)) == 2


RISE, STIFFNESS = 0.05, 1e6 * 0.2

# Von Mises' truss has the force E A (h² − y²) y for each bar, at the height y.
PEAK = STIFFNESS * RISE ** 3 / (3 * math.sqrt(3))


def truss(folder, load):
    """One bar of it, whose ends are hinged."""
    folder.mkdir(exist_ok=True)
    (folder / "bar.geo").write_text(f"""SetFactory("OpenCASCADE");
        Rectangle(1) = {{0, -0.1, 0, 1, 0.2}}; Rotate{{{{0, 0, 1}}, {{0, 0, 0}}, Asin({RISE})}}
        {{Surface{{1}};}} Physical Surface("bar") = {{1}}; Physical Curve("foot") = {{4}};
        Physical Curve("head") = {{2}}; MeshSize{{:}} = 0.2;""")
    hinge = {"Attachment": "distributed", "Displacement x": 0}
    return {"Mesh": {"File": folder / "bar.geo"},
            "Solid bar": {"Regions": "bar", "Youngs modulus": 1e6, "Poisson ratio": 0},
            "Boundary foot": {"Faces": "foot", **hinge, "Displacement y": 0},
            "Boundary head": {"Faces": "head", **hinge, "Force y": load}}


@pytest.mark.parametrize("load, steps", [(1.02, 1), (8, 1), (1.5, 3), (1.01, 100)])
def test_the_load_is_found_whatever_the_steps(tmp_path, load, steps):
    result = run(truss(tmp_path, f"{-load * PEAK} * t"), tmp_path, [f"Loading/Steps={steps}"])
    assert snap_loads(result) == approx([PEAK], rel=0.005)
    assert result["head.u_y"] < -2 * RISE


def test_a_load_that_is_ramped_or_reversed(tmp_path):
    case = changed(truss(tmp_path, -2 * PEAK), {
        "Boundary head": {"Force y": f"if(t <= 1, {-2 * PEAK}, {2 * PEAK} * (2 * t - 3))"},
        "Load step push": {}, "Load step pull": {"Steps": 3}})
    assert snap_loads(run(case, tmp_path)) == approx([PEAK, PEAK], rel=0.005)


def test_a_snap_is_found_with_plasticity(tmp_path):
    case = changed(truss(tmp_path, -2 * PEAK), {
        "Solid bar": {"Model": "J2 plasticity", "Yield stress": "1000 + 1e5 * ep"}})
    assert snap_loads(run(case, tmp_path)) == approx([PEAK], rel=0.005)


@pytest.mark.parametrize("changes", [
    {"Boundary head": {"Force y": f"{-0.99 * PEAK} * t"}},
    {"Boundary head": {"Force y": f"{-0.9 * PEAK} * (t > 0.4)"}},
    {"Boundary head": {"Force y": None, "Displacement y": f"{-3 * RISE} * t"}},
    {"Boundary spring": {"Faces": "head", "Force y": f"{3 * PEAK} * t"}}],
    ids=["below the peak", "a load that jumps", "a displacement", "pulled"])
def test_what_does_not_snap_gets_no_warning(tmp_path, changes):
    assert not run(changed(truss(tmp_path, f"{-PEAK} * t"), changes), tmp_path).warnings


def test_inertia_follows_the_snap_and_overshoots(tmp_path):
    """A sudden load of P goes on to where its work is the strain energy."""
    load, stiffness = 1.2 * PEAK, STIFFNESS / 8
    case = changed(truss(tmp_path, -load), {
        "Solid bar": {"Density": 1}, "Loading": {"Inertia": "true", "End time": 0.1, "Steps": 100}})
    result = run(case, tmp_path)
    travel = -result.column("head.u_y").min()
    assert stiffness * (travel * (2 * RISE - travel)) ** 2 == approx(load * travel, rel=0.02)
    assert not result.warnings
