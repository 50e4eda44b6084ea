"""Solves the cases that need no tuning, and holds the error estimate against the true error."""
import argparse
import csv
from pathlib import Path

from runs import CASES, Run, print_header, print_row, solve

TOLERANCES = [1e-1, 1e-2, 1e-3]
REFERENCE_TOLERANCE = 1e-4
LEAST_ERROR = 1e-3  # Below it, the reference's own error matters.
VANISHING_SHARE = 0.01  # Below this share of its peak, a value stands for zero.


def expected_rows(folder: str) -> dict[str, list[dict[str, str]]]:
    cases: dict[str, list[dict[str, str]]] = {}
    with open(CASES / folder / "expected.csv", newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            cases.setdefault(row["case"], []).append(row)
    return cases


def right_answers(folder: str, output: Path) -> None:
    print_header("Case", "Step", "Column", "Tertium", "Closed form", "Iterations")
    for name, rows in expected_rows(folder).items():
        run = solve(CASES / folder / f"{name}.prm", output / name)
        for row in rows:
            value = run.rows[int(row["step"]) - 1][row["column"]]
            print_row(name, row["step"], row["column"], f"{value:.5g}", row["value"],
                      run.iterations)


def true_errors(run: Run, reference: Run, kinds: list[str]) -> list[float]:
    """For each state, the largest error in the columns of these kinds.

    Each is held against the largest value of its kind in that state or, if that vanishes, in all.
    """
    def error(step: int, kind: str) -> float:
        columns = [name for name in run.rows[0] if kind in name]
        sizes = [max((abs(row[name]) for name in columns), default=0) for row in reference.rows]
        scale = sizes[step] if sizes[step] > VANISHING_SHARE * max(sizes) else max(sizes)
        return max((abs(run.rows[step][name] - reference.rows[step][name]) / scale
                    for name in columns), default=0)

    return [max(error(step, kind) for kind in kinds) for step in range(len(run.rows))]


def estimates(output: Path) -> None:
    print_header("Case", "Tolerance", "Largest true error", "Estimate there",
                 "Estimate over true error, all states", "Iterations")
    for name, rows in expected_rows("everyday").items():
        def at(tolerance: float) -> Run:
            return solve(CASES / "everyday" / f"{name}.prm", output / f"{name}_{tolerance:g}",
                         [f"Solver/Contact tolerance={tolerance}"])

        kinds = [kind for kind in (".force_", ".u_", ".max_pressure")
                 if any(kind in row["column"] for row in rows)]
        reference = at(REFERENCE_TOLERANCE)
        for tolerance in TOLERANCES:
            run = at(tolerance)
            errors = true_errors(run, reference, kinds)
            pairs = [(error, row["air.error"]) for error, row in zip(errors, run.rows)]
            ratios = [estimate / error for error, estimate in pairs if error > LEAST_ERROR]
            print_row(name, f"{tolerance:g}", *(f"{value:.1e}" for value in max(pairs)),
                      f"{min(ratios):.2f} to {max(ratios):.2f}" if ratios else "–", run.iterations)


def main() -> None:
    parser = argparse.ArgumentParser(prog="contrib/accuracy", description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("output/accuracy"))
    output = parser.parse_args().output
    right_answers("everyday", output)
    right_answers("untuned", output)
    estimates(output)


if __name__ == "__main__":
    main()
