"""Measures Tertium's speed as ratios within one run, beside its peers. Use an idle machine."""
import argparse
import re
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from aster_studies import (Study, ball_study, flange_study, pad_study, plastic_ball_study,
                           run_aster)
from calculix_decks import ball_deck, drop_deck, pad_deck, run_calculix
from runs import (BUILD, CASES, EXAMPLES, PeerRun, Run, number_in, plates_mesh, print_header,
                  print_row, solve, timed)

SPEED = CASES / "speed"
DISC_SIZES = (0.0394, 0.039, 0.04)


def iteration_counts(output: Path) -> None:
    counts = {case.stem: solve(case, output / case.stem).iterations
              for case in sorted((CASES / "everyday").glob("*.prm"))}
    print_row("Newton iterations over tests/cases/everyday", sum(counts.values()))
    for case in [CASES / "between" / "ironing.prm",
                 *(CASES / f"{name}.prm"
                   for name in ("block", "two_blocks", "plates_8", "plates_8_four_layers"))]:
        print_row(f"Newton iterations, {case.stem}", solve(case, output / case.stem).iterations)
    discs = [solve(EXAMPLES / "discs.prm", output / f"discs_{size}",
                   [f"Mesh/Geometry parameters=size={size}"]) for size in DISC_SIZES]
    print_row("Newton iterations, discs on three meshes",
              ", ".join(str(run.iterations) for run in discs))


def mesh_file(geometry: Path, file: Path, **numbers: float) -> Path:
    """Both codes start from a mesh, so that neither is timed for making it."""
    file.parent.mkdir(parents=True, exist_ok=True)
    options = [word for name, value in numbers.items() for word in ("-setnumber", name, str(value))]
    timed(["gmsh", "-3", *options, geometry, "-o", file])
    return file


def on_mesh(file: Path) -> list[str]:
    return [f"Mesh/File={file.resolve()}", "Mesh/Geometry parameters="]


def compare(output: Path, deck: str | Study, cases: dict[Path, Sequence[str]],
            axis: int | None, force_of: Callable[[Run], float] | None = None) -> None:
    """Ours run before and after the peer, so that a drift in the machine's speed cancels. CalculiX
    takes a text and two cores, and code_aster a study and one."""
    name, ranks = ("CalculiX", 2) if isinstance(deck, str) else ("code_aster", 0)

    def solve_ours() -> list[Run]:
        return [solve(case, output / case.stem, settings, ranks)
                for case, settings in cases.items()]

    def force_text(run: Run, peer: PeerRun) -> str:
        if axis is None:
            return ""
        force = force_of(run) if force_of else run["top.force_" + "xyz"[axis]]
        return f"; the force differs by {force / peer.force[axis] - 1:.1%}"

    earlier = solve_ours()
    folder = output / f"{name}_{next(iter(cases)).stem}"
    peer = run_calculix(deck, folder) if isinstance(deck, str) else run_aster(deck, folder)
    for case, before, after in zip(cases, earlier, solve_ours()):
        ours = (before.seconds + after.seconds) / 2
        print_row(f"{case.stem} against {name}, {after.unknowns} unknowns",
                  f"{peer.seconds / ours:.1f}× ({ours:.1f} s and {after.iterations} iterations, "
                  f"{peer.seconds:.1f} s and {peer.iterations}{force_text(after, peer)})")


def plates_against_calculix(output: Path) -> None:
    deck, _ = timed([sys.executable, Path(__file__).with_name("calculix_plates.py"), "16"])
    compare(output, deck, {CASES / "plates_16.prm": []}, None)


def ball_mesh(output: Path, drawn: int, scale: float) -> Path:
    return mesh_file(SPEED / "ball_tets.geo", output / f"ball_{drawn}_by_{scale}.msh", drawn=drawn,
                     size=0.07 * scale, far_size=2.5 * scale)


def ball_meshes(output: Path, scale: float = 1) -> list[Path]:
    return [ball_mesh(output, drawn, scale) for drawn in (1, 0)]


def pad_mesh(output: Path) -> Path:
    return mesh_file(CASES / "friction" / "pad.geo", output / "pad.msh", cells=20)


def ball_against_aster(output: Path) -> None:
    for scale in 1.8, 1, 0.7:
        drawn, bare = ball_meshes(output, scale)
        compare(output, ball_study(drawn), {SPEED / "ball_between.prm": on_mesh(bare)}, 2)


def others_against_aster(output: Path) -> None:
    drawn, bare = ball_meshes(output)
    compare(output, plastic_ball_study(drawn), {SPEED / "ball_plastic.prm": on_mesh(bare)}, 2)
    pad = pad_mesh(output)
    compare(output, pad_study(pad), {SPEED / "pad_drag.prm": on_mesh(pad)}, 0)
    flange = mesh_file(EXAMPLES / "flange.geo", output / "flange.msh")
    compare(output, flange_study(flange), {EXAMPLES / "flange.prm": on_mesh(flange)}, 2,
            lambda run: -run["m20.force"])


def ball_against_calculix(output: Path) -> None:
    drawn, bare = ball_meshes(output)
    compare(output, ball_deck(drawn, False),
            {SPEED / "ball_tets.prm": on_mesh(drawn), SPEED / "ball_between.prm": on_mesh(bare)}, 2)


def plastic_against_calculix(output: Path) -> None:
    drawn, bare = ball_meshes(output)
    compare(output, ball_deck(drawn, True), {SPEED / "ball_plastic.prm": on_mesh(bare)}, 2)


def friction_against_calculix(output: Path) -> None:
    mesh = pad_mesh(output)
    compare(output, pad_deck(mesh), {SPEED / "pad_drag.prm": on_mesh(mesh)}, 0)


def drop_against_calculix(output: Path) -> None:
    mesh = mesh_file(EXAMPLES / "drop.geo", output / "drop.msh")
    compare(output, drop_deck(mesh), {EXAMPLES / "drop.prm": on_mesh(mesh)}, None)


def two_ranks(output: Path) -> None:
    """Two runs on one rank each, side by side, show what the cores can give together."""
    drawn, bare = ball_meshes(output)
    cases: dict[Path, list[str]] = {CASES / "plates_32.prm": [],
                                    SPEED / "ball_tets.prm": on_mesh(drawn),
                                    SPEED / "ball_between.prm": on_mesh(bare)}
    for case, settings in cases.items():
        before, serial = (solve(case, output / case.stem, settings, ranks) for ranks in (2, 0))
        with ThreadPoolExecutor() as pool:
            twins = [pool.submit(solve, case, output / name, settings) for name in ("one", "other")]
        allowed = sum(serial.seconds / twin.result().seconds for twin in twins)
        after = solve(case, output / case.stem, settings, 2)
        parallel = (before.seconds + after.seconds) / 2
        print_row(f"2 ranks against 1, {case.stem}",
                  f"{serial.seconds / parallel:.2f}× ({parallel:.1f} s and {after.iterations} "
                  f"iterations, {serial.seconds:.1f} s and {serial.iterations}); "
                  f"two runs at once {allowed:.2f}×")


def kernels(output: Path) -> None:
    case = CASES / "plates_32.prm"
    run = solve(case, output / case.stem, ranks=2)
    text, _ = timed([BUILD / "tertium_kernels", case], ranks=2)
    factorization = number_in(text, r"factorization (\S+)")
    print_row("plates_32 against one Amesos_Mumps factorization per iteration",
              f"{factorization * run.iterations / run.seconds:.1f}× ({factorization:.1f} s each)")
    products = number_in(text, r"assembly (\S+)") / number_in(text, r"product (\S+)")
    print_row("One H1 assembly, in Epetra's products with its matrix", f"{products:.1f}")


def describe_scale(run: Run) -> str:
    coarsest = max(map(int, re.findall(r"(\d+) unknowns on the coarsest", run.text)))
    megabytes = run.number(r"one rank: (\d+) MB")
    return (f"{run.iterations} Newton iterations of {run.krylov_per_iteration:.1f} Krylov ones, "
            f"{coarsest} coarsest unknowns, {megabytes:.0f} MB on a rank")


def finer_ball(output: Path, scale: float) -> list[str]:
    return on_mesh(ball_mesh(output, 0, scale))


def many_ranks(output: Path, case: Path, settings: Sequence[str], tiny: Sequence[str]) -> None:
    """With the `tiny` settings, the case takes little more memory than the program itself."""
    for ranks in 2, 8, 32:
        empty, run = (solve(case, output / f"{case.stem}_on_{ranks}", own, ranks)
                      for own in (tiny, settings))
        pattern = r"but the first: (\d+) MB"
        search = sum(map(float, re.findall(r"^Meshing +\d+ +(\S+)", run.text, re.MULTILINE)))
        print_row(f"{case.stem} with {run.unknowns} unknowns on {ranks} ranks",
                  f"{describe_scale(run)}; {run.number(pattern) - empty.number(pattern):.0f} MB "
                  f"more than a tiny case on one that does not read; {search / run.seconds:.0%} "
                  f"of {run.seconds:.0f} s for meshing; force {run['top.force_z']:.7g}")


def plates_on_many_ranks(output: Path) -> None:
    many_ranks(output, CASES / "plates_32.prm", plates_mesh(48), plates_mesh(8))


def ball_on_many_ranks(output: Path) -> None:
    many_ranks(output, SPEED / "ball_between.prm", finer_ball(output, 0.31), finer_ball(output, 8))


def print_growth(name: str, small: Run, large: Run) -> None:
    def growth(measure: Callable[[Run], float]) -> float:
        return measure(large) / large.unknowns / (measure(small) / small.unknowns)

    def megabytes(run: Run) -> float:
        return run.number(r"all ranks: (\d+) MB")

    print_row(f"{name} with {large.unknowns} unknowns on 2 ranks",
              f"{describe_scale(large)}, {megabytes(large):.0f} MB on all, {large.seconds:.0f} s")
    print_row(f"Time and memory per unknown of that, against {small.unknowns} unknowns",
              f"{growth(lambda run: run.seconds):.2f}× and {growth(megabytes):.2f}× "
              f"({small.iterations} iterations in {small.seconds:.1f} s)")


def large_plates(output: Path) -> None:
    small, large = (solve(CASES / "plates_32.prm", output / f"plates_{n}", plates_mesh(n), 2)
                    for n in (32, 64))
    print_growth("Plates", small, large)


def ball_growth(output: Path, *scales: float) -> None:
    small, large = (solve(SPEED / "ball_between.prm", output / f"ball_by_{scale}",
                          finer_ball(output, scale), 2) for scale in scales)
    print_growth("ball_between", small, large)


def large_ball(output: Path) -> None:
    ball_growth(output, 1, 0.39)


def huge_ball(output: Path) -> None:
    ball_growth(output, 0.453, 0.193)


PARTS = {"iterations": iteration_counts, "plates": plates_against_calculix,
         "ball": ball_against_calculix, "friction": friction_against_calculix,
         "plastic": plastic_against_calculix, "drop": drop_against_calculix,
         "two-ranks": two_ranks, "kernels": kernels}
LARGE_PARTS = {"plates-ranks": plates_on_many_ranks, "ball-ranks": ball_on_many_ranks,
               "large-plates": large_plates, "large-ball": large_ball}
OPTIONAL_PARTS = {"aster": ball_against_aster, "aster-others": others_against_aster,
                  "huge-ball": huge_ball}


def main() -> None:
    parts = PARTS | LARGE_PARTS
    parser = argparse.ArgumentParser(prog="contrib/benchmark", description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("output/benchmark"))
    parser.add_argument("--skip-large", action="store_true",
                        help="leave out " + ", ".join(LARGE_PARTS))
    parser.add_argument("--only", nargs="+", choices=parts | OPTIONAL_PARTS,
                        help="measure just these; aster needs micromamba, and huge-ball 20 GB")
    options = parser.parse_args()
    print_header("Measure", "Result")
    for name in options.only or (PARTS if options.skip_large else parts):
        (parts | OPTIONAL_PARTS)[name](options.output)


if __name__ == "__main__":
    main()
