#!/usr/bin/python3
"""Solves a sliding case of cases/between/expected.csv with CalculiX, and prints the tool's force.

Usage: calculix_sliding.py ironing|snap_fit|cap_3d FOLDER [PENALTY]

The cells, the soft part's law and the numbers of the steps are those of the case. The stiff tool's
cells are quadratic here, since Tertium takes its facets for a smooth surface. The penalty is given
in Young's moduli of the soft part per unit length.
"""
import sys
from pathlib import Path

import numpy as np

from calculix import CASES, ROOT, deck_on, printed, solve


def add_neo_hookean_body(deck, name, young, poisson, touching):
    """CalculiX has no law with K/2 (ln J)², so two layers of the same cells add up to it.

    With chains that never lock, Arruda and Boyce's law has our shear term, and a volumetric one of
    ((J² - 1) / 2 - ln J) / D. A polynomial in (J - 1)² mends that up to the fourth order.
    """
    bulk, shear = young / (3 - 6 * poisson), young / (2 + 2 * poisson)
    deck.add_body(name, ["*HYPERELASTIC,ARRUDA-BOYCE", f"{shear:.9g},1e4,{2 / (3 * bulk):.9g}"],
                  touching)
    deck.add_cells("overlay", name, first_number=len(deck.cells) + 1)
    deck.add_material("overlay", ["*HYPERELASTIC,REDUCED POLYNOMIAL,N=2",
                                  f"0,0,{-1 / bulk:.9g},{12 / bulk:.9g}"])


def add_path(deck, held, path, longest_increment):
    """CalculiX shows a false drag while the tool moves, so the tool rests at each place."""
    for moves in path.values():
        supports = held, *(f"top,{i},{i},{move:.9g}" for i, move in enumerate(moves, 1))
        deck.add_step(*supports, longest_increment=longest_increment)
        deck.add_step(*supports, longest_increment=0.125)


def ironing(folder, penalty):
    deck = deck_on(CASES / "between" / "ironing.geo", folder, "triangle6",
                   {"slab": "CPE3", "die": "CPE6"})
    deck.add_plane("floor", 1, -2)
    deck.add_plane("top", 1, 1.1)
    add_neo_hookean_body(deck, "slab", 1, 0.3, deck.nodes_at(1, 0))
    deck.add_body("die", ["*ELASTIC", "1000,0.3"],
                  deck.nodes_where(lambda x, y, _: np.hypot(x - 2.5, y - 1.1) > 0.9999))
    deck.add_contact(("slab", "die"), penalty)
    path = {step: (step / 4 - 1, -0.4) for step in range(4, 25, 5)}
    add_path(deck, "floor,1,2", path, 0.05)
    return deck, path


def snap_fit(folder, penalty):
    """It ends before the hook snaps back."""
    deck = deck_on(ROOT / "prm" / "snap_fit.geo", folder, "triangle6",
                   {"hook": "CPE3", "catch": "CPE6"})
    deck.add_plane("root", 0, 0)
    deck.add_plane("top", 1, 3.5)
    add_neo_hookean_body(deck, "hook", 2800, 0.35, deck.nodes_where(lambda x, y, _: y > 1.1))
    deck.add_body("catch", ["*ELASTIC", "210000,0.3"],
                  deck.nodes_where(lambda x, y, _: np.hypot(x - 21.5, y - 3.5) > 1.9999))
    deck.add_contact(("hook", "catch"), 2800 * penalty)
    path = {step: (-0.5 * step, 0) for step in range(7, 10)}
    add_path(deck, "root,1,2", path, 0.05)
    return deck, path


def cap_3d(folder, penalty):
    deck = deck_on(CASES / "between" / "cap_3d.geo", folder, "tetra10",
                   {"slab": "C3D4", "cap": "C3D10"})
    deck.add_plane("floor", 2, -0.8)
    deck.add_plane("top", 2, 0.5)
    add_neo_hookean_body(deck, "slab", 1, 0.3, deck.nodes_at(2, 0))
    deck.add_body("cap", ["*ELASTIC", "1000,0.3"],
                  deck.nodes_where(lambda x, y, z: np.hypot(np.hypot(x, y), z - 1.55) > 1.4999))
    deck.add_contact(("slab", "cap"), penalty)
    path = {step: (0.25 * (step - 1), 0, -0.2) for step in range(1, 5)}
    add_path(deck, "floor,1,3", path, 0.25)
    return deck, path


def main(case, folder, penalty=1000):
    make = {"ironing": ironing, "snap_fit": snap_fit, "cap_3d": cap_3d}[case]
    deck, path = make(Path(folder), float(penalty))
    solve(deck, Path(folder))
    after_rests = list(printed(Path(folder)).values())[1::2]
    for step, force in zip(path, after_rests, strict=True):
        print(f"step {step}:", *force)


if __name__ == "__main__":
    main(*sys.argv[1:])
