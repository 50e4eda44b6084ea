"""Gmsh's process leaves MPI alone, and does not outlive the run."""
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from support import command, text_of


def wait_for(condition):
    for _ in range(3000):
        if found := condition():
            return found
        time.sleep(0.02)
    raise TimeoutError


def status_of(process, field):
    try:
        lines = Path(f"/proc/{process}/status").read_text().splitlines()
    except (FileNotFoundError, ProcessLookupError):
        return None
    return next(line.split()[1] for line in lines if line.startswith(field))


def start_meshing(folder, script, ranks=1):
    """The script's shell writes the number of Gmsh's process to `gmsh`, and then runs `script`."""
    (folder / "temporary").mkdir()
    (folder / "part.geo").write_text(f'SystemCall "echo $PPID >> gmsh; {script}";\n'
                                     'SetFactory("OpenCASCADE");\nRectangle(1) = {0, 0, 0, 1, 1};\n'
                                     'Physical Surface("part") = {1};\n')
    (folder / "case.prm").write_text(text_of({
        "Dimension": 2, "Mesh": {"File": "part.geo"},
        "Solid steel": {"Regions": "part", "Youngs modulus": 1, "Poisson ratio": 0},
        "Boundary floor": {"Faces": "y_min", "Displacement x": 0, "Displacement y": 0}}))
    return subprocess.Popen(command("case.prm", "out", ranks=ranks, options=["--validate"]),
                            cwd=folder, env={**os.environ, "TMPDIR": str(folder / "temporary")})


def test_one_rank_runs_gmsh_in_a_copy_that_has_not_started_mpi(tmp_path):
    assert start_meshing(tmp_path, "cat /proc/$PPID/maps > maps", ranks=2).wait(200) == 0
    assert len((tmp_path / "gmsh").read_text().split()) == 1
    # Ranks on one machine talk through shared memory, which a copy of one would have mapped.
    maps = (tmp_path / "maps").read_text()
    assert "libgmsh" in maps and " rw-s " not in maps


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_no_process_and_no_folder(tmp_path, number):
    process = start_meshing(tmp_path, "echo $$ > shell; exec sleep 100")
    shell = wait_for(lambda: (tmp_path / "shell").exists() and (tmp_path / "shell").read_text())
    assert list((tmp_path / "temporary").glob("tertium-*"))
    process.send_signal(number)
    assert process.wait(60) == -number
    for started in ((tmp_path / "gmsh").read_text(), shell):
        wait_for(lambda: status_of(int(started), "State") in (None, "Z"))
    wait_for(lambda: not list((tmp_path / "temporary").glob("tertium-*")))
