"""Multigrid gives what the direct solver gives, in few iterations."""
import re

import pytest
from pytest import approx

from support import CASES, run

PAD = ["Loading/End time=1", "Loading/Steps=1", "Third medium air/Friction coefficient="]


@pytest.mark.parametrize("case, settings, column, ranks", [
    ("friction/pad", [*PAD, "Mesh/Geometry parameters=cells=4"], "top.force_z", 3),
    ("between/overlap", ["Mesh/Degree=2"], "air.max_pressure", 2)], ids=["flat cells", "quadratic"])
def test_closed_meshed_contact(tmp_path, case, settings, column, ranks):
    direct, cycled = [run(CASES / f"{case}.prm", tmp_path / solver,
                          [*settings, f"Solver/Linear solver={solver}"], count)
                      for solver, count in (("direct", 1), ("amg", ranks))]
    assert cycled[column] == approx(direct[column], rel=1e-4)
    assert int(re.search(r"(\d+) Krylov", cycled.stdout)[1]) < 15 * cycled["iterations"]


def test_friction_takes_as_few_iterations_as_with_exact_solves(tmp_path):
    settings = ["Mesh/Geometry parameters=cells=6", "Solver/Contact tolerance=1e-4"]
    direct, cycled = [run(CASES / "speed/pad_drag.prm", tmp_path / solver,
                          [*settings, f"Solver/Linear solver={solver}"])
                      for solver in ("direct", "amg")]
    assert cycled["iterations"] < 1.5 * direct["iterations"]


@pytest.mark.long
def test_a_slender_beam_takes_few_iterations(tmp_path):
    """The force is 3 E I w / L³."""
    result = run(CASES / "speed/beam.prm", tmp_path, ["Solver/Linear solver=amg"], 2)
    assert result["tip.force_z"] == approx(3 * 210000 * 2**4 / 12 * 0.1 / 400**3, rel=1e-3)
    assert int(re.search(r"(\d+) Krylov", result.stdout)[1]) < 15 * result["iterations"]
