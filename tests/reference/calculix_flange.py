#!/usr/bin/python3
"""Solves prm/flange.prm with CalculiX, and prints the forces in the bolt and on the gasket.

The bolt is not cut there. Its end in the plane of symmetry is pulled as one, and then held.
Usage: calculix_flange.py FOLDER [SIZE]
"""
import math
import sys
from pathlib import Path

import numpy as np

from calculix import ROOT, deck_on, printed, solve

SECTOR, PRELOAD, PRESSURE = math.pi / 8, 25000, 10


def material(young, expansion, conductivity):
    return ["*ELASTIC", f"{young},0.3", "*EXPANSION,ZERO=20", str(expansion),
            "*CONDUCTIVITY", str(conductivity)]


def faces_where(deck, body, is_chosen):
    """The cell and the number of each outer face whose vertices are all chosen."""
    nodes = set(deck.nodes_where(is_chosen))
    return [(c + 1, number) for c in deck.regions[body]
            for number, face in enumerate(deck.faces, 1) if set(deck.cells[c, face]) <= nodes]


def add_supports(deck):
    """Returns the node that leads the bolt's end."""
    foot = np.intersect1d(deck.nodes_at(2, 0), deck.nodes_of("bolt"))
    deck.add_nodes("foot", foot)
    deck.add_nodes("seat", np.intersect1d(deck.nodes_at(2, 0), deck.nodes_of("gasket")))
    deck.add_plane("mirror", 1, 0)
    deck.add_nodes("bore", deck.nodes_where(lambda x, y, z: np.hypot(x, y) < 52.01))
    deck.add_nodes("every", deck.used)
    deck.lines.append("*EQUATION")
    for node in deck.nodes_where(lambda x, y, z: y > x * math.tan(SECTOR) - 1e-6):
        deck.lines += ["2", f"{node + 1},2,1,{node + 1},1,{-math.tan(SECTOR):.12f}"]
    for node in foot[1:]:
        deck.lines += ["2", f"{node + 1},3,1,{foot[0] + 1},3,-1"]
    deck.lines += ["*BOUNDARY", "seat,3,3", "mirror,2,2",
                   "*INITIAL CONDITIONS,TYPE=TEMPERATURE", "every,20"]
    return foot[0] + 1


def add_steps(deck, leader):
    def step(procedure, *lines):
        deck.lines += ["*STEP,NLGEOM,INC=200", procedure, "0.5,1,1e-4,1", *lines,
                       "*NODE PRINT,NSET=seat,TOTALS=ONLY", "RF",
                       "*NODE PRINT,NSET=foot,TOTALS=ONLY", "RF", "*END STEP"]
    bore = faces_where(deck, "flange", lambda x, y, z: np.hypot(x, y) < 52.01)
    end = faces_where(deck, "flange", lambda x, y, z: z > 129.99)
    windy = (faces_where(deck, "flange", lambda x, y, z: np.hypot(x, y) > 117.4)
             + faces_where(deck, "bolt", lambda x, y, z: z > 40.9))
    step("*STATIC", "*CLOAD", f"{leader},3,{-PRELOAD}")
    step("*STATIC", "*BOUNDARY,FIXED", f"{leader},3,3", "*CLOAD,OP=NEW", "*DLOAD",
         *(f"{cell},P{face},{PRESSURE}" for cell, face in bore),
         *(f"{cell},P{face},{-PRESSURE * 52**2 / (57**2 - 52**2):.6f}" for cell, face in end))
    step("*COUPLED TEMPERATURE-DISPLACEMENT,STEADY STATE", "*BOUNDARY", "bore,11,11,250", "*FILM",
         *(f"{cell},F{face},20,0.2" for cell, face in windy))


def main(folder, size="7"):
    deck = deck_on(ROOT / "prm" / "flange.geo", folder, "tetra10",
                   dict.fromkeys(("flange", "gasket", "bolt"), "C3D10"), size=size)
    steel = material(210000, 12e-6, 45)
    deck.add_body("flange", steel, deck.nodes_at(2, 1))
    deck.add_body("gasket", material(8000, 20e-6, 5), deck.nodes_at(2, 1))
    deck.add_body("bolt", steel, deck.nodes_at(2, 25))
    deck.lines += ["*SURFACE,NAME=back", *(f"{cell},S{face}" for cell, face in faces_where(
        deck, "flange", lambda x, y, z: abs(z - 25) < 1e-6)), "*TIE,NAME=nut", "s_bolt,back"]
    deck.add_contact(("gasket", "flange"), 1e6, "*GAP CONDUCTANCE", "1000,,20")
    add_steps(deck, add_supports(deck))
    solve(deck, folder)
    for name in ("FOOT", "SEAT"):
        for step, force in printed(folder, f"total force.*set {name}").items():
            print(f"step {step}, {name.lower()}: {abs(force[2]):.1f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
