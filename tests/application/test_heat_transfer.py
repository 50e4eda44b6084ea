"""Contact conductance and transient conduction against closed forms."""
import numpy as np
import pytest
from pytest import approx
from scipy.special import erf

from support import EXAMPLES, changed, column_case, moduli, root, run

JOINT = "Third medium joint/"
BARS = 1 / 16.2 + 1 / 210


def joint(folder, settings, **options):
    return run(EXAMPLES / "contact_conductance.prm", folder, settings, **options)


def conductance(result):
    return result["bottom.heat_flow"] / (result["hot_face.temperature"]
                                         - result["cold_face.temperature"])


@pytest.mark.parametrize("settings", [
    [], [JOINT + "Stiffness=1e-2"], [JOINT + "Stiffness=1e-4"], ["Mesh/Cell type=simplex"],
    ["Mesh/Degree=2"], *([f"Mesh/Layers=steel: 1: 4, gap: 0.01: {n}, aluminium: 1: 4"]
                         for n in (2, 4))])
def test_pressure_dependent_conductance(tmp_path, settings):
    result = joint(tmp_path, settings)
    assert result["bottom.heat_flow"] == approx(7292.018, rel=5e-4)
    assert result["hot_face.temperature"] == approx(349.875, rel=5e-4)
    assert result["cold_face.temperature"] == approx(284.724, rel=5e-4)
    assert conductance(result) == approx(111.924, rel=1e-5)


@pytest.mark.parametrize("stiffness", [1e-2, 1e-4])
def test_gas_conducts_in_parallel_whatever_the_stiffness(tmp_path, stiffness):
    result = joint(tmp_path, [JOINT + "Conductivity=0.02", JOINT + "Gas gap=1e-4",
                              JOINT + f"Stiffness={stiffness}"], ranks=2)
    assert conductance(result) == approx(111.924 + 0.02 / 1e-4, rel=1e-5)


def test_gas_alone_conducts_across_the_true_open_gap(tmp_path):
    result = joint(tmp_path, [JOINT + "Conductivity=0.02", "Boundary top/Pressure=",
                              "Boundary top/Displacement y=-0.006", JOINT + "Stiffness=1e-3"])
    assert conductance(result) == approx(0.02 / 0.004, rel=1e-5)


@pytest.mark.parametrize("table, expected", [
    ("0: 0, 50: 40, 250: 140", lambda theta: 65), ("10: 5, 20: 30", lambda theta: 30),
    ("0: 0: 0, 200: 0: 100, 0: 1000: 0, 200: 1000: 300", lambda theta: 50 + 0.1 * theta)])
def test_table(tmp_path, table, expected):
    result = joint(tmp_path, [JOINT + "Conductance=", JOINT + f"Conductance table={table}"])
    mean = (result["hot_face.temperature"] + result["cold_face.temperature"]) / 2
    assert conductance(result) == approx(expected(mean), rel=1e-6)


def test_cooper_mikic_yovanovich(tmp_path):
    case, _ = column_case("H1", "block: 1: 2, gap: 0.01: 2, block: 1: 2")
    case = changed(case, {
        "Solid rubber": {"Bulk modulus": 2e11, "Shear modulus": 1e11, "Conductivity": 1e4},
        "Third medium air": None, "Boundary bottom": {"Temperature": 400},
        "Boundary top": {"Pressure": 1e6, "Temperature": 300}})
    result = run(changed(case, {"Third medium air": {
        "Regions": "gap", "Conductivity": 0, "Conductivity model": "Cooper-Mikic-Yovanovich",
        "Contact conductivity": 30, "Roughness": 2e-6, "Asperity slope": 0.12,
        "Microhardness": 3e9}}), tmp_path)
    h = 1.25 * 30 * 0.12 / 2e-6 * (1e6 / 3e9) ** 0.95
    assert result["bottom.heat_flow"] == approx(100 / (2 / 1e4 + 1 / h), rel=1e-4)


def steady_switch(folder, gas, settings=()):
    result = run(EXAMPLES / "thermal_switch.prm", folder, [
        "Loading/Heat conduction=steady", "Loading/Steps=1", "Loading/End time=1",
        f"Third medium air/Conductivity={gas}", *settings])
    assert result["sink.heat_flow"] + result["side.heat_flow"] == approx(-400, rel=1e-6)
    assert result["air.min_gap"] < 1e-6
    return result


@pytest.mark.parametrize("gas", [0, 0.002])
def test_steady_switch_finds_its_working_point(tmp_path, gas):
    assert steady_switch(tmp_path, gas, moduli(1.1e4, 7.4e6, 7.4e4))["iterations"] < 40


@pytest.mark.parametrize("gas", [0, 0.002])
def test_steady_switch_with_chosen_moduli_really_touches(tmp_path, gas):
    result = steady_switch(tmp_path, gas)
    assert result["air.min_gap"] < 1e-3 * 2e-5 and not result.doubts


@pytest.mark.parametrize("gap, pressure, gas", [
    ("1e-6: 1", 100, 0.03), ("0.01: 1", 1e-3, 0.03), ("1: 3", 100, 0), ("1: 1", 1e-3, 0.03)])
def test_conductance_ignores_the_drawn_gap_and_the_load(tmp_path, gap, pressure, gas):
    result = joint(tmp_path, [JOINT + "Conductance=100", JOINT + f"Conductivity={gas}",
                              f"Mesh/Layers=steel: 1: 4, gap: {gap}, aluminium: 1: 4",
                              f"Boundary top/Pressure={pressure}"])
    assert result["bottom.heat_flow"] == approx(550 / (BARS + 1 / 100), rel=2e-4)


def test_a_gap_that_has_lost_99_percent_is_still_open(tmp_path):
    result = joint(tmp_path, [JOINT + "Conductance=100", JOINT + "Conductivity=1e-4",
                              "Boundary top/Pressure=", "Boundary top/Displacement y=-0.0099"])
    assert conductance(result) == approx(1e-4 / 1e-4, rel=1e-3)


def test_a_conductance_that_never_acts_gets_a_notice(tmp_path):
    result = joint(tmp_path, ["Boundary top/Pressure=", "Boundary top/Displacement y=0"])
    assert "its contact conductance was never used" in result.stdout


def test_conductivities_with_a_pole_at_the_reference_temperature(tmp_path):
    """With k = c/θ, ln θ falls linearly through each block."""
    blocks = [f"Solid {name}/{key}" for name in ("steel", "aluminium")
              for key in ("Conductivity=3e4 / theta", "Initial temperature=500")]
    result = joint(tmp_path, [*blocks, JOINT + "Conductance=100", "Mesh/Degree=2"])
    flux = root(lambda q: 100 * (800 * np.exp(-q / 3e4) - 250 * np.exp(q / 3e4)) - q, 0, 1e5)
    assert result["bottom.heat_flow"] == approx(flux, rel=2e-4)


def test_two_bodies_brought_into_contact(tmp_path):
    """Each acts as a half-space whose face jumps to the mean, weighted by effusivity."""
    case, _ = column_case("Q2", "block: 1: 40, gap: 0.001: 1, cold: 1: 40", cells=1)
    stiff = {"Bulk modulus": 1e5, "Shear modulus": 1e5}
    result = run(changed(case, {
        "Solid rubber": {**stiff, "Conductivity": 4, "Density": 2, "Heat capacity": 2,
                         "Initial temperature": 100},
        "Solid cold": {**stiff, "Regions": "cold", "Conductivity": 0.5, "Density": 4,
                       "Heat capacity": 0.5, "Initial temperature": 20},
        "Boundary top": {"Pressure": 1}, "Loading": {"End time": 0.02, "Steps": 2},
        "Probe hot": {"Point": "0, 0.9"}, "Probe face": {"Point": "0, 1"},
        "Probe cold": {"Point": "0, 1.051"}}), tmp_path)
    face = (4 * 100 + 1 * 20) / (4 + 1)
    for row in result.rows:
        spread = 2 * np.sqrt(row["t"])
        assert row["face.temperature"] == approx(face, abs=0.1)
        assert row["hot.temperature"] == approx(face + (100 - face) * erf(0.1 / spread), abs=0.1)
        assert row["cold.temperature"] == approx(face + (20 - face) * erf(0.1 / spread), abs=0.2)


def cooling_bar(loading):
    case, _ = column_case("Q2", "block: 1: 32", cells=1)
    return changed(case, {
        "Solid rubber": {"Conductivity": 1, "Density": 1, "Heat capacity": 1,
                         "Initial temperature": "sin(pi * y)"},
        "Boundary bottom": {"Temperature": 0}, "Boundary top": {"Temperature": 0},
        "Probe middle": {"Point": "0, 0.5"}, "Loading": {"End time": 0.2, **loading}})


def test_time_stepping_is_of_second_order(tmp_path):
    errors = [run(cooling_bar({"Time tolerance": 0, "Maximum time step": 0.2 / steps}),
                  tmp_path)["middle.temperature"] - np.exp(-0.2 * np.pi**2) for steps in (40, 80)]
    assert np.log2(errors[0] / errors[1]) == approx(2, abs=0.15)


def test_time_steps_are_chosen_for_accuracy(tmp_path):
    result = run(cooling_bar({}), tmp_path)
    amplitude = np.exp(-0.2 * np.pi**2)
    assert result["middle.temperature"] == approx(amplitude, abs=5e-4)
    assert result["top.heat_flow"] == approx(-np.pi * amplitude, abs=2e-3)
