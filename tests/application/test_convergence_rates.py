"""A manufactured solution with finite strain, thermal expansion and deformed conduction."""
import numpy as np
import pytest

from support import ELEMENTS, K, MU, listed, run

ALPHA, CONDUCTIVITY = 0.01, 3.0


def manufactured_case(element, cells, points):
    """u = a sin(2s) and θ = 10 cos(2s) along s = n·X, so that F = I + 2 cos(2s) a ⊗ n."""
    dimension, mesh = ELEMENTS[element]
    n = np.array([0.6, 0.8] if dimension == 2 else [2 / 7, 3 / 7, 6 / 7])
    a = np.array([0.09, 0.04, 0.07])[:dimension]
    s = "(" + "+".join(f"{factor}*{axis}" for factor, axis in zip(n, "xyz")) + ")"

    def fluxes(shift):
        """P n, then the heat flux along n."""
        slope = f"2*cos(2*({s}+({shift})))"
        J = f"(1+{a @ n}*{slope})"
        trace = f"(3+2*{a @ n}*{slope}+{a @ a}*({slope})^2)"
        volumetric = f"{K}*(log({J})-3*{ALPHA}*5*{slope})"
        return [f"({MU}*{J}^(-2/3)*({n_i}+{a_i}*{slope}-{trace}/3*{n_i}/{J})"
                f"+{volumetric}*{n_i}/{J})" for a_i, n_i in zip(a, n)
                ] + [f"(-20*{CONDUCTIVITY}*sin(2*({s}+({shift})))/{J})"]

    sources = [f"({behind}-{ahead})/2e-5" for ahead, behind in zip(fluxes(1e-5), fluxes(-1e-5))]
    case = {
        "Dimension": dimension,
        "Mesh": {"Extent": listed([1] * (dimension - 1)), "Layers": f"block: 1: {cells}",
                 "Cells": listed([cells] * (dimension - 1)), **mesh},
        "Solid rubber": {"Regions": "block", "Bulk modulus": K, "Shear modulus": MU,
                         "Conductivity": CONDUCTIVITY, "Thermal expansion": ALPHA,
                         "Body force": listed(sources[:-1]), "Heat source": sources[-1]},
        "Boundary all": {"Where": 1, "Temperature": f"10*cos(2*{s})",
                         **{f"Displacement {axis}": f"{a_i}*sin(2*{s})"
                            for axis, a_i in zip("xyz", a)}},
        "Output": {"Write fields": "false"},
        **{f"Probe p{k}": {"Point": listed(point)} for k, point in enumerate(points)},
    }
    return case, np.outer(np.sin(2 * points @ n), a), 10 * np.cos(2 * points @ n)


@pytest.mark.parametrize("element", ELEMENTS)
def test_rate(tmp_path, element):
    dimension, mesh = ELEMENTS[element]
    degree = mesh.get("Degree", 1)
    points = np.random.default_rng(2).random((400, dimension))
    errors = []
    coarse = (8 if dimension == 2 else 6) // degree
    for cells in (coarse, 2 * coarse):
        case, displacement, temperature = manufactured_case(element, cells, points)
        row = run(case, tmp_path / str(cells)).rows[-1]
        found = np.array([[row[f"p{k}.{name}"] for name in
                           [f"u_{axis}" for axis in "xyz"[:dimension]] + ["temperature"]]
                          for k in range(len(points))])
        errors.append([np.linalg.norm(found[:, :-1] - displacement),
                       np.linalg.norm(found[:, -1] - temperature)])
    rates = np.log2(np.divide(*errors))
    assert rates == pytest.approx([degree + 1] * 2, abs=0.25)
