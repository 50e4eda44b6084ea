"""CalculiX decks for the benchmark: the same solid cells, with face-to-face contact."""
import re
from pathlib import Path

import numpy as np

from peer_deck import Deck
from runs import PeerRun, timed

YIELD_CURVE = [(0, 800), (0.05, 1200), (0.5, 1800)]  # by the plastic strain


def run_calculix(deck: str, folder: Path) -> PeerRun:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "peer.inp").write_text(deck)
    text, seconds = timed(["ccx", "peer"], folder=folder, threads=2)
    if "Job finished" not in text:
        raise SystemExit(f"CalculiX did not finish:\n{text[-2000:]}")
    forces = re.findall(r"total force.*\s+(.*)", (folder / "peer.dat").read_text())
    return PeerRun(seconds, len(re.findall(r"^ iteration", text, re.MULTILINE)),
                   [float(word) for word in forces[-1].split()])


def ball_deck(drawn_mesh: Path, is_plastic: bool) -> str:
    deck = Deck(drawn_mesh, "tetra10", {"block": "C3D10", "ball": "C3D10"})
    touching = set(deck.cells[deck.regions["gap"]].ravel())
    steel = ["*ELASTIC", "210000,0.3"]
    for plane in ("side", 0, 0.0), ("front", 1, 0.0), ("bottom", 2, -10.0), ("top", 2, 10.02):
        deck.add_plane(*plane)
    plastic = ["*PLASTIC", *(f"{stress},{strain}" for strain, stress in YIELD_CURVE)]
    deck.add_body("block", steel + (plastic if is_plastic else []), touching)
    deck.add_body("ball", steel, touching)
    deck.add_contact(("ball", "block"), 1e8)
    # With plasticity it goes round in circles in longer increments.
    deck.add_step("side,1,1", "front,2,2", "bottom,3,3", "top,3,3,-0.044",
                  longest_increment=0.1 if is_plastic else 1)
    return deck.text()


def pad_deck(mesh: Path) -> str:
    deck = Deck(mesh, "hexahedron", {"plate": "C3D8", "pad": "C3D8"})
    deck.add_plane("floor", 2, -0.4)
    deck.add_plane("top", 2, 0.25)
    for body in "plate", "pad":
        deck.add_body(body, ["*ELASTIC", "1000,0.3"], deck.nodes_at(2, 0))
    deck.add_contact(("pad", "plate"), 2e6, "*FRICTION", "0.3,2e5")
    for drag in 0, 0.002:
        deck.add_step("floor,1,3", f"top,1,1,{drag}", "top,2,2", "top,3,3,-0.002")
    return deck.text()


def drop_deck(mesh: Path, penalty: float = 400, longest_increment: float = 1e-5) -> str:
    """For prm/drop.prm. It prints the floor's force, and the displacement of the ring's top."""
    deck = Deck(mesh, "tetra10", {"ring": "C3D10", "floor": "C3D10"})
    ring, floor = (np.unique(deck.nodes_of(name)) for name in ("ring", "floor"))
    heights = deck.points[:, 2]
    deck.add_nodes("falling", ring)
    deck.add_nodes("top", floor)
    deck.add_nodes("crown", ring[[np.argmax(heights[ring])]])
    young, poisson = 20, 0.4
    law = ["*HYPERELASTIC,NEO HOOKE", f"{young / (4 + 4 * poisson)},{(6 - 12 * poisson) / young}"]
    deck.add_body("ring", [*law, "*DENSITY", "1.2e-9"], ring[heights[ring] < -8])
    deck.add_body("floor", ["*ELASTIC", "210000,0.3", "*DENSITY", "7.8e-9"],
                  deck.nodes_at(2, heights[floor].max()))
    deck.add_contact(("ring", "floor"), penalty)
    deck.lines += ["*INITIAL CONDITIONS,TYPE=VELOCITY", f"falling,3,{-np.sqrt(2 * 9810 * 1000)}",
                   "*BOUNDARY", "top,1,3", "*STEP,NLGEOM,INC=100000", "*DYNAMIC",
                   f"{longest_increment},0.004,1e-10,{longest_increment}",
                   "*DLOAD", "ring,GRAV,9810,0,0,-1", "*NODE PRINT,NSET=top,TOTALS=ONLY", "RF",
                   "*NODE PRINT,NSET=crown", "U", "*END STEP"]
    return deck.text()
