"""Each kind of load against a closed form, and the balance of forces and of heat."""
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from irregular_mesh import on_cube
from support import (CASES, K, changed, column_case, confined_stress, confined_stretch, listed,
                     pressed_block, probe_at, root, run)

SHAPES = ["Q1", "T2", "H1", "Tet1", "H20"]


def bar(element, changes, cells=2):
    case, up = column_case(element, f"block: 1: {cells}")
    return changed(case, {"Probe tip": probe_at(case, 1), **changes(up)}), up


def free_cube(element, changes):
    """Held on three planes of symmetry only."""
    case, _ = column_case(element, "block: 1: 2")
    case = {title: keys for title, keys in case.items() if not title.startswith("Boundary")}
    for axis in "xyz"[:case["Dimension"]]:
        case[f"Boundary {axis}"] = {"Faces": f"{axis}_min", f"Displacement {axis}": 0}
    return changed(case, {"Probe corner": {"Point": listed([1] * case["Dimension"])}, **changes})


@pytest.mark.parametrize("element", SHAPES)
def test_traction(tmp_path, element):
    case, up = bar(element, lambda up: {"Boundary top": {f"Traction {up}": "-9 * t"}})
    result = run(case, tmp_path)
    assert result[f"tip.u_{up}"] == approx(confined_stretch(-9) - 1, rel=1e-7)
    assert result[f"top.force_{up}"] == approx(-9, rel=1e-12)
    assert result[f"bottom.force_{up}"] == approx(9, rel=1e-7)
    assert "isothermal" in result.stdout


def test_point_forces(tmp_path):
    case, _ = column_case("Q1", "block: 1: 2", cells=1)
    result = run(changed(case, {
        "Boundary left": {"Point": "0, 1", "Force y": -2},
        "Boundary right": {"Point": "1, 1", "Force y": -2}, "Probe tip": probe_at(case, 1),
    }), tmp_path)
    assert result["tip.u_y"] == approx(confined_stretch(-4) - 1, rel=1e-7)
    assert result["left.force_y"] == -2


@pytest.mark.parametrize("element", ["H1", "Tet1", "H2"])
def test_pressure_follows_the_surface(tmp_path, element):
    result = run(free_cube(element, {
        "Boundary outside": {"Faces": "x_max, y_max, z_max", "Pressure": "15 * t"}}), tmp_path)
    stretch = root(lambda J: K * np.log(J) / J + 15, 0.1, 1) ** (1 / 3)
    assert result["corner.u_x"] == approx(stretch - 1, rel=1e-7)
    assert result["outside.force_z"] == approx(-15 * stretch**2, rel=1e-7)


@pytest.mark.parametrize("element", ["Q2", "H20"])
def test_body_force(tmp_path, element):
    case, up = bar(element, lambda up: {"Solid rubber": {
        "Body force": "0, min(-8, 1)" if up == "y" else "0, 0, -8"}}, cells=16)
    result = run(case, tmp_path)
    sag = quad(lambda height: confined_stretch(-8 * (1 - height)) - 1, 0, 1)[0]
    assert result[f"tip.u_{up}"] == approx(sag, rel=1e-6)
    assert result[f"bottom.force_{up}"] == approx(8, rel=1e-7)


@pytest.mark.parametrize("element", ["Q1", "T2", "H1"])
def test_heat_flux_and_source_in_a_stretched_bar(tmp_path, element):
    case, _ = bar(element, lambda up: {
        "Solid rubber": {"Heat source": 600},
        "Boundary bottom": {"Temperature": 5},
        "Boundary top": {"Heat flux": 200, f"Displacement {up}": 0.5}})
    result = run(case, tmp_path)
    assert result["tip.temperature"] == approx(5 + 1.5 * (200 + 600 / 2) / 100, rel=1e-7)
    assert result["top.heat_flow"] == approx(200, rel=1e-12)
    assert result["bottom.heat_flow"] == approx(-800, rel=1e-7)


@pytest.mark.parametrize("element", SHAPES)
def test_cavity_pressure(tmp_path, element):
    case, up = column_case(element, "gap: 0.25: 2, block: 1: 2")
    result = run(changed(case, {
        "Third medium air": {"Cavity pressure": "5 * t"},
        "Boundary top": {f"Displacement {up}": 0}, "Probe underside": probe_at(case, 0.25),
    }), tmp_path)
    lift = root(lambda u: confined_stress(1 - u) + 5 - confined_stress(1 + 4 * u, 1e-4, 1e-4),
                0, 0.5)
    assert result[f"underside.u_{up}"] == approx(lift, rel=1e-7)
    assert result["air.max_pressure"] == approx(-confined_stress(1 - lift), rel=1e-6)


@pytest.mark.parametrize("element", ["H1", "Tet2"])
def test_free_expansion(tmp_path, element):
    result = run(free_cube(element, {
        "Solid rubber": {"Thermal expansion": 1e-3, "Reference temperature": 20},
        "Boundary x": {"Faces": "x_min", "Displacement x": 0, "Temperature": 220}}), tmp_path)
    assert result["corner.u_y"] == approx(np.exp(1e-3 * 200) - 1, rel=1e-7)
    assert abs(result["x.force_x"]) < 1e-7


@pytest.mark.parametrize("zero", [0, -273.15])
@pytest.mark.parametrize("convection, emissivity", [(25, 0), (0, 0.8), (25, 0.8)])
def test_convection_and_radiation(tmp_path, convection, emissivity, zero):
    losses = {"Emissivity": emissivity, "Ambient temperature": 300 + zero}
    if convection:
        losses["Convection coefficient"] = convection
    case, _ = bar("Q1", lambda up: {"Absolute zero": zero, "Boundary top": losses,
                                    "Boundary bottom": {"Heat flux": 5000}})
    result = run(case, tmp_path)
    surface = root(lambda T: convection * (T - 300) - 5000
                   + emissivity * 5.670374419e-8 * (T**4 - 300**4), 300, 1000)
    assert result["tip.temperature"] == approx(surface + zero, rel=1e-7)
    assert result["top.heat_flow"] == approx(-5000, rel=1e-7)


def test_conductivity_that_depends_on_temperature(tmp_path):
    case, _ = bar("Q1", lambda up: {
        "Solid rubber": {"Conductivity": "2 + 0.1 * theta"}, "Probe middle": {"Point": "0, 0.5"},
        "Boundary bottom": {"Temperature": 0}, "Boundary top": {"Temperature": 100}})
    result = run(case, tmp_path)
    assert result["top.heat_flow"] == approx(2 * 100 + 0.05 * 100**2, rel=1e-7)
    assert result["middle.temperature"] == approx(
        root(lambda T: 2 * T + 0.05 * T**2 - 350, 0, 100), rel=1e-7)


@pytest.mark.parametrize("element", ["Q1", "T2", "H1"])
def test_everything_balances_where_loaded_and_clamped_faces_touch(tmp_path, element):
    case = pressed_block(element, cells=3)
    axes = "xyz"[:case["Dimension"]]
    case = changed(on_cube(case, tmp_path / "cube.inp"), {
        "Solid rubber": {"Body force": listed([0.2] * len(axes))},
        "Third medium air": {"Heat source": 40, "Quadrature": "gauss"},
        "Boundary again": {"Faces": f"{axes[-1]}_min", "Where": "x < 0.5", "Displacement x": 0,
                           "Temperature": 20},
        "Boundary side": {"Faces": "x_max", "Where": f"{axes[-1]} > 0.5", "Traction y": 0.3,
                          "Pressure": 0.5, "Heat flux": 70},
        "Postprocessor gas": {"Model": "statistics", "Domain": "air"},
        "Loading": {"Steps": 2}})
    result = run(case, tmp_path)
    unloaded = run(changed(case, {
        "Solid rubber": {"Body force": None, "Thermal expansion": 0}, "Boundary side": None,
        "Boundary top": {f"Displacement {axes[-1]}": 0}}), tmp_path / "unloaded")
    gas = unloaded["gas.volume"]
    for row in result.rows:
        def total(ending):
            return sum(value for name, value in row.items() if name.endswith(ending))
        assert [total(f".force_{axis}") for axis in axes] == approx(
            [-0.2 * (1 - gas)] * len(axes), abs=1e-7)
        assert total(".heat_flow") == approx(-40 * gas, abs=1e-4)


def ring_case(inner, outer, **mesh):
    return {
        "Mesh": {"File": CASES / "ring.geo", **mesh},
        "Solid metal": {"Regions": "core, shell", "Youngs modulus": 2e11, "Poisson ratio": 0.3,
                        "Conductivity": 1e7},
        "Third medium air": {"Regions": "gap", "Conductivity": 1},
        "Boundary bore": {"Faces": "bore", "Displacement x": 0, "Displacement y": 0,
                          "Temperature": inner},
        "Boundary outside": {"Faces": "outside", "Displacement x": 0, "Displacement y": 0,
                             "Temperature": outer}}


def test_heat_flow_across_a_curved_gap_converges_and_balances(tmp_path):
    errors = []
    for across in (8, 16):
        result = run(ring_case(400, 300, **{
            "Geometry parameters": f"across = {across}, around = {3 * across}"}), tmp_path)
        assert result["outside.heat_flow"] == approx(-result["bore.heat_flow"], rel=1e-6)
        errors.append(abs(4 * result["bore.heat_flow"] / (200 * np.pi / np.log(2)) - 1))
    assert errors[0] < 2e-3 and errors[1] < errors[0] / 3.5


def test_curved_cells_keep_their_curvature_when_refined(tmp_path):
    (tmp_path / "curved.geo").write_text(
        (CASES / "ring.geo").read_text() + "Mesh.ElementOrder = 2;\n")
    for refinements in (1, 2):
        result = run(changed(ring_case(400, 300, **{
            "File": tmp_path / "curved.geo", "Geometry parameters": "across = 4, around = 6",
            "Degree": 2, "Refinements": refinements}),
            {"Postprocessor gas": {"Model": "statistics", "Domain": "air"}}), tmp_path)
        assert result["gas.volume"] == approx(0.75 * np.pi, rel=2e-5)
        assert 4 * result["bore.heat_flow"] == approx(200 * np.pi / np.log(2), rel=2e-5)
        assert result["air.min_gap"] == approx(1, rel=1e-4)
