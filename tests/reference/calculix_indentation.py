#!/usr/bin/python3
"""Solves tests/cases/solids/indentation.prm with CalculiX, and prints its forces and its dent.

Usage: calculix_indentation.py FOLDER [CELL_SIZE]
"""
import sys
from pathlib import Path

import numpy as np

from calculix import CASES, deck_on, printed, solve

SECTORS = 180  # CalculiX reports the forces on two degrees of the circle.


def dent_node(deck):
    """The one next to a radius of 0.3. CalculiX's cell on the axis warps under the ball."""
    on_top = deck.nodes_where(lambda r, y, _: y == 0)
    return on_top[[np.argmin(abs(deck.points[on_top, 0] - 0.3))]]


def main(folder, size="0.16"):
    deck = deck_on(CASES / "solids" / "ball_on_block.geo", folder, "quad9",
                   {"block": "CAX8R", "ball": "CAX8R"}, size=size)
    heights = deck.points[deck.used, 1]
    for plane in ("axis", 0, 0), ("floor", 1, heights.min()), ("top", 1, heights.max()):
        deck.add_plane(*plane)
    deck.add_nodes("dent", dent_node(deck))
    deck.add_body("block", ["*ELASTIC", "210000,0.3", "*PLASTIC", "400,0", "600,0.05", "900,0.5"],
                  deck.nodes_where(lambda r, y, _: (abs(y) < 1e-5) & (r < 3)))
    deck.add_body("ball", ["*ELASTIC", "600000,0.22"],
                  deck.nodes_where(lambda r, y, _: (abs(np.hypot(r, y - 5) - 5) < 1e-5) & (r < 3)))
    deck.add_contact(("block", "ball"), 3e7)
    for depth in 0.1, 0.2, 0:
        deck.add_step("axis,1,1", "floor,2,2", f"top,2,2,{-depth}", first_increment=0.02,
                      longest_increment=0.05, prints=["*NODE PRINT,NSET=dent", "U"])
    solve(deck, folder)
    dents = printed(folder, "displacements")
    for step, force in printed(folder).items():
        print(f"step {step}: force {SECTORS * force[1]:.6g}, u {dents[step][1]:.6g}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
