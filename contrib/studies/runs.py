"""Runs Tertium for the studies and reads its summary."""
import csv
import os
import re
import subprocess
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TERTIUM_BUILD_DIR", ROOT / "build"))
CASES = ROOT / "tests" / "cases"
EXAMPLES = ROOT / "prm"


@dataclass
class Run:
    text: str
    seconds: float
    rows: list[dict[str, float]]

    def __getitem__(self, column: str) -> float:
        return self.rows[-1][column]

    def number(self, pattern: str) -> float:
        return number_in(self.text, pattern)

    @property
    def unknowns(self) -> int:
        return int(self.number(r"(\d+) free unknowns"))

    @property
    def substeps(self) -> int:
        return int(self.number(r"(\d+) substeps"))

    @property
    def iterations(self) -> int:
        return int(self["iterations"])

    @property
    def krylov_per_iteration(self) -> float:
        return self.number(r"(\d+) Krylov iterations") / self.iterations


@dataclass
class PeerRun:
    seconds: float
    iterations: int
    force: list[float]  # on the nodes called top, at the end


def number_in(text: str, pattern: str) -> float:
    match = re.search(pattern, text)
    if match is None:
        raise SystemExit(f"The output has no match for {pattern}:\n{text}")
    return float(match[1])


def timed(command: Sequence[str | Path], ranks: int = 0, folder: Path | None = None,
          threads: int = 1) -> tuple[str, float]:
    """The output and the wall time, start-up included. With ranks, it runs under mpirun."""
    launcher = ["mpirun", "--oversubscribe", "-n", str(ranks)] if ranks else []
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads), "OMPI_ALLOW_RUN_AS_ROOT": "1",
                   "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    start = time.perf_counter()
    done = subprocess.run([*launcher, *command], cwd=folder, env=environment, text=True,
                          capture_output=True)
    if done.returncode != 0:
        raise SystemExit(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr}")
    return done.stdout, time.perf_counter() - start


def solve(case: Path, output: Path, settings: Iterable[str] = (), ranks: int = 0) -> Run:
    assignments = [word for setting in settings for word in ("--set", setting)]
    text, seconds = timed([BUILD / "tertium", case, "--output", output, "--verbose", *assignments],
                          ranks)
    (output / "terminal.txt").write_text(text, encoding="utf-8")
    with open(output / "results.csv", newline="", encoding="utf-8") as file:
        rows = [{name: float(value) for name, value in row.items()}
                for row in csv.DictReader(file)]
    return Run(text, seconds, rows)


def plates_mesh(cells: int, medium_layers: int = 1) -> list[str]:
    return [f"Mesh/Cells={cells}, {cells}", f"Mesh/Layers=block: 2: {cells // 2}, "
            f"gap: 0.5: {medium_layers}, plate: 1: {cells // 2}"]


def print_header(*names: str) -> None:
    print()
    print_row(*names)
    print("|---" * len(names) + "|")


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
