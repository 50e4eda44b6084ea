#!/usr/bin/python3
"""Solves tests/cases/friction/pad.prm with CalculiX, and prints the forces on the pad's top.

Usage: calculix_friction.py FOLDER [CELLS]
"""
import sys
from pathlib import Path

from calculix import CASES, deck_on, printed, solve

PATH = [(0, 0, -0.002), (0.001, 0, -0.002), (0.002, 0, -0.002), (0.002, 0.001, -0.002)]


def main(folder, cells="6"):
    bodies = "pad", "plate"
    deck = deck_on(CASES / "friction" / "pad.geo", folder, "hexahedron",
                   dict.fromkeys(bodies, "C3D8"), cells=cells)
    deck.add_plane("floor", 2, -0.4)
    deck.add_plane("top", 2, 0.25)
    for body in bodies:
        deck.add_body(body, ["*ELASTIC", "1000,0.3"], deck.nodes_at(2, 0))
    deck.add_contact(bodies, 2e6, "*FRICTION", "0.3,2e5")
    for moves in PATH:
        deck.add_step("floor,1,3", *(f"top,{i},{i},{move}" for i, move in enumerate(moves, 1)),
                      longest_increment=0.1)
    solve(deck, folder)
    for step, force in printed(folder).items():
        print(f"step {step}:", *force)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
