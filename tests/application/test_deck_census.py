"""The decks with solid elements in Debian's calculix-ccx-test, against CalculiX itself."""
import gzip
import re
from pathlib import Path

import numpy as np
import pytest

from deck_support import difference, needs_calculix, run_both, run_deck
from support import root

PACKAGE = Path("/usr/share/doc/calculix-ccx-test/examples/test")
pytestmark = [needs_calculix, pytest.mark.skipif(not PACKAGE.exists(), reason="needs its decks")]
TOLERANCE = 0.02
QUICK = ["beamptied1", "changefric", "changesurfbeh", "contact2", "contact4", "cubespring",
         "fricloop", "friction2", "ring1", "scheibe2f2f"]

# doc/theory/validation.md has the reasons. The figures only keep them from drifting further apart.
DIFFERENT = {
    "beam20t": 0.11, "beamcontact": 0.025, "cubef2f3": 0.03, "pret1": 0.11, "punch1": 0.18,
    "punch2": 0.18, "thread": 0.025}
# CalculiX agrees once its increments are short, its stick is stiff, or its pairs are of surfaces.
SHORT_INCREMENTS = [(r"\*DYNAMIC.*\n.*?,", "*DYNAMIC,DIRECT\n2.5E-8,"), (r"INC=\d+", "INC=1000")]
MENDED = {"beamnldy": SHORT_INCREMENTS, "beamnldynodirect": SHORT_INCREMENTS,
          "beamnldyp": SHORT_INCREMENTS, "friction1": [("0.2,47000", "0.2,4.7E7")],
          "metalforming": [("NODE TO SURFACE", "SURFACE TO SURFACE")]}
# These have tests of their own below.
WITH_CLOSED_FORM = ["beampik", "beampiso", "beampkin", "beamt6", "contact7", "contact8",
                    "contact9", "planestress3", "scheibe"]


def read(name):
    """The deck, asking for its displacements or temperatures at its own nodes."""
    file = next(PACKAGE.glob(name + ".inp*"))
    data = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
    text = re.sub(r"(?im)^\*\s*(node|el|element|contact)\s*(file|output)\b.*\n([^*\n].*\n)*", "",
                  data.decode("latin-1").replace("\r", ""))

    def has(cards):
        return re.search(rf"(?im)^\*({cards})", text)

    fields = ("NT" if has("heat transfer") and not has("static|dynamic") else
              "U,NT" if has("coupled") else "U")
    return re.sub(r"(?im)^\*\s*end\s*step", f"*NODE FILE,OUTPUT=2D\n{fields}\n*END STEP", text)


def solid_decks():
    names = sorted({file.name.partition(".inp")[0] for file in PACKAGE.glob("*.inp*")})
    solid = r"(?im)^\*\s*element\s*,.*type\s*=\s*(d?c3d|cp[es]|cax)"
    return [name for name in names if re.search(solid, read(name))]


def solve_with_calculix(text, folder):
    """Its linear penalty shows in its results, so that is made as stiff as it can solve."""
    penalty = r"(?im)^(\*\s*surface\s*behavior.*=\s*linear.*\n(?:\*\*.*\n)*)\s*([^,\s]+)"
    for factor in (100, 10, 1):
        stiffer = re.sub(penalty, lambda found: found[1] + format(
            factor * float(found[2].lower().replace("d", "e")), ".6e"), text)
        job = run_deck(stiffer, folder, "ccx", status=None, timeout=600)
        if job.status == 0 and "*ERROR" not in job.stdout:
            return job.last
    raise AssertionError(job.stdout)


def worst(theirs, ours):
    return max(difference(theirs[field], ours[field])
               for field in theirs.keys() & {"DISP", "NDTEMP"})


@pytest.mark.parametrize("name", [
    pytest.param(name, marks=[] if name in QUICK else pytest.mark.long)
    for name in solid_decks() if name not in WITH_CLOSED_FORM])
def test_a_deck_agrees_or_is_refused(name, tmp_path):
    text = read(name)
    ours = run_deck(text, tmp_path / "ours", status=None, timeout=600)
    if ours.status != 0:
        assert name not in QUICK and ours.status == 2 and "job.inp" in ours.stderr
        assert not (ours.folder / "job.frd").exists()
        return
    for pattern, replacement in MENDED.get(name, []):
        text = re.sub(pattern, replacement, text)
    theirs = solve_with_calculix(text, tmp_path / "ccx")
    assert worst(theirs, ours.last) < DIFFERENT.get(name, TOLERANCE)


@pytest.mark.parametrize("name, hot, block, gap", [
    ("contact7", 1000, 0.01, 0.04), ("contact8", 2000, 1, 0.04 * 1.2),
    ("contact9", 2000, 1, 0.04 * 1.2)])
def test_heat_crosses_three_conductances_in_series(name, hot, block, gap, tmp_path):
    """A cube of 0.2 stands on one of 1. Where it expands, by 10%, its face grows by 20%."""
    flow = hot / (1 / block + 1 / gap + 1 / (0.2 * block))
    temperatures = run_deck(read(name), tmp_path).last["NDTEMP"]
    assert temperatures[9] == pytest.approx([hot - flow / (0.2 * block)], rel=0.005)


def test_a_rigid_square_makes_half_a_turn(tmp_path):
    assert run_deck(read("scheibe"), tmp_path).last["DISP"][3] == pytest.approx(
        [-2, -2, 0], abs=1e-5)


def test_a_beam_that_is_warmed_again_is_as_it_was(tmp_path):
    assert np.abs(list(run_deck(read("beamt6"), tmp_path).last["DISP"].values())).max() < 1e-8


@pytest.mark.parametrize("name, isotropic, kinematic", [
    ("beampiso", 8000, 0), ("beampkin", 0, 8000), ("beampik", 8000, 8000)])
def test_a_plastic_bar_is_pulled_and_pushed(name, isotropic, kinematic, tmp_path):
    """It is 8 long and has a unit section, so Kirchhoff's stress is the force times the stretch."""
    plastic, radius = 0, 800
    for force in (964, -964):
        def flow(stress):
            excess = abs(stress - kinematic * plastic) - radius
            return np.sign(force) * max(excess, 0) / (isotropic + kinematic)

        stress = root(lambda s: s - force * np.exp(s / 210000 + plastic + flow(s)),
                      0.5 * force, 1.2 * force)
        plastic, radius = plastic + flow(stress), radius + isotropic * abs(flow(stress))
    along = [values[2] for values in run_deck(read(name), tmp_path).last["DISP"].values()]
    assert max(along, key=abs) == pytest.approx(8 * np.expm1(stress / 210000 + plastic), rel=1e-3)


def test_a_bolt_agrees_without_hourglass_modes(tmp_path):
    theirs, ours = run_both(read("pret1").replace("C3D20R", "C3D20"), tmp_path)
    assert worst(theirs.last, ours.last) < 1e-3


def test_four_rectangles_in_plane_stress_hold_their_node(tmp_path):
    def stiffness(slenderness):
        return 4 * 9100 * 0.1 / (1 - 0.3**2) * (1 / (3 * slenderness) + 0.7 * slenderness / 6)

    assert run_deck(read("planestress3"), tmp_path).last["DISP"][5] == pytest.approx(
        [86.60254 / stiffness(2), 50 / stiffness(0.5), 0], rel=1e-5)
