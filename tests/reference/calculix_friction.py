#!/usr/bin/python3
"""Solves tests/cases/friction/pad.prm with CalculiX, and prints the forces on the pad's top.

Usage: calculix_friction.py FOLDER [CELLS]
"""
import re
import subprocess
import sys
from pathlib import Path

import meshio
import numpy as np

GEOMETRY = Path(__file__).resolve().parents[1] / "cases" / "friction" / "pad.geo"
PATH = [(0, 0, -0.002), (0.001, 0, -0.002), (0.002, 0, -0.002), (0.002, 0.001, -0.002)]
FACES = [(0, 1, 2, 3), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
MODEL = """*MATERIAL,NAME=both
*ELASTIC
1000,0.3
*SOLID SECTION,ELSET=both,MATERIAL=both
*SURFACE INTERACTION,NAME=rough
*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR
2e6
*FRICTION
0.3,2e5
*CONTACT PAIR,INTERACTION=rough,TYPE=SURFACE TO SURFACE
pad,plate"""


def deck_of(mesh):
    x, cells = mesh.points, mesh.cells_dict["hexahedron"]
    lines = ["*NODE", *(f"{n + 1},{p[0]:.12f},{p[1]:.12f},{p[2]:.12f}" for n, p in enumerate(x)),
             "*ELEMENT,TYPE=C3D8,ELSET=both",
             *(",".join(map(str, [c + 1, *(cell + 1)])) for c, cell in enumerate(cells))]
    for name, side in ("pad", 1), ("plate", -1):
        lines.append(f"*SURFACE,NAME={name}")
        lines += [f"{c + 1},S{k + 1}" for c, cell in enumerate(cells) for k,
                  face in enumerate(FACES)
                  if side * x[cell, 2].mean() > 0 and abs(x[cell[list(face)], 2]).max() < 1e-9]
    for name, height in ("floor", -0.4), ("top", 0.25):
        lines += [f"*NSET,NSET={name}", *map(str, np.flatnonzero(abs(x[:, 2] - height) < 1e-9) + 1)]
    lines.append(MODEL)
    for moves in PATH:
        lines += ["*STEP,NLGEOM,INC=1000", "*STATIC", "0.1,1,1e-6,0.1", "*BOUNDARY", "floor,1,3",
                  *(f"top,{i + 1},{i + 1},{move}" for i, move in enumerate(moves)),
                  "*NODE PRINT,NSET=top,TOTALS=ONLY", "RF", "*END STEP"]
    return "\n".join(lines) + "\n"


def main():
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    cells = sys.argv[2] if len(sys.argv) > 2 else "6"
    subprocess.run(["gmsh", "-3", "-setnumber", "cells", cells, GEOMETRY, "-o", folder / "pad.msh"],
                   check=True, capture_output=True)
    (folder / "peer.inp").write_text(deck_of(meshio.read(folder / "pad.msh")))
    subprocess.run(["ccx", "peer"], cwd=folder, check=True, capture_output=True)
    for time, forces in re.findall(r"total force.*time +(\S+)\s+(.*)",
                                   (folder / "peer.dat").read_text()):
        if float(time) % 1 == 0:
            print(f"step {float(time):.0f}:", forces)


if __name__ == "__main__":
    main()
