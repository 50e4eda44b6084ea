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
