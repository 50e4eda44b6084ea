"""The files that Tertium writes in CalculiX's place, and the ways in which it is called."""
import re
import shutil
import subprocess

import numpy as np
import pytest

from deck_support import (STEEL, block, deck, difference, needs_calculix, run_both, run_deck,
                          section, symmetric)
from support import Result

BENT = ["*HEADING;Hash: x7, Date: 1/2/2027, Unit system: MM_TON_S_C;", section("A"), STEEL,
        "*BOUNDARY;A_X0,1,{};*STEP,NLGEOM;*STATIC;*DLOAD;EA_Y1,P{},.4;*END;"]
EVERYTHING = ("*NODE FILE,OUTPUT=2D;U,RF;*EL FILE;S,E;*NODE PRINT,NSET=A_X0,TOTALS=YES;RF;"
              "*NODE PRINT,NSET=A_X1;U;*EL PRINT,ELSET=EA,TOTALS=YES;S,E,EVOL")
CLAMP = [block("A", cells=(3, 3, 1)), block("B", cells=(2, 2, 2), origin=(0, 0, 1), first=101),
         section("A"), section("B"), STEEL.replace(".3", "0"),
         "*BOUNDARY;A_Z0,1,3;B_Z1,1,2;*SURFACE INTERACTION,NAME=I;",
         "*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR;1e7;",
         "*CONTACT PAIR,INTERACTION=I,TYPE=SURFACE TO SURFACE;SB_Z0,SA_Z1;",
         "*STEP;*STATIC;*BOUNDARY;B_Z1,3,3,-.002;*END;"]


def bent(kind, output=EVERYTHING):
    cells = (4, 2, 2) if kind.startswith("C3") else (4, 2)
    text = deck(block("A", kind, cells, (3, 1, 1), (1, 0, 0)), *BENT, output=output)
    return text.format(len(cells), 5 if len(cells) == 3 else 3)


def skeleton(file):
    """The lines of a .frd file that hold no results."""
    text = file.read_text()
    results = text.index("    1PSTEP")
    lines = [line for line in text[results:].splitlines() if not line.startswith(" -1")]
    return text[text.index("    2C"):results].splitlines(), lines


def assert_same_prints(theirs, ours, tolerance):
    assert list(ours.printed) == list(theirs.printed)
    for heading, rows in theirs.printed.items():
        labels = 0 if "total" in heading else 2 if "integ" in heading else 1
        want, got = np.array(rows), np.array(ours.printed[heading])
        assert (want[:, :labels] == got[:, :labels]).all(), heading
        assert np.abs(want - got).max() <= tolerance * np.abs(want[:, labels:]).max(), heading


@needs_calculix
@pytest.mark.parametrize("kind", ["C3D8", "C3D8I", "C3D20", "C3D20R", "CPE8"])
def test_the_files_have_what_those_of_calculix_have(kind, tmp_path):
    theirs, ours = run_both(bent(kind), tmp_path)
    assert_same_prints(theirs, ours, 0.01)
    for field, tolerance in [("DISP", 0.002), ("FORC", 0.01), ("STRESS", 0.1), ("TOSTRAIN", 0.1)]:
        assert difference(theirs.last[field], ours.last[field]) < tolerance, field
    (their_mesh, their_lines), (mesh, lines) = (
        skeleton(job.folder / "job.frd") for job in (theirs, ours))
    assert mesh == their_mesh
    assert lines[:-1] == their_lines[:len(lines) - 1] and lines[-1] == " 9999"
    assert (ours.folder / "job.sta").read_text()[-43:] == (
        theirs.folder / "job.sta").read_text()[-43:]


@needs_calculix
def test_a_ring_is_shown_whole_and_printed_as_a_wedge(tmp_path):
    """CalculiX's radial forces are left out: it has some even at free nodes."""
    theirs, ours = run_both(bent("CAX8R"), tmp_path)
    assert ours.last["FORC"][1][1] == pytest.approx(theirs.last["FORC"][1][1], rel=1e-3)
    for heading, column in [("total force", 1), ("total volume", 0), ("stresses", 4)]:
        assert ours.history(heading)[0, column] == pytest.approx(
            theirs.history(heading)[0, column], rel=0.01)


@needs_calculix
def test_heat_and_plastic_strain_are_written_as_calculix_does(tmp_path):
    text = deck(block("A", "C3D20", (1, 1, 2)), section("A"), symmetric(), STEEL,
                "*PLASTIC;5,0;55,1;*CONDUCTIVITY;2;*INITIAL CONDITIONS,TYPE=TEMPERATURE;A,0;",
                "*STEP;*COUPLED TEMPERATURE-DISPLACEMENT,STEADY STATE;",
                "*BOUNDARY;A_Z0,11,11,10;A_Z1,11,11,30;A_Z1,3,3,.02;*END;",
                output="*NODE FILE;NT,RFL;*EL FILE;HFL,PEEQ;"
                       "*NODE PRINT,NSET=A_Z1,TOTALS=YES;NT,RFL;*EL PRINT,ELSET=EA;HFL,PEEQ")
    theirs, ours = run_both(text, tmp_path)
    assert_same_prints(theirs, ours, 1e-4)
    for field in ("NDTEMP", "RFL", "FLUX", "PE"):
        assert difference(theirs.last[field], ours.last[field]) < 1e-3, field


def test_contact_is_written_with_its_force_and_pressure(tmp_path):
    """Two unit cubes are shortened by 0.001 each, so the pressure is 1."""
    job = run_deck(deck(*CLAMP, output="*CONTACT FILE;CDIS,CSTR;*CONTACT PRINT;CSTR;"
                                       "*CONTACT PRINT,SLAVE=SB_Z0,MASTER=SA_Z1;CF"), tmp_path)
    stress, statistics = job.printed.values()
    assert list(job.printed)[1].startswith(
        " statistics for slave set SB_Z0, master set SA_Z1 and time")
    assert np.array(stress)[:, 1:3] == pytest.approx(np.ones((4, 2)), rel=2e-3)
    assert statistics[0] == pytest.approx([0, 0, 1, 0.5, -0.5, 0], abs=2e-3)
    assert statistics[1] == pytest.approx([0.5, 0.5, 0.999, 0, 0, -1], abs=1e-4)
    assert statistics[3] == pytest.approx([1, -1, 0], abs=2e-3)
    pressures = sorted(values[3] for values in job.last["CONTACT"].values())
    assert pressures[-9:] == pytest.approx([1] * 9, rel=2e-3) and not any(pressures[:-9])


def test_reference_nodes_report_their_motion_and_force(tmp_path):
    """A unit cube without lateral contraction is pulled and bent through its top."""
    job = run_deck(deck(block("A", "C3D8I"), section("A"), STEEL.replace(".3", "0"),
                        "*NODE,NSET=R;91,.5,.5,1;92,0,0,0;",
                        "*RIGID BODY,NSET=A_Z1,REF NODE=91,ROT NODE=92;",
                        "*BOUNDARY;A_Z0,1,3;",
                        "*STEP;*STATIC;*CLOAD;91,3,2;*BOUNDARY;92,2,2,.012;*END;",
                        output="*NODE PRINT,NSET=R;U,RF"), tmp_path)
    motions, forces = (np.array(rows)[:, 1:] for rows in job.printed.values())
    assert motions == pytest.approx(np.array([[0.006, 0, 0.002], [0, 0.012, 0]]), abs=1e-8)
    assert forces == pytest.approx(np.array([[0, 0, 2], [0, 1, 0]]), abs=0.02)


@pytest.mark.skipif(not shutil.which("cgx"), reason="cgx is not installed")
def test_cgx_reads_the_mesh_and_the_results(tmp_path):
    job = run_deck(bent("C3D20"), tmp_path)
    (tmp_path / "look.fbd").write_text("read job.frd\nvolu all\nsend all abq ds1\n")
    text = subprocess.run(["cgx", "-bg", "look.fbd"], cwd=tmp_path, capture_output=True, text=True,
                          check=True).stdout
    assert float(re.search(r"VOLUME:(\S+)", text)[1]) == pytest.approx(3)
    rows = [line.split(",") for line in next(tmp_path.glob("all_ds1*")).read_text().splitlines()
            if line[0] != "*"]
    found = {(int(row[0]), int(row[1])): float(row[-1]) for row in rows}
    assert [found[node, 2] for node in job.last["DISP"]] == pytest.approx(
        [values[1] for values in job.last["DISP"].values()], abs=1e-6)


def test_three_ranks_write_the_same_files(tmp_path):
    text = deck(*CLAMP, output="*NODE FILE;U,RF;*EL FILE;S;*CONTACT FILE;CSTR;*EL PRINT,ELSET=EB;S;"
                               "*NODE PRINT,NSET=B_Z1,TOTALS=YES;RF")
    one, three = (run_deck(text, tmp_path / str(ranks), ranks=ranks) for ranks in (1, 3))
    assert_same_prints(one, three, 1e-5)
    for field, values in one.last.items():
        assert difference(values, three.last[field]) < 1e-5, field


@pytest.mark.parametrize("arguments",
                         [["job"], ["-i ", "job"], ["-i", "{}/job"], ["-i", "job.inp"]])
def test_it_is_called_as_other_programs_call_calculix(arguments, tmp_path):
    job = run_deck(bent("C3D8"), tmp_path, arguments=[word.format(tmp_path) for word in arguments])
    assert job.stderr == "" and "*ERROR" not in job.stdout
    assert job.stdout.startswith("This is Tertium, reading the format of CalculiX")
    assert sorted(file.name for file in tmp_path.iterdir()) == [
        "job.cvg", "job.dat", "job.frd", "job.inp", "job.sta"]
    assert "    1UHash: x7, Date: 1/2/2027, Unit system: MM_TON_S_C" in (
        tmp_path / "job.frd").read_text()


def test_freecad_finds_the_format_and_its_version(tmp_path):
    assert "CalculiX" in run_deck("", tmp_path, arguments=[], status=2).stdout
    assert re.search(r"(\d+).(\d+)", run_deck("", tmp_path, arguments=["-v"]).stdout)[0] == "2.20"


def test_a_refused_deck_leaves_no_old_results(tmp_path):
    run_deck(bent("C3D8"), tmp_path)
    job = run_deck(bent("C3D8").replace("*STATIC", "*FREQUENCY"), tmp_path, status=2)
    assert "*ERROR" in job.stdout and [file.name for file in tmp_path.iterdir()] == ["job.inp"]


def test_a_deck_and_its_parameter_file_give_the_usual_output(tmp_path):
    text = deck(*CLAMP)
    run_deck(text, tmp_path, arguments=["job.inp"])
    run_deck(text, tmp_path, arguments=["--convert", "job.inp"])
    run_deck("", tmp_path, arguments=["job.prm", "--output", "finer", "--set", "Mesh/Refinements=1",
                                      "--set", "Mesh/Degree=2"])
    run_deck("", tmp_path, arguments=["output/job/parameters.prm", "--output", "again"])
    for folder in ("output/job", "finer", "again"):
        result = Result(0, "", "", tmp_path / folder)
        assert result["SB_Z0_SA_Z1.contact_force"] == pytest.approx(1, rel=2e-3)
        assert result["A_Z0.force_z"] == pytest.approx(1, rel=2e-3)
        assert "displacement" in result.fields()


def test_converting_replaces_no_file(tmp_path):
    (tmp_path / "job.prm").write_text("# mine\n")
    job = run_deck(deck(*CLAMP), tmp_path, arguments=["--convert", "job.inp"], status=2)
    assert "job.prm: This file is in the way" in job.stderr
    assert (tmp_path / "job.prm").read_text() == "# mine\n"
