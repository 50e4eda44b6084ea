"""Builds an input deck for CalculiX from the cells of a Gmsh file."""
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import meshio
import numpy as np

# By meshio's name of a cell, the vertices of CalculiX's faces S1, S2, ...
FACES = {"triangle6": "01 12 20", "quad9": "01 12 23 30", "tetra10": "012 013 123 023",
         "hexahedron": "0123 4567 0154 1265 2376 3047"}
N_NODES = {"CPE3": 3, "CPE6": 6, "CAX8R": 8, "C3D4": 4, "C3D8": 8, "C3D10": 10}


class Deck:
    def __init__(self, file: Path, shape: str, elements: Mapping[str, str]) -> None:
        """`elements` gives each body's type of element, which takes the first nodes of a cell."""
        mesh = meshio.read(file, "gmsh")
        self.points, self.cells, self.elements = mesh.points, mesh.cells_dict[shape], elements
        self.regions = {name: cells[shape].astype(int)
                        for name, cells in mesh.cell_sets_dict.items() if shape in cells}
        self.faces = [list(map(int, face)) for face in FACES[shape].split()]
        self.used = np.unique(np.concatenate([self.nodes_of(name).ravel() for name in elements]))
        self.lines = ["*NODE", *(",".join([str(n + 1), *(f"{c:.12f}" for c in self.points[n])])
                                 for n in self.used)]
        for name in elements:
            self.add_cells(name, name, first_number=1)

    def nodes_of(self, body: str) -> Any:
        return self.cells[self.regions[body], :N_NODES[self.elements[body]]]

    def add_cells(self, name: str, body: str, first_number: int) -> None:
        self.lines += [f"*ELEMENT,TYPE={self.elements[body]},ELSET={name}",
                       *(",".join(map(str, [c + first_number, *nodes + 1]))
                         for c, nodes in zip(self.regions[body], self.nodes_of(body)))]

    def nodes_where(self, is_chosen: Any) -> Any:
        """`is_chosen` is a function of the arrays x, y and z."""
        return self.used[is_chosen(*self.points[self.used].T)]

    def nodes_at(self, axis: int, place: float) -> Any:
        return self.used[abs(self.points[self.used, axis] - place) < 1e-6]

    def add_nodes(self, name: str, nodes: Any) -> None:
        self.lines += [f"*NSET,NSET={name}", *map(str, nodes + 1)]

    def add_plane(self, name: str, axis: int, place: float) -> None:
        self.add_nodes(name, self.nodes_at(axis, place))

    def add_material(self, name: str, material: Iterable[str]) -> None:
        self.lines += [f"*MATERIAL,NAME={name}", *material,
                       f"*SOLID SECTION,ELSET={name},MATERIAL={name}"]

    def add_body(self, name: str, material: Iterable[str], touching: Iterable[int]) -> None:
        """Its contact surface has the outer faces whose vertices are all among `touching`."""
        faces = {f"{c + 1},S{number}": frozenset(self.cells[c, face]) for c in self.regions[name]
                 for number, face in enumerate(self.faces, 1)}
        uses, nodes = Counter(faces.values()), set(touching)
        self.add_material(name, material)
        self.lines += [f"*SURFACE,NAME=s_{name}",
                       *(line for line, face in faces.items() if uses[face] == 1 and face <= nodes)]

    def add_contact(self, bodies: tuple[str, str], penalty: float, *friction: str) -> None:
        self.lines += ["*SURFACE INTERACTION,NAME=touch",
                       "*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR", str(penalty), *friction,
                       "*CONTACT PAIR,INTERACTION=touch,TYPE=SURFACE TO SURFACE",
                       "s_{},s_{}".format(*bodies)]

    def add_step(self, *supports: str, longest_increment: float = 1,
                 first_increment: float | None = None, prints: Iterable[str] = ()) -> None:
        """It prints the force on the nodes called top, and cuts its increments back as it needs."""
        self.lines += ["*STEP,NLGEOM,INC=1000", "*STATIC",
                       f"{first_increment or longest_increment},1,1e-5,{longest_increment}",
                       "*BOUNDARY", *supports, "*NODE PRINT,NSET=top,TOTALS=ONLY", "RF", *prints,
                       "*END STEP"]

    def text(self) -> str:
        return "\n".join(self.lines) + "\n"
