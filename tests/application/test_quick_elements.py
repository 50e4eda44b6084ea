"""Every element against solutions that it must reproduce exactly."""
import numpy as np
import pytest
from pytest import approx

from irregular_mesh import on_cube
from support import ELEMENTS, changed, column_case, listed, probe_at, run

GRADIENT = np.array([[0.1, 0.2, -0.05], [-0.1, -0.3, 0.15], [0.05, 0.1, 0.2]])
HEATING = np.array([3.0, -2.0, 1.0])


def linear(factors):
    return " + ".join(f"({factor}) * {axis}" for factor, axis in zip(factors, "xyz"))


@pytest.mark.parametrize("element, cell_type", [(name, None) for name in ELEMENTS]
                         + [("Q1", "mixed"), ("Q2", "mixed"), ("Q8", "mixed")])
def test_patch(tmp_path, element, cell_type):
    """Solid and medium get the same law, so a uniform strain and heat flux solve the problem."""
    case, _ = column_case(element, "gap")
    dim = case["Dimension"]
    case = {title: keys for title, keys in case.items() if not title.startswith("Boundary")}
    point = np.array([0.41, 0.33, 0.37])[:dim]
    case = changed(on_cube(case, tmp_path / "cube.inp", cell_type, size=5 - dim + (dim == 3)), {
        "Solid rubber": {"Bulk modulus": 10, "Conductivity": 2},
        "Third medium air": {"Stiffness": 10, "Conductivity": 2, "Quadrature": "gauss"},
        "Boundary all": {"Where": "1", "Temperature": linear(HEATING[:dim]),
                         **{f"Displacement {axis}": linear(row[:dim])
                            for axis, row in zip("xyz"[:dim], GRADIENT)}},
        "Probe inside": {"Point": listed(point)},
    })
    result = run(case, tmp_path)

    F = np.eye(3)
    F[:dim, :dim] += GRADIENT[:dim, :dim]
    for axis, value in zip("xyz", GRADIENT[:dim, :dim] @ point):
        assert result[f"inside.u_{axis}"] == approx(value, abs=1e-8)
    assert result["inside.temperature"] == approx(HEATING[:dim] @ point, abs=1e-7)

    J, b = np.linalg.det(F), F @ F.T
    stress = 10 / J * (np.log(J) * np.eye(3) + J ** (-2 / 3) * (b - np.trace(b) / 3 * np.eye(3)))
    deviator = stress - np.trace(stress) / 3 * np.eye(3)
    flux = -2 * np.linalg.inv(F).T @ np.append(HEATING[:dim], [0] * (3 - dim))
    fields = result.fields()
    for name, value in {"J": J, "cauchy_stress": stress.ravel(), "heat_flux": flux,
                        "pressure": -np.trace(stress) / 3,
                        "von_mises": np.sqrt(1.5) * np.linalg.norm(deviator)}.items():
        assert np.abs(fields[name] - value).max() < 1e-5, name
    assert np.abs(fields["displacement"] - fields["points"] @ (F - np.eye(3)).T).max() < 1e-6
    if "Degree" not in case["Mesh"]:
        rotation = (F[0, 1] - F[1, 0]) / (F[0, 0] + F[1, 1])
        assert fields["p_1"] == approx(rotation * fields["medium"], abs=1e-6)


@pytest.mark.parametrize("element, regularization", [(name, "") for name in ELEMENTS] + [
    ("Q2", "auxiliary fields"), ("H2", "auxiliary fields"), ("H20", "auxiliary fields"),
    ("Q2", "HuHu-LuLu"), ("T2", "direct gradient"), ("H1", "corotational")])
def test_confined_block(tmp_path, element, regularization):
    """Equal stress in both layers gives the gap, the stress and the heat flux in closed form."""
    case, up = column_case(element, "gap: 0.25: 2, block: 1: 1", cells=1)
    result = run(changed(case, {
        "Third medium air": {"Regularization": regularization},
        "Boundary bottom": {"Temperature": 20},
        "Boundary top": {f"Displacement {up}": "-0.4 * t", "Temperature": 100},
        "Probe underside": probe_at(case, 0.25),
    }), tmp_path)
    assert 0.25 + result[f"underside.u_{up}"] == approx(2.761665533e-4, rel=1e-6)
    assert result["air.min_gap"] == approx(2.761665533e-4, rel=1e-6)
    assert result["min_jacobian"] == approx(2.761665533e-4 / 0.25, rel=1e-6)
    assert result[f"top.force_{up}"] == approx(-6.263816381, rel=1e-7)
    assert result["air.max_pressure"] == approx(6.263816381, rel=1e-6)
    assert result["top.heat_flow"] == approx(9408.226775, rel=1e-7)
    assert result["air.open_share"] == 0
    surface = result.surface()
    assert surface["contact_pressure"] == approx(6.263816381, rel=1e-6)
    assert surface["gap"] == approx(2.761665533e-4, rel=1e-6)
    assert surface["contact_heat_flux"] == approx(-9408.226775, rel=1e-6)
