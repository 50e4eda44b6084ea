"""No error on one rank may hang a job, or pass for a result."""
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

sys.path.insert(0, str(Path(__file__).parents[1] / "application"))
from support import Result, changed, command, pressed_block, run, text_of  # noqa: E402
from test_friction import rubbed  # noqa: E402

LIBRARY = Path(os.environ["TERTIUM_BUILD_DIR"]) / "tests" / "libfailing_allocation.so"
CASES = {
    "drawn": changed(pressed_block(cells=3), {"Solver": {"Linear solver": "amg"}}),
    "between": changed(rubbed("Between"), {"Loading": {"End time": 2, "Steps": 2,
                                                       "Time tolerance": 0}})}


def run_with_fault(folder, case, options=(), **settings):
    folder.mkdir(exist_ok=True)
    (folder / "case.prm").write_text(text_of(case))
    launcher, *rest = command(folder / "case.prm", folder / "out", ranks=2, options=options)
    exported = [word for name, value in {"LD_PRELOAD": LIBRARY, **settings}.items()
                for word in ("-x", f"{name}={value}")]
    done = subprocess.run([launcher, *exported, *rest], timeout=90, capture_output=True, text=True)
    return Result(done.returncode, done.stdout, done.stderr, folder / "out")


@pytest.mark.parametrize("name, rank, faults", [
    ("drawn", 1, 5), ("between", 0, 5),
    *(pytest.param(name, rank, 40, marks=pytest.mark.long) for name in CASES for rank in (0, 1))])
def test_an_allocation_fails_at_any_stage(tmp_path, name, rank, faults):
    def counted(case, options=()):
        result = run_with_fault(tmp_path / "whole", case, options, FAULT_RANK=rank,
                                FAULT_COUNT_FILE=tmp_path / "count")
        return result, int((tmp_path / "count").read_text())
    _, first = counted(CASES[name], ["--version"])
    whole, last = counted(CASES[name])
    assert whole.status == 0
    n_failed = 0
    for at in np.linspace(first, last, faults + 2, dtype=int)[1:-1]:
        result = run_with_fault(tmp_path / str(at), CASES[name], FAULT_RANK=rank, FAULT_AT=at)
        n_failed += result.status != 0
        if result.status == 0:
            assert result["top.force_y"] == approx(whole["top.force_y"], rel=1e-4), at
    assert n_failed > faults / 2


@pytest.mark.parametrize("probe", [1, 2, 3])
def test_an_allocation_fails_amid_an_exchange_of_deal_ii(tmp_path, probe):
    result = run_with_fault(tmp_path, CASES["between"], FAULT_RANK=1, FAULT_AT_PROBE=probe)
    assert result.status != 0 and not (result.folder / "results.csv").exists()


def test_a_load_fails_on_one_rank_in_the_output(tmp_path):
    case = changed(pressed_block(), {"Third medium air": {"Cavity pressure": "1e-9 * t / sqrt(x)",
                                                          "Quadrature": "gauss"}})
    assert "'Cavity pressure'" in run(case, tmp_path, ranks=2, status=2).message


def test_one_rank_cannot_write_its_fields(tmp_path):
    (tmp_path / "out" / "solution-00001.1.vtu" / "in the way").mkdir(parents=True)
    assert "solution-00001.1.vtu" in run(pressed_block(), tmp_path, ranks=2, status=1).message
