"""Periodic cells, against the closed forms of laminates."""
import numpy as np
import pytest
from pytest import approx

from support import ELEMENTS, K, MU, changed, column_case, confined_stress, listed, run


def periodic_cell(element, layers, gradient, cells=2):
    case, _ = column_case(element, layers, cells)
    axes = "xyz"[:case["Dimension"]]
    height = 0.0 if layers.startswith("block") else float(layers.split(":")[1])
    return changed({title: keys for title, keys in case.items() if "Boundary" not in title}, {
        "Periodic": {"Faces": listed(f"{axis}_min: {axis}_max" for axis in axes),
                     "Displacement gradient": "; ".join(
                         listed(f"{entry} * t" for entry in row) for row in gradient)},
        "Boundary pin": {"Point": listed([0] * (len(axes) - 1) + [height]),
                         **{f"Displacement {axis}": 0 for axis in axes}}}), axes


def mean_stress(result, axes):
    return np.array([[result[f"mean.stress_{i}{j}"] for j in axes] for i in axes])


@pytest.mark.parametrize("element", ELEMENTS)
def test_a_laminate_has_the_means_of_voigt_and_reuss(tmp_path, element):
    dimension = ELEMENTS[element][0]
    strain = np.zeros((dimension, dimension))
    strain[0, 0], strain[-1, -1], strain[0, -1] = 1e-6, -2e-6, 3e-6
    case, axes = periodic_cell(element, "block: 1: 2, stiff: 1: 1", strain)
    case = changed(case, {
        "Solid rubber": {"Bulk modulus": None, "Shear modulus": None, "Youngs modulus": 1e6,
                         "Poisson ratio": 0, "Conductivity": 1},
        "Solid metal": {"Regions": "stiff", "Youngs modulus": 3e6, "Poisson ratio": 0,
                        "Conductivity": 4},
        "Periodic": {"Temperature gradient": listed([2] * dimension)},
        "Boundary pin": {"Temperature": 300},
        "Solver": {"Linear solver": "amg" if element in ("Q1", "T2", "H1", "Tet1") else "direct"}})
    result = run(case, tmp_path, ranks=3)
    expected = np.zeros_like(strain)
    expected[0, 0], expected[-1, -1], expected[0, -1], expected[-1, 0] = 2, -3, 2.25, 2.25
    assert mean_stress(result, axes) == approx(expected, abs=1e-4)
    assert [result[f"mean.heat_flux_{axis}"] for axis in axes] == approx(
        [-2 * 2.5] * (dimension - 1) + [-2 * 1.6], rel=1e-4)
    assert abs(result["pin.force_x"]) < 1e-6 and abs(result["pin.heat_flow"]) < 1e-6


def test_the_mean_stress_is_the_nominal_one(tmp_path):
    gradient = np.array([[0.3, 0.5], [-0.1, -0.2]])
    case, axes = periodic_cell("T1", "block: 2: 2", gradient)
    F = np.eye(3)
    F[:2, :2] += gradient
    J, G = np.linalg.det(F), np.linalg.inv(F).T
    P = K * np.log(J) * G + MU * J ** (-2 / 3) * (F - (F ** 2).sum() / 3 * G)
    assert mean_stress(run(case, tmp_path), axes) == approx(P[:2, :2], rel=1e-7)


@pytest.mark.parametrize("element, layers, solver", [
    ("Q1", "block: 0.5: 1, gap: 0.25: 1, block: 0.5: 1", "direct"),
    ("Q1", "gap: 0.125: 1, block: 1: 2, gap: 0.125: 1", "direct"),
    ("Q2", "gap: 0.25: 1, block: 1: 2", "direct"),
    ("H1", "gap: 0.125: 1, block: 1: 2, gap: 0.125: 1", "amg")])
def test_a_crack_closes_wherever_the_cell_is_cut(tmp_path, element, layers, solver):
    gradient = np.zeros((ELEMENTS[element][0],) * 2)
    gradient[-1, -1] = -0.4 / 1.25
    case, axes = periodic_cell(element, layers, gradient)
    case = changed(case, {
        "Third medium air": dict.fromkeys(("Stiffness", "Coupling modulus", "Gradient modulus")),
        "Solver": {"Linear solver": solver}})
    result = run(case, tmp_path, ranks=2)
    assert mean_stress(result, axes)[-1, -1] == approx(confined_stress(0.85), rel=2e-3)
    assert result["air.max_pressure"] == approx(-confined_stress(0.85), rel=2e-3)
    assert 0 < result["air.min_gap"] < 3e-4 and "Warning" not in result.stdout


@pytest.mark.parametrize("element", ["Q1", "T2", "H1"])
def test_a_bare_crack_closes(tmp_path, element):
    gradient = np.zeros((ELEMENTS[element][0],) * 2)
    gradient[-1, -1] = -0.4 / 1.25
    case, axes = periodic_cell(element, "block: 0.5: 1, gap: 0.25: 0, block: 0.5: 1", gradient)
    case = changed(changed(case, {"Third medium air": None}), {
        "Third medium air": {"Between": "all"}})
    result = run(case, tmp_path, ranks=2)
    assert mean_stress(result, axes)[-1, -1] == approx(confined_stress(0.85), rel=2e-3)
    assert result["air.max_pressure"] == approx(-confined_stress(0.85), rel=2e-3)


def sliding_strips(slide):
    return {
        "Mesh": {"Extent": 1, "Cells": 5, "Layers": "block: 1: 2, gap: 0.01: 0, block: 1: 2"},
        "Solid steel": {"Regions": "block", "Youngs modulus": 1e5, "Poisson ratio": 0},
        "Third medium air": {"Between": "all", "Friction coefficient": 0.2},
        "Periodic": {"Faces": "x_min: x_max"},
        "Boundary bottom": {"Faces": "y_min", "Displacement x": 0, "Displacement y": 0},
        "Boundary top": {"Faces": "y_max", "Displacement x": f"{slide} * max(0, t - 1)",
                         "Displacement y": "-0.012 * min(t, 1)"},
        "Loading": {"End time": 2, "Steps": 4}}


def test_endless_strips_slide_with_no_loss_of_area(tmp_path):
    result = run(sliding_strips(0.7), tmp_path, ranks=2)
    assert result["top.force_y"] == approx(-100, rel=4e-3)
    assert result["top.force_x"] == approx(20, rel=4e-3)
    assert result["air.max_pressure"] == approx(100, rel=4e-3)


def test_sliding_by_over_a_period_is_refused(tmp_path):
    assert "more than one period" in run(sliding_strips(1.5), tmp_path, status=1).stderr


def test_a_strip_is_periodic_along_itself_alone(tmp_path):
    case, _ = column_case("Q1", "block: 2: 3")
    case = changed(case, {
        "Boundary x_walls": None, "Periodic": {"Faces": "x_min: x_max"},
        "Boundary bottom": {"Displacement x": 0},
        "Boundary top": {"Displacement x": 0.6, "Displacement y": 0}})
    result = run(case, tmp_path, ranks=2)
    assert result["top.force_x"] == approx(MU * 0.3) == result["mean.stress_xy"]


@pytest.mark.parametrize("changes, words", [
    ({"Boundary pin": None}, "translation in x, translation in y."),
    ({"Periodic": {"Temperature gradient": "1, 0"}}, "no steady temperature"),
    ({"Periodic": {"Faces": "x_min, x_max"}}, "is no pair"),
    ({"Periodic": {"Faces": "x_min: x_min"}}, "same place"),
    ({"Periodic": {"Faces": "x_min: y_max"}}, "has no partner on 'y_max'"),
    ({"Periodic": {"Faces": None}}, "'Faces' is missing"),
    ({"Periodic": {"Displacement gradient": "1, 2"}}, "needs 4 formulas"),
    ({"Periodic": {"Displacement gradient": "x, 0; 0, 0"}}, "'x'"),
    ({"Boundary floor": {"Faces": "y_min", "Displacement x": 0}}, "cannot hold")])
def test_bad_cells_are_refused(tmp_path, changes, words):
    case, _ = periodic_cell("Q1", "block: 1: 2", [[0.1, 0], [0, 0]])
    message = run(changed(case, changes), tmp_path, ranks=2, status=2).message
    assert "case.prm:" in message and words in message
