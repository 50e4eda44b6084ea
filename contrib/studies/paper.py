"""Reruns the paper's examples, layer study and element study, and prints them beside its own."""
import argparse
from pathlib import Path

from runs import CASES, EXAMPLES, Run, plates_mesh, print_header, print_row, solve

# the example, its changes, and the paper's steps and iterations
PAPER_EXAMPLES: dict[str, tuple[str, list[str], str]] = {
    "block": ("block", [], "–"),
    "two_blocks": ("two_blocks", [], "15, 93"),
    "two_blocks_triangles": ("two_blocks_triangles", [], "–"),
    "discs": ("discs", [], "103, 556"),
    "wavy": ("wavy", [], "–"),
    "plates": ("plates", [], "28, 164"),
    "plates_fine": ("plates", ["Mesh/Refinements=1"], "36, 231"),
}


def centre_gap(run: Run) -> str:
    return f"{0.5 + run['upper_centre.u_z'] - run['lower_centre.u_z']:.2e}"


def examples(output: Path) -> None:
    print_header("Example", "Free unknowns", "Top force", "Least gap", "Steps, iterations",
                 "The paper's")
    for name, (example, settings, paper) in PAPER_EXAMPLES.items():
        run = solve(EXAMPLES / f"{example}.prm", output / name, [*settings, "Loading/Steps=1"])
        force = run["top.force_z" if "plates" in name else "top.force_y"]
        print_row(name, run.unknowns, f"{force:.4g}", f"{run['air.min_gap']:.2e}",
                  f"{run.substeps}, {run.iterations}", paper)


def layer_study(output: Path) -> None:
    print_header("Layers", "Gap at the centre", "The paper's", "Steps, iterations", "The paper's")
    for layers, gap, cost in [(1, "6.3e-03", "29, 189"), (2, "6.4e-03", "47, 278"),
                              (4, "6.5e-03", "63, 398")]:
        run = solve(CASES / "plates_8.prm", output / f"layers_{layers}", plates_mesh(8, layers))
        print_row(layers, centre_gap(run), gap, f"{run.substeps}, {run.iterations}", cost)


def element_study(output: Path, large: bool) -> None:
    print_header("Element", "Cells per edge", "Free unknowns", "Top force", "Gap at the centre",
                 "Steps, iterations", "The paper's")
    elements: dict[str, tuple[list[str], int, list[str]]] = {
        "H1": ([], 8, ["25, 191", "26, 203", "27, 197"]),
        "H2": (["Mesh/Degree=2"], 4, ["44, 261", "49, 247", "42, 214"]),
        "H2 serendipity": (["Mesh/Degree=2", "Mesh/Serendipity=true"], 4, ["–"] * 3),
    }
    for name, (settings, coarsest, costs) in elements.items():
        for level, cost in enumerate(costs if large else costs[:2]):
            cells = coarsest << level
            run = solve(CASES / "plates_8.prm", output / f"{name}_{cells}".replace(" ", "_"),
                        [*settings, *plates_mesh(cells)], ranks=2 if level == 2 else 0)
            print_row(name, cells, run.unknowns, f"{run['top.force_z']:.4g}", centre_gap(run),
                      f"{run.substeps}, {run.iterations}", cost)


def main() -> None:
    parser = argparse.ArgumentParser(prog="contrib/paper", description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("output/paper"))
    parser.add_argument("--large", action="store_true", help="add the 147,000-unknown meshes")
    options = parser.parse_args()
    examples(options.output)
    layer_study(options.output)
    element_study(options.output, options.large)


if __name__ == "__main__":
    main()
