"""The stored values are the reference solver's. audit.py recomputes the larger cases too."""
import pytest

from audit import stored_and_computed


@pytest.mark.parametrize("name", ["block", "block_lobatto", "plates_8"])
def test_the_reference_solver_gives_the_stored_values(name):
    stored, computed = zip(*stored_and_computed(name).values())
    assert computed == pytest.approx(stored, rel=1e-7)
