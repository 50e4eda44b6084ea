"""Iteration counts stay low on more ranks and fine meshes, and speed costs no accuracy."""
import re

import pytest

from support import CASES, run


def test_krylov_count_of_a_drawn_medium_does_not_grow_with_the_ranks(tmp_path):
    serial, parallel = [
        int(re.search(r"(\d+) Krylov", run(CASES / "everyday" / "roller.prm", tmp_path / str(ranks),
                                           ["Solver/Linear solver=amg"], ranks).stdout)[1])
        for ranks in (1, 3)]
    assert parallel < 1.3 * serial


@pytest.mark.long
def test_crushed_cells_at_a_punch_do_not_hold_back_the_rest(tmp_path):
    result = run(CASES / "plates_32.prm", tmp_path, ["Boundary top/Displacement z=-1.5 * t"], 2)
    assert result["iterations"] <= 22


# The forces are CalculiX's, on the decks of contrib/studies/calculix_decks.py. Its contact is a
# penalty, and its elastic law is Saint Venant-Kirchhoff's.
@pytest.mark.long
@pytest.mark.parametrize("name, forces, tolerance", [
    ("ball_tets", {"z": -459.62}, 0.02), ("ball_between", {"z": -459.62}, 0.02),
    ("ball_plastic", {"z": -402.97}, 0.01), ("pad_drag", {"x": 1.1897, "z": -4.2323}, 0.02)])
def test_benchmark_cases_agree_with_calculix(tmp_path, name, forces, tolerance):
    result = run(CASES / "speed" / f"{name}.prm", tmp_path, [], 2)
    for axis, force in forces.items():
        assert result[f"top.force_{axis}"] == pytest.approx(force, rel=tolerance)
