#!/usr/bin/python3
"""Solves tests/cases/solids/indentation.prm with CalculiX, and prints its forces and its dent.

Usage: calculix_indentation.py FOLDER [CELL_SIZE]
"""
import re
import subprocess
import sys
from pathlib import Path

import meshio
import numpy as np

GEOMETRY = Path(__file__).resolve().parents[1] / "cases" / "solids" / "ball_on_block.geo"
SECTORS = 180  # CalculiX reports the forces on two degrees of the circle.
MATERIALS = """*MATERIAL,NAME=block
*ELASTIC
210000,0.3
*PLASTIC
400,0
600,0.05
900,0.5
*MATERIAL,NAME=ball
*ELASTIC
600000,0.22
*SOLID SECTION,ELSET=block,MATERIAL=block
*SOLID SECTION,ELSET=ball,MATERIAL=ball
*SURFACE INTERACTION,NAME=hard
*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR
3e7
*CONTACT PAIR,INTERACTION=hard,TYPE=SURFACE TO SURFACE
s_block,s_ball"""


def dent_node(x, used):
    """The one next to a radius of 0.3. CalculiX's cell on the axis warps under the ball."""
    on_top = used[x[used, 1] == 0]
    return on_top[np.argmin(abs(x[on_top, 0] - 0.3))]


def deck_of(mesh):
    x, cells = mesh.points, mesh.cells_dict["quad9"][:, :8]
    used = np.unique(cells)
    lines = ["*NODE", *(f"{n + 1},{x[n, 0]:.12g},{x[n, 1]:.12g}" for n in used)]
    heights = {"block": lambda p: p[:, 1], "ball": lambda p: np.hypot(p[:, 0], p[:, 1] - 5) - 5}
    for name, height in heights.items():
        members = mesh.cell_sets_dict[name]["quad9"].astype(int)
        lines += [f"*ELEMENT,TYPE=CAX8R,ELSET={name}",
                  *(",".join(map(str, [c + 1, *cells[c] + 1])) for c in members),
                  f"*SURFACE,NAME=s_{name}"]
        for c in members:
            for side in range(4):
                ends = x[cells[c, [side, (side + 1) % 4]]]
                if np.all(abs(height(ends)) < 1e-5) and ends[:, 0].max() < 3:
                    lines.append(f"{c + 1},S{side + 1}")
    r, y = x[used, 0], x[used, 1]
    for name, chosen in (("axis", r == 0), ("floor", y == y.min()), ("top", y > y.max() - 1e-9),
                         ("dent", used == dent_node(x, used))):
        lines += [f"*NSET,NSET={name}", *map(str, used[chosen] + 1)]
    lines.append(MATERIALS)
    for depth in (0.1, 0.2, 0):
        lines += ["*STEP,NLGEOM,INC=1000", "*STATIC", "0.02,1,1e-6,0.05", "*BOUNDARY", "axis,1,1",
                  "floor,2,2", f"top,2,2,{-depth}", "*NODE PRINT,NSET=top,TOTALS=ONLY", "RF",
                  "*NODE PRINT,NSET=dent", "U", "*END STEP"]
    return "\n".join(lines) + "\n"


def main():
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    size = sys.argv[2] if len(sys.argv) > 2 else "0.16"
    subprocess.run(["gmsh", "-2", "-setnumber", "size", size, GEOMETRY, "-o", folder / "ball.msh"],
                   check=True, capture_output=True)
    (folder / "peer.inp").write_text(deck_of(meshio.read(folder / "ball.msh")))
    subprocess.run(["ccx", "peer"], cwd=folder, check=True, capture_output=True)
    for kind, time, values in re.findall(r"(total force|displacements).*time +(\S+)\s+(.*)",
                                         (folder / "peer.dat").read_text()):
        if float(time) % 1 == 0:
            along_y = float(values.split()[-2])
            print(f"step {float(time):.0f}:",
                  f"force {SECTORS * along_y:.6g}" if kind == "total force" else f"u {along_y:.6g}")


if __name__ == "__main__":
    main()
