"""The examples in prm/, against the figures that others give for them."""
import numpy as np
import pytest
from pytest import approx

from support import DEFAULT_MODULI, EXAMPLES, run


def example(name, folder, settings=(), **options):
    return run(EXAMPLES / f"{name}.prm", folder, settings, **options)


def test_block_temperature_before_and_after_contact(tmp_path):
    result = example("block", tmp_path)
    before, after = result.rows[4], result.rows[-1]
    air, block = 0.15 / 1, 1 / 100
    assert before["underside.temperature"] == approx(20 + 80 * air / (air + block), rel=1e-3)
    assert after["underside.temperature"] == approx(20.0612205, rel=1e-6)
    assert after["centre.temperature"] == approx(60, abs=2)
    assert np.all(np.diff(result.column("air.min_gap")) < 0)
    assert np.all(np.diff(result.column("top.force_y")) < 0)


@pytest.mark.long
def test_two_blocks_on_triangles_agree_with_quadrilaterals(tmp_path):
    result = example("two_blocks_triangles", tmp_path, ["Loading/Steps=1"])
    assert result["top.force_y"] == approx(-1.65747599, rel=0.007)
    assert result["top.heat_flow"] == approx(4864.358993, rel=0.02)


def test_wavy(tmp_path):
    result = example("wavy", tmp_path)
    rows = [result.rows[index] for index in (0, 1, 3)]
    assert [row["top.force_y"] for row in rows] == approx([-0.0029, -1.61, -22.0], abs=5e-5,
                                                          rel=3.2e-3)
    assert [row["top.heat_flow"] for row in rows] == approx([145, 806, 1105], abs=0.5)
    assert rows[0]["air.open_share"] > 0.9 and rows[2]["air.open_share"] < 0.01


@pytest.mark.parametrize("settings", [[], pytest.param(
    ["Mesh/Refinements=1", "Loading/Steps=1"], marks=pytest.mark.long)])
def test_plates_rim_lifts(tmp_path, settings):
    result = example("plates", tmp_path, settings)
    assert result["corner.u_z"] > 0
    assert 0 < 0.5 + result["upper_centre.u_z"] - result["lower_centre.u_z"] < 1e-3


@pytest.mark.long
def test_left_disc_is_squeezed_out(tmp_path):
    result = example("discs", tmp_path)
    assert result["left_centre.u_x"] < -1 and abs(result["right_centre.u_x"]) < 0.2
    assert result["top.force_y"] == approx(-8.56, rel=0.15)

    # The count and the equilibrium vary from mesh to mesh. These are for the one that Gmsh 4.8
    # makes, on which the released force must be kept.
    if "18448 cells" in result.stdout:
        assert result["top.force_y"] == approx(-7.934, rel=1e-3)
        assert result["iterations"] <= 140


def test_cavity_presses_on_the_lid(tmp_path):
    result = example("cavity", tmp_path)
    assert result["crown.u_y"] == approx(0.15, abs=1e-3)

    # The flattened wall passes the fluid's pressure straight on.
    surface = result.surface()
    crown = (surface["third_medium"] == 2) & (np.abs(surface["points"][:, 0] - 1) < 0.05)
    assert surface["contact_pressure"][crown] == approx(2, rel=0.02)


def test_c_shape_matches_felupe(tmp_path):
    result = example("c_shape", tmp_path)
    assert result.column("tip.force_y") == approx(
        [-6.738035e-5, -1.483162e-4, -3.089147e-4, -6.789871e-4], rel=1e-6)
    assert result.column("min_jacobian") == approx([0.56102, 0.13869, 1.6078e-2, 4.0058e-3],
                                                   rel=5e-5)


@pytest.mark.long
def test_c_shape_on_linear_cells_pushes_the_lower_arm_down(tmp_path):
    result = example("c_shape_corotational", tmp_path, ["Probe lower/Point=1, 0.1"])
    assert result["lower.u_y"] < -0.5
    assert 0 < result["air.min_gap"] < 0.01


def test_medium_turns_past_a_right_angle(tmp_path):
    fields = example("rolled_sandwich", tmp_path / "free").fields()
    chosen = (fields["medium"] == 1) & (fields["points"][:, 0] == 3)
    assert -fields["p_1"][chosen] / 4 == approx(0.75 * np.pi, rel=0.05)


def contact_radius(surface, side):
    """Hertz's p² falls linearly with r², and is zero at the edge."""
    chosen = side(surface["points"]) & (
        surface["contact_pressure"] > 0.3 * surface["contact_pressure"].max())
    deformed = (surface["points"] + surface["displacement"])[chosen]
    squares = (deformed[:, :2 if deformed[:, 2].any() else 1] ** 2).sum(axis=1)
    slope, peak = np.polyfit(squares, surface["contact_pressure"][chosen] ** 2, 1)
    return np.sqrt(-peak / slope)


@pytest.mark.parametrize("quads", [1, 0])
def test_hertz_cylinder(tmp_path, quads):
    result = example("hertz_cylinder", tmp_path, [f"Mesh/Geometry parameters=quads={quads}"])
    assert result["air.max_pressure"] == approx(3585.4, rel=0.02)
    assert contact_radius(result.surface(), lambda X: X[:, 1] == 0) == approx(6.2146, rel=0.03)
    assert result["air.open_share"] < 0.01 and "Warning" not in result.stdout


@pytest.mark.long
def test_hertz_sphere(tmp_path):
    result = example("hertz_sphere", tmp_path)
    force = -4 * result["top.force_z"]
    radius = (3 * force * 50 * (0.91 / 210000 + 0.91 / 70000) / 4) ** (1 / 3)
    assert result["air.max_pressure"] == approx(1.5 * force / (np.pi * radius**2), rel=0.05)
    assert contact_radius(result.surface(), lambda X: X[:, 2] < 1e-6) == approx(radius, rel=0.028)


def test_thermal_switch_closes_and_opens(tmp_path):
    result = example("thermal_switch", tmp_path)
    time, gap, sink = (result.column(name) for name in ("t", "air.min_gap", "sink.heat_flow"))
    warming = 8e4 * 5 / (2700 * 900 * 0.02)
    assert gap[time == 5] == approx(2e-5 - 0.02 * 23e-6 * 1.33 * warming, rel=0.01)
    assert gap[time == 100] < 1e-6 and gap[-1] > 4e-6

    # Closed, it passes nearly all of the heater's 400 W/m at the temperature that spans the gap.
    assert sink[time == 100] == approx(-400, rel=0.05) and abs(sink[-1]) < 100
    closing = 293 + 2e-5 / (0.02 * 23e-6 * 1.33)
    assert closing < result.column("base.temperature")[time == 100] < closing + 10


@pytest.mark.parametrize("name, force, value", [
    ("block", "top.force_y", -10.90996346), ("two_blocks", "top.force_y", -1.65747599),
    ("two_blocks_triangles", "top.force_y", -1.65747599), ("wavy", "top.force_y", -22.0)])
@pytest.mark.long
def test_paper_examples_with_chosen_moduli(tmp_path, name, force, value):
    result = example(name, tmp_path, [*DEFAULT_MODULI, "Loading/Steps=1"])
    assert result[force] == approx(value, rel=0.03)


@pytest.mark.long
def test_plates_with_chosen_moduli(tmp_path):
    result = example("plates", tmp_path, DEFAULT_MODULI)
    assert result["corner.u_z"] > 0 and abs(result["air.min_gap"]) < 0.01 * 0.5


def test_flange_matches_calculix(tmp_path):
    """The values are those of tests/reference/calculix_flange.py."""
    result = example("flange", tmp_path)
    assert result.column("m20.force") == approx([25000, 23571, 24153], rel=0.02)
    assert result.column("seal.contact_force") == approx([25000, 18272, 18830], rel=0.02)

    # The rim of the hole bears more than the mean, but no single node stands out.
    nut = next(row for row in result.contacts if row["through"] == "nut")
    assert 1 < nut["max_pressure"] / (25000 / nut["area"]) < 10


@pytest.mark.long
def test_drop_matches_calculix(tmp_path):
    """The values are those of tests/reference/calculix_drop.py, at every tenth state."""
    result = example("drop", tmp_path, ranks=2)
    assert result.column("top.u_y")[9::10] == approx([0.221, 1.816, 8.086, 12.997], abs=0.4)
    assert result.column("top.u_z")[9::10] == approx([-4.292, -7.09, -9.139, -13.733], abs=0.4)


@pytest.mark.long
def test_gears_pass_their_torque_along_the_line_of_action(tmp_path):
    result = example("gears", tmp_path)
    assert np.abs(result.column("brake.moment_z")) == approx(20000, rel=0.01)
    assert result.column("teeth.contact_force") == approx(20000 / 37.588, rel=0.01)
