"""Checkpoints, signals, failing disks and the saved parameters."""
import random
import resource
import shutil
import signal
import subprocess
import time
import zlib

import numpy as np
import pytest
from pytest import approx

from irregular_mesh import on_cube
from support import (CASES, assert_same_results, changed, command, pressed_block, run, text_of)

FIRST_HALF = ["Loading/End time=0.75", "Loading/Steps=3"]
STORING_HEAT = {"Density": 1, "Heat capacity": 300, "Initial temperature": 50}


def four_steps(element="Q1"):
    return changed(pressed_block(element, cells=3), {"Loading": {"Steps": 4}})


def resume(case, folder, **options):
    return run(case, folder, options=["--resume"], **options)


def assert_complete(result, unbroken):
    assert_same_results(unbroken, result)
    for name in ("solution.pvd", "surface.pvd"):
        assert [t for t, _ in result.series(name)] == approx(list(unbroken.column("t")))
        assert all(file.exists() for _, file in result.series(name))


@pytest.mark.parametrize("element, mesh, before, after", [
    ("Q1", {"Refinements": 1}, 2, 3), ("T1", {"Refinements": 1}, 3, 1), ("H1", {}, 1, 2),
    ("Tet1", {}, 2, 3), ("Q8", {}, 3, 2), ("Tet2", {}, 3, 1), ("Q1", "mixed", 2, 3)])
def test_resuming_on_other_ranks(tmp_path, element, mesh, before, after):
    case = (on_cube(four_steps(), tmp_path / "cube.inp", mesh) if mesh == "mixed"
            else changed(four_steps(element), {"Mesh": mesh}))
    if element == "Tet2":
        case = changed(case, {"Boundary walls": {"Faces": "x_min, x_max", "Displacement x": 0},
                              "Boundary ends": {"Faces": "y_min, y_max", "Displacement y": 0}})
    run(case, tmp_path / "broken", FIRST_HALF, before)
    resumed = resume(case, tmp_path / "broken", ranks=after)
    unbroken = run(case, tmp_path / "whole")
    assert "Resuming from t = 0.75" in resumed.stdout
    assert_complete(resumed, unbroken)
    assert abs(resumed["iterations"] - unbroken["iterations"]) <= 3


def test_a_rank_that_cannot_see_the_folder_still_gets_into_the_checkpoint(tmp_path):
    case = changed(four_steps(), {"Output": {"Write fields": "false"}})
    unbroken = run(case, tmp_path / "unbroken")
    alone = command(tmp_path / "unbroken" / "case.prm", "out", FIRST_HALF)
    in_own_folder = 'mkdir "rank_$OMPI_COMM_WORLD_RANK" && cd "$_" && exec "$@"'
    subprocess.run(["mpirun", "-n", "2", "bash", "-c", in_own_folder, "bash", *alone],
                   cwd=tmp_path, check=True, capture_output=True, timeout=200)
    resumed = resume(case, tmp_path / "rank_0")
    assert "Resuming" in resumed.stdout
    assert_same_results(unbroken, resumed)


def test_transient_history_survives(tmp_path):
    case = changed(four_steps(), {"Solid rubber": STORING_HEAT,
                                  "Loading": {"Time tolerance": 1e-3}})
    run(case, tmp_path / "broken", FIRST_HALF, 2)
    assert_complete(resume(case, tmp_path / "broken"), run(case, tmp_path / "whole"))


@pytest.mark.parametrize("version", [1, 2, 5])
def test_stored_formats_still_open(tmp_path, version):
    """A confined block, saved at t = 0.75, ends at the closed form."""
    (tmp_path / "out").mkdir()
    shutil.copy(CASES / f"checkpoint_version_{version}.tertium",
                tmp_path / "out" / "checkpoint.tertium")
    result = resume(CASES / "confined_block.prm", tmp_path, ranks=2)
    assert "Resuming from t = 0.75" in result.stdout
    assert list(result.column("t")) == [0.25, 0.5, 0.75, 1]
    assert result["top.force_y"] == approx(-6.263816381, rel=1e-7)
    assert list(np.isnan(result.column("air.error"))) == [version == 1] * 3 + [False]
    assert result["iterations"] - result.rows[2]["iterations"] < 10


def test_a_meshed_medium_goes_on_from_version_2(tmp_path):
    """A block is shortened by 0.001 of 0.5 and slides, with 10 degrees across both parts."""
    (tmp_path / "out").mkdir()
    shutil.copy(CASES / "checkpoint_version_2_between.tertium",
                tmp_path / "out" / "checkpoint.tertium")
    result = resume(CASES / "dragged_block.prm", tmp_path, ranks=2)
    assert "Resuming from t = 0.5" in result.stdout
    assert list(result.column("t")) == [0.25, 0.5, 0.75, 1]
    assert result.rows[1]["top.force_y"] == approx(-2, rel=5e-3)
    assert result["top.force_x"] == approx(-0.1 * result["top.force_y"], rel=5e-3)
    assert result["air.friction_work"] == approx(0.2 * 0.06, rel=0.05)


def test_without_a_checkpoint_it_starts_over_and_when_done_it_adds_nothing(tmp_path):
    first = resume(four_steps(), tmp_path)
    assert "no checkpoint" in first.stdout and "starting over" in first.stdout
    rows = first.rows
    assert resume(four_steps(), tmp_path).rows == rows and len(rows) == 4


def start_long_run(folder):
    case = changed(pressed_block(), {"Loading": {"Steps": 400}})
    folder.mkdir(exist_ok=True)
    (folder / "case.prm").write_text(text_of(case))
    process = subprocess.Popen(command(folder / "case.prm", folder / "out", options=["--resume"]),
                               stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    next(line for line in process.stdout if line.startswith("Step"))
    return case, process


def test_signals(tmp_path):
    moments = random.Random(3)
    for _ in range(6):
        _, process = start_long_run(tmp_path / "broken")
        time.sleep(moments.uniform(0, 0.03))
        process.kill()
        process.communicate()
    case, process = start_long_run(tmp_path / "broken")
    process.send_signal(signal.SIGTERM)
    assert "--resume" in process.communicate()[1] and process.returncode == 1
    resumed = resume(case, tmp_path / "broken")
    assert "Resuming" in resumed.stdout
    assert_complete(resumed, run(case, tmp_path / "whole"))


def test_a_full_disk_spares_the_checkpoint(tmp_path):
    case = changed(four_steps(), {"Mesh": {"Refinements": 4}, "Output": {"Write fields": "false"}})
    checkpoint = run(case, tmp_path, FIRST_HALF).folder / "checkpoint.tertium"
    good = checkpoint.read_bytes()
    limit = len(good) // 2
    result = resume(case, tmp_path, status=1,
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert f"Cannot write {checkpoint}" in result.message
    assert checkpoint.read_bytes() == good
    assert list(resume(case, tmp_path).column("step")) == [1, 2, 3, 4]


@pytest.mark.parametrize("ranks", [1, 2])
def test_an_unwritable_folder_is_named_before_solving(tmp_path, ranks):
    (tmp_path / "out").write_text("a file")
    result = run(four_steps(), tmp_path, ranks=ranks, status=1)
    assert str(tmp_path / "out") in result.message and "Step" not in result.stdout
    assert (tmp_path / "out").read_text() == "a file"


def newer(data):
    body = data[:19] + (99).to_bytes(4, "little") + data[23:-4]
    return body + zlib.crc32(body).to_bytes(4, "little")


@pytest.mark.parametrize("damage, settings, cause", [
    (lambda data: data[:len(data) // 2], [], "damaged"), (lambda data: b"", [], "damaged"),
    (lambda data: data[:-99] + bytes([data[-99] ^ 1]) + data[-98:], [], "checksum"),
    (newer, [], "format version 99"), (bytes, ["Mesh/Extent=1.01"], "another mesh"),
    (bytes, ["Mesh/Degree=2"], "another mesh")])
def test_refused_checkpoints(tmp_path, damage, settings, cause):
    first = run(four_steps(), tmp_path, FIRST_HALF)
    checkpoint = first.folder / "checkpoint.tertium"
    checkpoint.write_bytes(damage(checkpoint.read_bytes()))
    before = {file: file.read_bytes() for file in first.folder.glob("*.*")}
    result = resume(four_steps(), tmp_path, settings=settings, ranks=2, status=2)
    assert str(checkpoint) in result.message and cause in result.message
    assert before == {file: file.read_bytes() for file in first.folder.glob("*.*")}


def test_other_files_are_left_alone(tmp_path):
    (tmp_path / "out").mkdir()
    names = ["notes.txt", "solution-00009.pvtu", "checkpoint.old", "parameters.prm"]
    for name in names:
        (tmp_path / "out" / name).write_text(f"# my {name}")
    run(four_steps(), tmp_path)
    for name, kept in zip(names, names[:-1] + ["parameters.prm.kept-1"]):
        assert (tmp_path / "out" / kept).read_text() == f"# my {name}"


def test_saved_parameters_rerun_from_any_folder(tmp_path):
    (tmp_path / "in #1").mkdir()
    case = on_cube(four_steps(), tmp_path / "in #1" / "cube.inp")
    case = changed(case, {"Mesh": {"File": "cube.inp"}, "Third medium air": {"Stiffness": None}})
    first = run(case, tmp_path / "in #1", ["Solid rubber/Shear modulus=10.123456789012"])
    shutil.copy(first.folder / "parameters.prm", tmp_path / "moved.prm")
    assert run(tmp_path / "moved.prm", tmp_path / "again", cwd="/").rows == first.rows
