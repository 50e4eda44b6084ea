"""Measures Tertium's speed as ratios within one run, beside CalculiX. Use an idle machine."""
import argparse
import sys
from pathlib import Path

from runs import (BUILD, CASES, EXAMPLES, Run, number_in, plates_mesh, print_header, print_row,
                  solve, timed)

AMG = "Solver/Linear solver=amg"


def iteration_counts(output: Path) -> None:
    for name, target in [("block", 25), ("plates_8", 25), ("two_blocks", 30),
                         ("plates_8_four_layers", 30), ("discs", 200)]:
        run = solve((EXAMPLES if name == "discs" else CASES) / f"{name}.prm", output / name)
        print_row(f"Newton iterations, {name}", run.iterations, f"≤ {target}")


def against_calculix(output: Path) -> None:
    folder = output / "calculix"
    folder.mkdir(parents=True, exist_ok=True)
    deck, _ = timed([sys.executable, Path(__file__).with_name("calculix_plates.py"), "16"])
    (folder / "plates.inp").write_text(deck)

    # Ours runs before and after, so that a drift in the machine's speed cancels.
    before = solve(CASES / "plates_16.prm", output / "plates_16", ranks=2)
    text, seconds = timed(["ccx", "plates"], folder=folder, threads=2)
    if "Job finished" not in text:
        raise SystemExit(f"CalculiX did not finish:\n{text[-2000:]}")
    after = solve(CASES / "plates_16.prm", output / "plates_16", ranks=2)
    ours = (before.seconds + after.seconds) / 2
    print_row("Newton iterations, plates_16",
              f"{after.iterations} (CalculiX {text.count(' iteration ')})", "≤ 30")
    print_row("plates_16 against CalculiX, both on 2 cores",
              f"{seconds / ours:.1f}× ({ours:.1f} s, {seconds:.1f} s)", "≥ 10×")


def medium_size(output: Path, small: Run) -> None:
    case = CASES / "plates_32.prm"
    run = solve(case, output / "plates_32", ranks=2)
    if "(amg)" not in run.text:
        raise SystemExit("plates_32 was expected to take the multigrid path by itself.")
    print_row("Newton iterations, plates_32", run.iterations, "≤ 30")
    growth = run.seconds / run.unknowns / (small.seconds / small.unknowns)
    print_row("Time per unknown from plates_16 to plates_32, AMG",
              f"{growth:.2f}× ({small.seconds:.1f} s, {run.seconds:.1f} s)", "≤ 1.5×")

    serial = solve(case, output / "plates_32_serial", ranks=1)
    print_row("2 ranks against 1, plates_32", f"{serial.seconds / run.seconds:.2f}×", "≥ 1.6×")

    text, _ = timed([BUILD / "tertium_kernels", case], ranks=2)
    factorization = number_in(text, r"factorization (\S+)")
    print_row("plates_32 against one Amesos_Mumps factorization per iteration",
              f"{factorization * run.iterations / run.seconds:.1f}× ({factorization:.1f} s each)",
              "≥ 10×")
    products = number_in(text, r"assembly (\S+)") / number_in(text, r"product (\S+)")
    print_row("One H1 assembly, in products with its matrix", f"{products:.1f}", "≤ 30")


def many_ranks(output: Path, small: Run) -> None:
    run = solve(CASES / "plates_16.prm", output / "eight_ranks", [AMG], ranks=8)
    difference = max(abs(run[column] / small[column] - 1)
                     for column in ("top.force_z", "top.heat_flow", "corner.u_z"))
    print_row("Krylov iterations per Newton step on 2 and 8 ranks, plates_16",
              f"{small.krylov_per_iteration:.1f}, {run.krylov_per_iteration:.1f}; results differ "
              f"by {difference:.0e}", "hold")


def large_size(output: Path, small: Run) -> None:
    run = solve(CASES / "plates_32.prm", output / "plates_64", plates_mesh(64), ranks=2)
    print_row(f"Krylov iterations per Newton step from {small.unknowns} to {run.unknowns} unknowns",
              f"{run.krylov_per_iteration / small.krylov_per_iteration:.2f}× "
              f"({small.krylov_per_iteration:.1f}, {run.krylov_per_iteration:.1f})", "≤ 2×")
    gigabytes = run.number(r"all ranks: (\d+) MB") / 1000
    print_row(f"Peak memory of that case over all ranks ({run.iterations} iterations, "
              f"{run.seconds:.0f} s)", f"{gigabytes:.1f} GB", "≤ 10 GB")


def main() -> None:
    parser = argparse.ArgumentParser(prog="contrib/benchmark", description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("output/benchmark"))
    parser.add_argument("--skip-large", action="store_true",
                        help="leave out the case with 1.1 million unknowns")
    options = parser.parse_args()
    print_header("Measure", "Result", "Target")
    iteration_counts(options.output)
    against_calculix(options.output)
    small = solve(CASES / "plates_16.prm", options.output / "plates_16_amg", [AMG], ranks=2)
    medium_size(options.output, small)
    many_ranks(options.output, small)
    if not options.skip_large:
        large_size(options.output, small)


if __name__ == "__main__":
    main()
