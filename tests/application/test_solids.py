"""Rubber and plasticity."""
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from support import CASES, ELEMENTS, EXAMPLES, changed, listed, root, run
from test_geometry import E, NU, tube

SOLIDS = CASES / "solids"
STEEL = {"Model": "J2 plasticity", "Youngs modulus": E, "Poisson ratio": NU}


def bar(element, solid, pull, geometry="axisymmetric", **loading):
    """One cell of unit length with free sides. Returns the case, its cross-section and its axis."""
    dimension, mesh = ELEMENTS[element]
    up = "xyz"[dimension - 1]
    ones = listed([1] * (dimension - 1))
    case = {"Dimension": dimension, "Geometry": geometry if dimension == 2 else "automatic",
            "Mesh": {"Extent": ones, "Cells": ones, "Layers": "a: 1: 1", **mesh},
            "Solid a": {"Regions": "a", **solid},
            "Boundary top": {"Faces": f"{up}_max", f"Displacement {up}": pull},
            "Probe end": {"Point": listed([1] * dimension)}, "Loading": loading}
    for axis in "xyz"[:dimension]:
        case[f"Boundary {axis}"] = {"Faces": f"{axis}_min", f"Displacement {axis}": 0}
    return case, np.pi if case["Geometry"] == "axisymmetric" else 1, up


def yeoh(s):
    x = s * s + 2 / s - 3
    return 2 * (s - s**-2) * (0.5 - 0.04 * x + 0.015 * x * x)


RUBBERS = [
    ({"Model": "Mooney-Rivlin", "C10": 0.3, "C01": 0.1},
     lambda s: 2 * (0.3 + 0.1 / s) * (s - s**-2)),
    ({"Model": "Yeoh", "C10": 0.5, "C20": -0.02, "C30": 0.005}, yeoh),
    ({"Model": "Ogden", "Mu1": 0.4, "Alpha1": 1.3, "Mu2": 0.003, "Alpha2": 5, "Mu3": 0.01,
      "Alpha3": -2},
     lambda s: sum(2 * mu / a * (s ** (a - 1) - s ** (-a / 2 - 1))
                   for mu, a in ((0.4, 1.3), (0.003, 5), (0.01, -2))))]


@pytest.mark.parametrize("element, geometry", [("H1", ""), ("Q2", "axisymmetric"),
                                               ("Q1", "plane stress")])
@pytest.mark.parametrize("law, stress", RUBBERS)
def test_rubber_is_loaded_and_unloaded(tmp_path, element, geometry, law, stress):
    case, area, up = bar(element, {**law, "Bulk modulus": 1e5},
                         "table(t, 0: 0, 2: 2, 4: 0, 5: -0.3)", geometry,
                         **{"End time": 5, "Steps": 5})
    forces = run(case, tmp_path).column(f"top.force_{up}") / area
    assert forces == approx(stress(np.array([2, 3, 2, 1, 0.7])), rel=2e-4, abs=1e-8)


@pytest.mark.parametrize("element, geometry", [("H1", ""), ("Tet2", ""), ("Q8", "axisymmetric"),
                                               ("Q1", "plane stress")])
def test_steel_is_pulled_unloaded_and_pushed(tmp_path, element, geometry):
    def curve(ep):
        return 250 + 900 * ep**0.4

    strains = [0.001, 0.2, 0.197, 0.1]
    rows = ", ".join(f"{t + 1}: {np.expm1(strain)}" for t, strain in enumerate(strains))
    case, area, up = bar(element, {**STEEL, "Yield stress": "250 + 900 * ep^0.4"},
                         f"table(t, 0: 0, {rows})", geometry, **{"End time": 4, "Steps": 4})
    result = run(case, tmp_path)
    first = root(lambda ep: ep + curve(ep) / E - 0.2, 0, 1)
    second = root(lambda back: first - back - curve(first + back) / E - 0.1, 0, 1)
    kirchhoff = [200, curve(first), curve(first) - 0.003 * E, -curve(first + second)]
    assert result.column(f"top.force_{up}") / area == approx(kirchhoff / np.exp(strains), rel=1e-6)
    assert result.column("end.history.plastic_strain") == approx(
        [0, first, first, first + second], rel=1e-6)
    assert result.fields()["plastic_strain"] == approx(first + second, rel=1e-6)


def test_a_peak_between_two_states_still_yields(tmp_path):
    case, _, _ = bar("Q1", {**STEEL, "Yield stress": 200}, "-0.01 * exp(-((t - 0.31) / 1e-4)^2)")
    peak = -np.log(0.99)
    assert run(case, tmp_path)["end.history.plastic_strain"] == approx(2 * peak - 0.003, rel=1e-6)


@pytest.mark.parametrize("settings, tolerance", [([], 0.03),
                                                 (["Loading/History tolerance=1e-5"], 0.003)])
def test_shear_after_tension_needs_no_small_steps(tmp_path, settings, tolerance):
    """Without any hardening the stress turns along the yield surface as tanh(strain)."""
    mu, limit = E / (2 * (1 + NU)), 20 / np.sqrt(3)
    stretch, shear = "3e-4 * min(t, 1)", "3e-4 * max(t - 1, 0)"
    case = {"Mesh": {"Extent": 1, "Cells": 1, "Layers": "a: 1: 1"},
            "Solid a": {"Regions": "a", **STEEL, "Yield stress": 20},
            "Boundary all": {"Regions": "a", "Displacement x": f"{stretch} * x + {shear} * y",
                             "Displacement y": f"-{stretch} * y"},
            "Loading": {"End time": 2}}
    stress = run(case, tmp_path, settings).fields()["cauchy_stress"].reshape(-1, 3, 3)
    assert stress[:, 0, 1] == approx(limit * np.tanh(mu * 3e-4 / limit), rel=tolerance)


@pytest.mark.parametrize("degree, tolerance", [(1, 0.03), (2, 0.02)])
def test_tube_keeps_its_residual_stress(tmp_path, degree, tolerance):
    """Incompressible, with the plastic zone reaching to a radius of 15."""
    k = 10 / np.sqrt(3)
    pressure = k * (2 * np.log(1.5) + 1 - 15**2 / 400)
    result = run(tube(Solid_steel={**STEEL, "Poisson ratio": 0.4999, "Yield stress": 10},
                      Mesh={"Degree": degree, "Refinements": 6 - 2 * degree},
                      Boundary_bore={"Pressure": f"{pressure} * min(t, 2 - t)"},
                      Loading={"End time": 2, "Steps": 2}), tmp_path)
    assert result.column("bore.u_x")[0] == approx(1.5 * k / E * 15**2 / 10, rel=3e-3)
    for state, released in enumerate([0, pressure]):
        fields = result.fields(state)
        r, stress = fields["points"][:, 0], fields["cauchy_stress"].reshape(-1, 3, 3)
        radial = np.where(r < 15, 2 * k * np.log(r / 10) - pressure,
                          k * 15**2 * (1 / 400 - 1 / r**2))
        hoop = radial + 2 * k * np.minimum(1, 15**2 / r**2)
        assert stress[:, 0, 0] == approx(radial - released * (1 - 400 / r**2) / 3,
                                         abs=tolerance * k)
        assert stress[:, 2, 2] == approx(hoop - released * (1 + 400 / r**2) / 3, abs=tolerance * k)
        assert np.all((fields["plastic_strain"] > 0) == (r < 15), where=abs(r - 15) > 0.5)


def test_a_load_beyond_the_limit_is_no_result(tmp_path):
    limit = 200 / np.sqrt(3) * np.log(2)
    result = run(tube(Solid_steel={**STEEL, "Yield stress": 100}, Mesh={"Refinements": 0},
                      Boundary_bore={"Pressure": f"{limit} * t"},
                      Loading={"End time": 1.4, "Steps": 2}), tmp_path, status=1)
    assert len(result.rows) == 1 and "more than it can bear" in result.message
    assert float(result.message.split("t = ")[1].split(",")[0]) == approx(1, abs=0.01)


@pytest.mark.parametrize("element, ranks", [("H1", 1), ("Q2", 2)])
def test_adiabatic_heating_softens(tmp_path, element, ranks):
    solid = {**STEEL, "Yield stress": "(400 + 500 * ep) * (1 - (theta - 20) / 500)",
             "Density": 7.8e-9, "Heat capacity": "4.5e8 + 2e5 * theta", "Conductivity": 50,
             "Reference temperature": 20, "Plastic heat": 0.9}
    case, _, _ = bar(element, solid, "-0.4 * min(t, 1)", **{"End time": 2, "Steps": 2})
    result = run(case, tmp_path, ranks=ranks)
    strain = result["end.history.plastic_strain"]
    warmed = solve_ivp(lambda ep, theta: 0.9 * (400 + 500 * ep) * (1 - (theta - 20) / 500)
                       / (7.8e-9 * (4.5e8 + 2e5 * theta)), [0, strain], [20], rtol=1e-10).y[0, -1]
    assert strain == approx(-np.log(0.6) - (400 + 500 * strain) * (1 - (warmed - 20) / 500) / E,
                            rel=1e-4)
    assert result.column("end.temperature") - 20 == approx([warmed - 20] * 2, rel=1e-3)


@pytest.mark.parametrize("settings", [[], ["Mesh/Degree=2", "Mesh/Geometry parameters=cells = 12"]])
def test_cooks_membrane(tmp_path, settings):
    assert run(SOLIDS / "cook.prm", tmp_path, settings)["corner.u_y"] == approx(6.9, rel=0.007)


def test_cooks_membrane_locks_on_displacement_cells(tmp_path):
    result = run(SOLIDS / "cook.prm", tmp_path, ["Solid rubber/Formulation=displacement"])
    assert 0 < result["corner.u_y"] < 6.9 / 2


def test_rubber_cylinder(tmp_path):
    result = run(SOLIDS / "rubber_cylinder.prm", tmp_path, ranks=2)
    assert -2 * result.column("plate.force_y") == approx([250, 1400], rel=0.03)


def test_hexahedra_do_not_lock(tmp_path):
    """A bonded layer, 20 times as wide as thick, is 1 + 100 times as stiff as a free one."""
    fixed = {f"Displacement {axis}": 0 for axis in "xyz"}
    case = {"Dimension": 3, "Mesh": {"Extent": "10, 1", "Cells": "20, 1", "Layers": "a: 1: 12"},
            "Solid a": {"Regions": "a", "Shear modulus": 1, "Bulk modulus": 1e6},
            "Boundary middle": {"Faces": "x_min", "Displacement x": 0},
            "Boundary sides": {"Faces": "y_min, y_max", "Displacement y": 0},
            "Boundary floor": {"Faces": "z_min", **fixed},
            "Boundary lid": {"Faces": "z_max", **fixed, "Displacement z": -1e-6}}
    assert run(case, tmp_path)["lid.force_z"] == approx(-4 * 101 * 10 * 1e-6, rel=0.06)


@pytest.mark.parametrize("element, solid, words", [
    ("T1", {"Poisson ratio": 0.495}, "linear triangles lock"),
    ("Tet1", {**STEEL, "Yield stress": 200}, "linear tetrahedra lock"),
    ("Q1", {"Poisson ratio": 0.495, "Formulation": "displacement"}, "displacement elements lock"),
    ("T1", {"Poisson ratio": 0.49}, None)])
def test_notices_of_locking(tmp_path, element, solid, words):
    case, _, _ = bar(element, {"Youngs modulus": E, **solid}, 1e-4)
    output = run(case, tmp_path).stdout
    assert words in output if words else "Notice" not in output


@pytest.mark.parametrize("solid, words", [
    (STEEL, "'Yield stress' is missing"),
    ({**STEEL, "Yield stress": "500 * ep^0.2"}, "'Yield stress' is 0 at ep = 0"),
    ({"Model": "Yeoh", "C10": 1}, "'Bulk modulus' is missing"),
    ({"Model": "Ogden", "Mu1": 1, "Alpha1": 2, "Mu2": 1, "Bulk modulus": 9}, "'Alpha2' is missing"),
    ({"Model": "Mooney-Rivlin", "C10": 1, "C01": -2, "Bulk modulus": 9}, "is unstable")])
def test_refusals(tmp_path, solid, words):
    assert words in run(bar("Q1", solid, 0.1)[0], tmp_path, status=2).message


def test_plastic_bending_resumes_with_its_heat(tmp_path):
    case, _, _ = bar("Q1", {**STEEL, "Yield stress": "300 + 2000 * ep - theta", "Density": 1,
                            "Heat capacity": 3, "Conductivity": 1}, "0.1 * x * t", Steps=2)
    case = changed(case, {"Mesh": {"Refinements": 2}, "Loading": {"Time tolerance": 1e-3}})
    whole = run(case, tmp_path / "whole")
    run(case, tmp_path, ["Loading/End time=0.5", "Loading/Steps=1"], ranks=2)
    resumed = run(case, tmp_path, options=["--resume"])
    assert whole["end.temperature"] > 5
    for name in ("end.temperature", "end.history.plastic_strain", "top.force_y"):
        assert resumed[name] == approx(whole[name], rel=1e-3)


@pytest.mark.long
def test_ball_indentation_agrees_with_calculix(tmp_path):
    """The figures are from tests/reference/calculix_indentation.py."""
    result = run(SOLIDS / "indentation.prm", tmp_path)
    assert result.column("top.force_y")[:2] == approx([-4703.4, -10549.6], rel=0.01)
    assert result.column("dent.u_y")[[1, 3]] == approx([-0.18295, -0.16505], rel=0.02)
    assert result["iterations"] < 700


def test_o_ring(tmp_path):
    """It fills the 2 mm between groove and bore, and swells as it warms."""
    result = run(EXAMPLES / "o_ring.prm", tmp_path, [
        "Probe outer/Point=12.59, 0",
        "Postprocessor ring/Model=statistics", "Postprocessor ring/Domain=rubber"])
    assert 12.6 + result.column("outer.u_x") == approx([12, 12], abs=5e-3)
    volume = 2 * np.pi**2 * 11.29 * 1.31**2
    assert result.column("ring.volume") == approx(volume * np.exp([0, 0.06]), rel=2e-3)
    assert "Warning" not in result.stdout


def test_shrink_fit(tmp_path):
    result = run(EXAMPLES / "shrink_fit.prm", tmp_path)
    pressure, strain = (result.column(name)
                        for name in ("air.max_pressure", "bore.history.plastic_strain"))
    assert pressure[0] < 1e-2 * pressure[-1] and strain[0] == 0

    # Lamé's thin discs, with the hub at 200 °C.
    interference = (0.06 - 20 * 12.4e-6 * 180) / 20
    assert result.rows[1]["air.contact_force"] / (2 * np.pi * 20 * 15) == approx(
        interference / ((5 / 3 + 0.3) / 195000 + 0.7 / 210000), rel=0.04)
    assert strain[-1] > 1e-3 and "Warning" not in result.stdout
