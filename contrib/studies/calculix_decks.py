"""CalculiX decks for tests/cases/speed: the same solid cells, with face-to-face contact."""
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from runs import timed

FACES = {"tetra10": [[0, 1, 2], [0, 1, 3], [1, 2, 3], [0, 2, 3]],
         "hexahedron": [[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6],
                        [3, 0, 4, 7]]}
YIELD_CURVE = ["*PLASTIC", "800,0", "1200,0.05", "1800,0.5"]


@dataclass
class PeerRun:
    seconds: float
    iterations: int
    force: list[float]  # on the nodes called top, at the end


def run_calculix(deck: str, folder: Path) -> PeerRun:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "peer.inp").write_text(deck)
    text, seconds = timed(["ccx", "peer"], folder=folder, threads=2)
    if "Job finished" not in text:
        raise SystemExit(f"CalculiX did not finish:\n{text[-2000:]}")
    forces = re.findall(r"total force.*\s+(.*)", (folder / "peer.dat").read_text())
    return PeerRun(seconds, len(re.findall(r"^ iteration", text, re.MULTILINE)),
                   [float(word) for word in forces[-1].split()])


class Deck:
    def __init__(self, file: Path, shape: str, element: str, bodies: Iterable[str]) -> None:
        mesh = meshio.read(file, "gmsh")
        self.points, self.cells = mesh.points, mesh.cells_dict[shape]
        self.regions = {name: cells[shape].astype(int)
                        for name, cells in mesh.cell_sets_dict.items() if shape in cells}
        self.faces = FACES[shape]
        self.used = np.unique(np.concatenate([self.cells[self.regions[name]] for name in bodies]))
        self.lines = ["*NODE", *(",".join([str(n + 1), *(f"{c:.12f}" for c in self.points[n])])
                                 for n in self.used)]
        for name in bodies:
            self.lines += [f"*ELEMENT,TYPE={element},ELSET={name}",
                           *(",".join(map(str, [c + 1, *self.cells[c] + 1]))
                             for c in self.regions[name])]

    def nodes_at(self, axis: int, place: float) -> Any:
        return self.used[abs(self.points[self.used, axis] - place) < 1e-6]

    def add_plane(self, name: str, axis: int, place: float) -> None:
        self.lines += [f"*NSET,NSET={name}", *map(str, self.nodes_at(axis, place) + 1)]

    def add_body(self, name: str, material: Iterable[str], touching: set[int]) -> None:
        self.lines += [f"*MATERIAL,NAME={name}", *material,
                       f"*SOLID SECTION,ELSET={name},MATERIAL={name}", f"*SURFACE,NAME=s_{name}",
                       *(f"{c + 1},S{number}" for c in self.regions[name]
                         for number, face in enumerate(self.faces, 1)
                         if touching.issuperset(self.cells[c, face]))]

    def add_contact(self, bodies: tuple[str, str], penalty: float, *friction: str) -> None:
        self.lines += ["*SURFACE INTERACTION,NAME=touch",
                       "*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR", str(penalty), *friction,
                       "*CONTACT PAIR,INTERACTION=touch,TYPE=SURFACE TO SURFACE",
                       "s_{},s_{}".format(*bodies)]

    def add_step(self, *supports: str, longest_increment: float = 1) -> None:
        """It starts with the longest increment, and cuts back as it needs."""
        self.lines += ["*STEP,NLGEOM,INC=1000", "*STATIC",
                       f"{longest_increment},1,1e-5,{longest_increment}", "*BOUNDARY", *supports,
                       "*NODE PRINT,NSET=top,TOTALS=ONLY", "RF", "*END STEP"]

    def text(self) -> str:
        return "\n".join(self.lines) + "\n"


def ball_deck(drawn_mesh: Path, is_plastic: bool) -> str:
    deck = Deck(drawn_mesh, "tetra10", "C3D10", ("block", "ball"))
    touching = set(deck.cells[deck.regions["gap"]].ravel())
    steel = ["*ELASTIC", "210000,0.3"]
    for plane in ("side", 0, 0.0), ("front", 1, 0.0), ("bottom", 2, -10.0), ("top", 2, 10.02):
        deck.add_plane(*plane)
    deck.add_body("block", steel + (YIELD_CURVE if is_plastic else []), touching)
    deck.add_body("ball", steel, touching)
    deck.add_contact(("ball", "block"), 1e8)
    # With plasticity it goes round in circles in longer increments.
    deck.add_step("side,1,1", "front,2,2", "bottom,3,3", "top,3,3,-0.044",
                  longest_increment=0.1 if is_plastic else 1)
    return deck.text()


def pad_deck(mesh: Path) -> str:
    deck = Deck(mesh, "hexahedron", "C3D8", ("plate", "pad"))
    deck.add_plane("floor", 2, -0.4)
    deck.add_plane("top", 2, 0.25)
    for body in "plate", "pad":
        deck.add_body(body, ["*ELASTIC", "1000,0.3"], set(deck.nodes_at(2, 0)))
    deck.add_contact(("pad", "plate"), 2e6, "*FRICTION", "0.3,2e5")
    for drag in 0, 0.002:
        deck.add_step("floor,1,3", f"top,1,1,{drag}", "top,2,2", "top,3,3,-0.002")
    return deck.text()
