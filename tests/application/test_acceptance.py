"""The cases whose answers come from a separate NumPy solver of the same equations."""
import csv

import pytest
from pytest import approx

from support import CASES, assert_same_results, run

with open(CASES / "expected.csv", newline="") as file:
    EXPECTED = list(csv.DictReader(file))
MOST_ITERATIONS = {"block": 25, "block_lobatto": 25, "plates_8": 25, "two_blocks": 30,
                   "plates_8_four_layers": 30, "plates_16": 30}


def check(name, result):
    for row in EXPECTED:
        if row["case"] == name:
            assert result[row["column"]] == approx(float(row["value"]), rel=1e-6), row["column"]


@pytest.mark.parametrize("name", sorted({row["case"] for row in EXPECTED}))
def test_default_settings(tmp_path, name):
    result = run(CASES / f"{name}.prm", tmp_path)
    check(name, result)
    assert result["iterations"] <= MOST_ITERATIONS[name]


@pytest.mark.parametrize("name", ["block", "plates_8"])
def test_ranks_agree(tmp_path, name):
    serial, *others = [run(CASES / f"{name}.prm", tmp_path / str(n), ranks=n) for n in (1, 2, 3)]
    for other in others:
        check(name, other)
        assert_same_results(serial, other)


@pytest.mark.parametrize("name, solver, ranks", [
    ("block", "amg", 1), ("plates_8_four_layers", "amg", 3), ("plates_8", "monolithic", 2)])
def test_other_linear_solvers(tmp_path, name, solver, ranks):
    result = run(CASES / f"{name}.prm", tmp_path, [f"Solver/Linear solver={solver}"], ranks)
    check(name, result)
    assert f"({solver})" in result.stdout and result["iterations"] <= MOST_ITERATIONS[name]


def test_multigrid_on_tetrahedra_in_closed_contact(tmp_path):
    results = [run(CASES / "plates_8.prm", tmp_path / solver,
                   ["Mesh/Cell type=simplex", f"Solver/Linear solver={solver}"], 2)
               for solver in ("direct", "amg")]
    assert_same_results(*results)
    assert results[1]["min_jacobian"] < 1e-3


def test_many_reported_states_cost_few_iterations_each(tmp_path):
    result = run(CASES / "plates_8.prm", tmp_path, ["Loading/Steps=20"])
    check("plates_8", result)
    assert list(result.column("step")) == list(range(1, 21))
    assert result["iterations"] <= 5 * 20


@pytest.mark.parametrize("name, cells, count", [
    ("plates_8", None, 3150), ("plates_16", None, 20502), ("plates_32", None, 146982),
    ("plates_8", 4, 2970), ("plates_8", 8, 19890)])
def test_free_unknowns(tmp_path, name, cells, count):
    quadratic = cells and ["Mesh/Degree=2", f"Mesh/Cells={cells}, {cells}",
                           f"Mesh/Layers=block: 2: {cells // 2}, gap: 0.5: 1, "
                           f"plate: 1: {cells // 2}"]
    result = run(CASES / f"{name}.prm", tmp_path, quadratic or [], options=["--validate"])
    assert f" {count} free unknowns" in result.stdout
    assert not result.folder.exists()
