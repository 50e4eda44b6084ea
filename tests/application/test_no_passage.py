"""Surfaces do not pass through each other, and a state that the medium spoils is no result."""
import re

import pytest
from pytest import approx

from support import CASES, moduli, run

REFUSED = CASES / "refused"


def test_quadratic_cells_of_a_very_soft_medium_do_not_fold(tmp_path):
    result = run(CASES / "everyday" / "thermostat.prm", tmp_path, moduli(1.44e-5, 9.6e-3, 9.6e-5))
    assert result["tip.u_y"] == approx(2, abs=0.005)


@pytest.mark.parametrize("degree", [1, 2])
def test_a_narrow_medium_does_not_swing_aside(tmp_path, degree):
    result = run(CASES / "untuned" / "narrow_pad.prm", tmp_path, [
        "Mesh/Geometry parameters=width=0.3, size=0.15", f"Mesh/Degree={degree}",
        "Boundary load/Force y=-2 * t"])
    assert result["tip.u_y"] == approx(-2, abs=0.002)


@pytest.mark.parametrize("force, ranks", [(-0.8, 1), (-2, 2)])
def test_set_moduli_that_let_it_swing_give_no_result(tmp_path, force, ranks):
    """Under the greater force the tip would end beside the floor, with no overlap to show."""
    result = run(CASES / "untuned" / "narrow_pad.prm", tmp_path, [
        "Mesh/Geometry parameters=width=0.5, size=0.25", "Mesh/Degree=1",
        f"Boundary load/Force y={force} * t", *moduli(1e-3, 1e-2, 1e-5)], ranks, status=1)
    assert re.search(r"'air' does not keep the parts apart.* at \((99|100).*Leave out",
                     result.message)
    assert result.rows == []


@pytest.mark.parametrize("settings", [[], moduli(0.003, 30, 0.3, "m")])
def test_a_stack_is_not_crushed_through_its_floor(tmp_path, settings):
    result = run(REFUSED / "crushed_through_floor.prm", tmp_path, settings, status=1)
    assert "of the undeformed mesh" in result.message and result.rows == []


@pytest.mark.parametrize("ranks", [1, 3])
def test_solids_that_no_medium_joins_do_not_pass_through_each_other(tmp_path, ranks):
    result = run(REFUSED / "unguarded_ram.prm", tmp_path, ranks=ranks, status=1)
    depth = re.search(r"The solids pass through each other by (\S+) at", result.message)[1]
    assert float(depth) == approx(0.4, abs=0.002)
    assert result.rows == []


@pytest.mark.long
def test_a_medium_locked_by_sliding_keeps_the_earlier_states(tmp_path):
    result = run(REFUSED / "ironing_drawn.prm", tmp_path, ranks=2, status=1)
    assert re.search(r"no result at t = .*'air' causes an error.*locked at \(", result.message)
    assert len(result.rows) == len(result.series()) >= 4

    # On a long slab, the force does not change as the die slides.
    assert result.rows[3]["die.force_y"] == approx(-0.295, abs=0.0074)
    assert result.column("die.force_y")[3:] == approx(-0.295, rel=0.1)


@pytest.mark.long
def test_air_does_not_bend_a_snap_hook(tmp_path):
    result = run(REFUSED / "snap_fit_drawn.prm", tmp_path, status=1)
    assert re.search(r"'air' causes an error.* at \(.*sliding", result.message)
    assert result.column("catch.force_y")[:5] == approx(0, abs=1e-3)


@pytest.mark.parametrize("load", [["Boundary top/Traction y=1e-4"],
                                  ["Boundary top/Coupled=y", "Boundary top/Force y=1e-3"]])
def test_a_part_that_is_pulled_off_has_no_result(tmp_path, load):
    result = run(CASES / "everyday" / "steel_stack.prm", tmp_path,
                 ["Boundary top/Displacement y=", *load], status=1)
    assert "force across an open gap" in result.message and result.rows == []


def test_a_loose_part_is_named_at_the_start(tmp_path):
    def notices(*settings):
        result = run(CASES / "untuned" / "light_touch.prm", tmp_path, settings,
                     options=["--validate"])
        return re.findall(r"Only the medium holds the part '\w+' at \((.*)\) against "
                          r"(.*?)\. ", result.stdout)

    assert notices() == []
    ((place, motions),) = notices("Boundary y_plane/Where=z < 10")
    assert float(place.split(",")[2]) >= 11 and motions == "translation in y"
