"""Grey radiation across a gap."""
import numpy as np
import pytest
from pytest import approx

from support import CASES, changed, column_case, root, run

SIGMA = 5.670374419e-8


def plates(element, gap):
    """Each is 0.01 thick and 1 wide, with a conductivity of 20."""
    case, up = column_case(element, f"low: 0.01: 2, gap: {gap}, up: 0.01: 2")
    solid = {"Youngs modulus": 2e11, "Poisson ratio": 0.3, "Conductivity": 20}
    medium = {"Between": "all"} if gap.endswith(": 0") else {"Regions": "gap"}
    case = changed(case, {"Solid rubber": None, "Third medium air": None})
    return changed(case, {
        "Solid low": {"Regions": "low", **solid, "Emissivity": 0.8},
        "Solid up": {"Regions": "up", **solid, "Emissivity": 0.5},
        "Third medium air": {**medium, "Conductivity": 0},
        "Boundary bottom": {"Temperature": 500},
        "Boundary top": {f"Displacement {up}": 0, "Temperature": 1000}})


def flux_between_plates(conductance=0):
    def excess(q):
        hot, cold = 1000 - q / 2000, 500 + q / 2000
        return SIGMA * (hot**4 - cold**4) / (1 / 0.8 + 1 / 0.5 - 1) + conductance * (hot - cold) - q
    return root(excess, 0, 5e5)


@pytest.mark.parametrize("element, layers, gas, ranks", [
    ("Q1", 0, 0, 1), ("Q1", 2, 0, 2), ("T1", 1, 0.05, 1), ("Q2", 3, 0.05, 1), ("Tet2", 0, 0.05, 2),
    ("H1", 1, 0, 1)])
def test_plates(tmp_path, element, layers, gas, ranks):
    result = run(plates(element, f"0.001: {layers}"), tmp_path,
                 [f"Third medium air/Conductivity={gas}"], ranks=ranks)
    flux = flux_between_plates(gas / 0.001)
    assert [result["top.heat_flow"], -result["bottom.heat_flow"],
            result["air.heat_across"]] == approx(
        [flux] * 3, rel=1e-5)
    assert "Notice" not in result.stdout and result["air.contact_area"] == 0


@pytest.mark.parametrize("layers", [0, 2])
def test_a_vacuum_closes_to_perfect_contact(tmp_path, layers):
    result = run(plates("Q1", f"0.001: {layers}"), tmp_path,
                 ["Boundary top/Displacement y=-0.00101 * t"])
    assert result["top.heat_flow"] == approx(500 * 20 / 0.02, rel=3e-3)


def test_beside_a_contact_conductance_in_celsius(tmp_path):
    result = run(changed(plates("Q1", "0: 0"), {
        "Absolute zero": -273.15,
        "Third medium air": {"Conductivity model": "contact conductance", "Conductance": 100},
        "Boundary bottom": {"Temperature": 226.85},
        "Boundary top": {"Temperature": 726.85, "Displacement y": -1e-7}}), tmp_path)
    assert result["top.heat_flow"] == approx(flux_between_plates(100), rel=1e-3)


@pytest.mark.parametrize("layers", [0, 1])
def test_a_shield_finds_its_temperature(tmp_path, layers):
    gap = f"gap: 0.001: {layers}"
    result = run({
        "Mesh": {"Extent": 1, "Cells": 2,
                 "Layers": f"cold: 0.01: 1, {gap}, shield: 0.001: 1, {gap}, hot: 0.01: 1"},
        "Solid all": {"Regions": "cold, shield, hot", "Conductivity": 400, "Emissivity": 0.1},
        "Third medium vacuum": {"Conductivity": 0,
                                **({"Regions": "gap"} if layers else {"Between": "all"})},
        "Boundary cold": {"Regions": "cold", "Temperature": 4},
        "Boundary hot": {"Regions": "hot", "Temperature": 300}}, tmp_path)
    assert result["hot.heat_flow"] == approx(SIGMA * (300**4 - 4**4) / 38, rel=1e-4)


@pytest.mark.parametrize("drawn", [0, 1])
@pytest.mark.parametrize("geometry, power, sector", [("plane strain", 1, np.pi / 2),
                                                     ("axisymmetric", 2, 2 * np.pi)])
@pytest.mark.parametrize("degree", [1, 2])
def test_cylinders_and_spheres(tmp_path, drawn, geometry, power, sector, degree):
    result = run({
        "Geometry": geometry,
        "Mesh": {"File": CASES / "solids" / "shell.geo", "Degree": degree,
                 "Geometry parameters": f"second = 1, drawn = {drawn}"},
        "Solid inner": {"Regions": "shell", "Emissivity": 0.7},
        "Solid outer": {"Regions": "second", "Emissivity": 0.3},
        "Third medium air": {"Conductivity": 0, **({"Regions": "gap"} if drawn else
                                                   {"Between": "all"})},
        "Boundary hot": {"Regions": "shell", "Temperature": 900},
        "Boundary cold": {"Regions": "second", "Temperature": 300}}, tmp_path)
    resistance = 1 / 0.7 + (2 / 2.5) ** power * (1 / 0.3 - 1)
    assert result["hot.heat_flow"] == approx(
        SIGMA * sector * 2**power * (900**4 - 300**4) / resistance, rel=0.005)
    assert result["cold.heat_flow"] == approx(-result["hot.heat_flow"], rel=1e-7)
    assert "too wide" not in result.stdout


@pytest.mark.parametrize("gap, changes, words", [
    ("0.3: 0", {}, "too wide for its radiation"), ("0.3: 2", {}, "too wide for its radiation"),
    ("0.001: 0", {"Solid up": {"Emissivity": None}}, "Solid 'up' has no 'Emissivity'")])
def test_notices(tmp_path, gap, changes, words):
    assert words in run(changed(plates("Q1", gap), changes), tmp_path).stdout
