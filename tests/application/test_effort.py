"""Iteration counts stay low on more ranks, on fine meshes and with plastic flow."""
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
