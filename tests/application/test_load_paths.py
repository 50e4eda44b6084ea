"""A load counts in full, however brief or narrow it is, and whatever `Steps` is."""
import numpy as np
import pytest
from pytest import approx

from support import CASES, ELEMENTS, changed, column_case, listed, run


def insulated_plate(element, changes):
    """Of unit size and unit heat capacity."""
    dimension, mesh = ELEMENTS[element]
    return changed({
        "Dimension": dimension,
        "Mesh": {"Extent": listed([1] * (dimension - 1)), "Cells": listed([3] * (dimension - 1)),
                 "Layers": "plate: 1: 2", **mesh},
        "Solid plate": {"Regions": "plate", "Conductivity": 1, "Density": 1, "Heat capacity": 1},
        "Postprocessor all": {"Model": "statistics"}}, changes)


@pytest.mark.parametrize("source, heat", [
    ("1e6 * (abs(t - 0.1234567) < 1e-6)", 2),
    ("1e5 * exp(-((t - 0.71) / 1e-5)^2)", np.sqrt(np.pi)),
    ("100 * (sin(2 * pi * 7 * t) > cos(pi / 100))", 1),
    ("max(0, 1e4 - 1e8 * abs(t - 0.5003))", 1),
    ("table(t, 0: 0, 0.3: 0, 0.3: 1e5, 0.30001: 0)", 0.5),
    ("1e4 * (t < 1e-4)", 1)])
def test_brief_pulses(tmp_path, source, heat):
    result = run(insulated_plate("Q1", {"Solid plate": {"Heat source": source}}), tmp_path)
    assert result["all.mean_temperature"] == approx(heat, rel=3e-3)
    assert not result.warnings


def test_a_spot_that_moves(tmp_path):
    flux = "exp(-((x - 0.1 - 0.8 * t) / 0.005)^2) / 0.005"
    result = run(insulated_plate("Q1", {"Boundary laser": {"Faces": "y_max", "Heat flux": flux}}),
                 tmp_path)
    assert result["all.mean_temperature"] == approx(np.sqrt(np.pi), rel=1e-3)


@pytest.mark.parametrize("element, ranks", [("Q1", 1), ("T2", 2), ("H1", 2), ("Tet1", 1)])
def test_loads_that_are_narrower_than_a_cell(tmp_path, element, ranks):
    case, up = column_case(element, "block: 1: 2")
    result = run(changed(case, {
        "Solid rubber": {"Heat source": "1000 * (abs(x - 0.61) < 0.002)"},
        "Boundary bottom": {"Temperature": 0},
        "Boundary top": {f"Traction {up}": "-exp(-((x - 0.37) / 0.001)^2)"}}), tmp_path,
        ranks=ranks)
    assert result[f"bottom.force_{up}"] == approx(1e-3 * np.sqrt(np.pi), rel=1e-3)
    assert result["bottom.heat_flow"] == approx(-4, rel=0.01)


def test_a_round_spot_of_pressure(tmp_path):
    case, _ = column_case("H1", "block: 1: 1")
    spot = "0.01 * ((x - 0.4)^2 + (y - 0.45)^2 < 0.07^2)"
    result = run(changed(case, {"Boundary top": {"Pressure": spot}}), tmp_path)
    assert result["bottom.force_z"] == approx(0.01 * np.pi * 0.07**2, rel=5e-3)


def test_a_load_that_cannot_be_followed_gets_a_warning(tmp_path):
    case = insulated_plate("Q1", {"Solid plate": {"Heat source": "100 * (abs(t - 0.37) < 1e-3)"},
                                  "Loading": {"Time tolerance": 0}})
    assert any("fixed substeps" in line for line in run(case, tmp_path).warnings)


RELEASED = CASES / "faults" / "load_released_from_start.prm"
FULL_STRETCH = (np.log(1.02) - 200 / 200000) / (1 + 2000 / 200000)


@pytest.mark.parametrize("steps", [1, 7])
def test_a_load_at_the_start_acts_in_full(tmp_path, steps):
    result = run(RELEASED, tmp_path, [f"Loading/Steps={steps}"])
    assert result.column("p.history.plastic_strain") == approx(FULL_STRETCH, rel=1e-5)


def test_resuming_with_longer_steps_does_not_ramp_again(tmp_path):
    held = "Boundary top/Displacement y=0.02"
    run(RELEASED, tmp_path, [held])
    result = run(RELEASED, tmp_path, [held, "Loading/End time=10", "Loading/Steps=1"],
                 options=["--resume"])
    assert "Resuming" in result.stdout and result["t"] == 10
    assert result["p.history.plastic_strain"] == approx(FULL_STRETCH, rel=1e-5)
