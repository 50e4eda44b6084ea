"""Meshed media on odd partitions give the serial answer."""
import pytest

from between_support import unlike_blocks
from support import changed, run


@pytest.mark.parametrize("element, solver, ranks", [("Q8", "amg", 5), ("H1", "direct", 3)])
def test_more_ranks_than_contacts(tmp_path, element, solver, ranks):
    case, up = unlike_blocks(element, 0.01)
    case["Mesh"]["Geometry parameters"] += ", lower_size = 0.7, upper_size = 0.45"
    case = changed(case, {
        "Third medium air": {"Conductivity": 1},
        "Boundary bottom": {"Temperature": 0},
        "Boundary top": {f"Displacement {up}": "-t * (0.05 + 0.1 * x)", "Temperature": 1},
        "Solver": {"Linear solver": solver, "Contact tolerance": 0.003}})
    serial, parallel = run(case, tmp_path / "serial"), run(case, tmp_path / "parallel", ranks=ranks)
    for column in f"top.force_{up}", "top.heat_flow", "air.max_pressure":
        assert parallel[column] == pytest.approx(serial[column], rel=1e-4)
