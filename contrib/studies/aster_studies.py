"""code_aster studies for tests/cases/speed: the same solid cells, in its fastest settings."""
import re
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from peer_deck import Deck
from runs import BUILD, PeerRun, timed

ENVIRONMENT = BUILD / "code_aster"

# By meshio's name of a cell: code_aster's names of it and of its faces, and the nodes of those.
SHAPES = {"tetra10": ("TETRA10", "TRIA6", "012456 013487 123598 023697"),
          "hexahedron": ("HEXA8", "QUAD4", "0123 4567 0154 1265 2376 3047")}

STEEL = "ELAS=_F(E=210000., NU=0.3)"
MUMPS = "METHODE='MUMPS', RENUM='METIS', POSTTRAITEMENTS='SANS', RESI_RELA=-1"


class Study:
    def __init__(self, deck: Deck, shape: str) -> None:
        """The deck only supplies the mesh."""
        self.deck, self.n_elements = deck, 0
        self.cell_type, self.face_type, faces = SHAPES[shape]
        self.faces = [list(map(int, face)) for face in faces.split()]
        self.mesh = ["COOR_3D", *(f"N{node} " + " ".join(f"{x:.12e}" for x in deck.points[node])
                                  for node in deck.used), "FINSF"]
        self.commands = ""

    def add_elements(self, group: str, kind: str, elements: Any) -> None:
        names = [f"M{self.n_elements + k}" for k in range(len(elements))]
        self.n_elements += len(names)
        self.mesh += [kind, *(" ".join([name, *(f"N{node}" for node in nodes)])
                              for name, nodes in zip(names, elements)), "FINSF",
                      "GROUP_MA", group, *names, "FINSF"]

    def add_body(self, name: str, touching: Iterable[int]) -> None:
        """Its contact surface has the faces whose nodes are all among `touching`."""
        cells = self.deck.nodes_of(name)
        faces = cells[:, self.faces].reshape(-1, len(self.faces[0]))
        self.add_elements(name, self.cell_type, cells)
        self.add_elements("s_" + name, self.face_type,
                          faces[np.isin(faces, list(touching)).all(axis=1)])

    def add_plane(self, name: str, axis: int, place: float) -> None:
        self.mesh += ["GROUP_NO", name, *(f"N{node}" for node in self.deck.nodes_at(axis, place)),
                      "FINSF"]

    def solve_with(self, definitions: str, options: str, end: float) -> None:
        """The definitions make `materials`, `loads` and `contact` of `mesh` and `model`."""
        surfaces = ["s_" + name for name in self.deck.elements]
        self.commands = f"""DEBUT()
mesh = LIRE_MAILLAGE(FORMAT='ASTER', UNITE=20)
mesh = MODI_MAILLAGE(reuse=mesh, MAILLAGE=mesh, ORIE_PEAU=_F(GROUP_MA_PEAU={surfaces}))
model = AFFE_MODELE(MAILLAGE=mesh, AFFE=_F(TOUT='OUI', PHENOMENE='MECANIQUE', MODELISATION='3D'))
{definitions}
states = STAT_NON_LINE(MODELE=model, CHAM_MATER=materials, EXCIT=loads, CONTACT=contact,
                       CONVERGENCE=_F(ITER_GLOB_MAXI=200), SOLVEUR=_F({MUMPS}), {options})
states = CALC_CHAMP(reuse=states, RESULTAT=states, INST={end}, FORCE='REAC_NODA')
sums = POST_RELEVE_T(ACTION=_F(OPERATION='EXTRACTION', INTITULE='top', RESULTAT=states, INST={end},
                               NOM_CHAM='REAC_NODA', GROUP_NO='top', RESULTANTE=('DX', 'DY', 'DZ')))
print('FORCE', *(sums[name, 1] for name in ('DX', 'DY', 'DZ')))
FIN()
"""


def run_aster(study: Study, folder: Path) -> PeerRun:
    """On one core. It installs conda-forge's code_aster into the build folder if need be."""
    if not (ENVIRONMENT / "bin" / "run_aster").is_file():
        if not shutil.which("micromamba"):
            raise SystemExit("The comparison with code_aster needs micromamba to install it.")
        timed(["micromamba", "create", "--yes", "--prefix", ENVIRONMENT, "--override-channels",
               "--channel", "conda-forge", "code-aster"])
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "peer.mail").write_text("\n".join([*study.mesh, "FIN\n"]))
    (folder / "peer.comm").write_text(study.commands)
    (folder / "peer.export").write_text(
        "P actions make_etude\nP memory_limit 4000\nP time_limit 3600\nP ncpus 1\n"
        "F comm peer.comm D 1\nF mail peer.mail D 20\n")
    text, seconds = timed(["micromamba", "run", "--prefix", ENVIRONMENT.resolve(), "run_aster",
                           "peer.export"], folder=folder)
    force = re.findall(r"^FORCE (.*)", text, re.MULTILINE)[-1]
    return PeerRun(seconds, len(re.findall(r"^\| +\d+ +X? ?\|", text, re.MULTILINE)),
                   [float(word) for word in force.split()])


def ball_study(drawn_mesh: Path) -> Study:
    """Its fastest way keeps the first tangent and the first pairing, and solves for the contact
    forces by projected conjugate gradients."""
    deck = Deck(drawn_mesh, "tetra10", {"block": "C3D10", "ball": "C3D10"})
    study = Study(deck, "tetra10")
    for body in deck.elements:
        study.add_body(body, deck.cells[deck.regions["gap"]].ravel())
    for plane in ("side", 0, 0.0), ("front", 1, 0.0), ("bottom", 2, -10.0), ("top", 2, 10.02):
        study.add_plane(*plane)
    study.solve_with(f"""
materials = AFFE_MATERIAU(MAILLAGE=mesh, AFFE=_F(TOUT='OUI', MATER=DEFI_MATERIAU({STEEL})))
loads = _F(CHARGE=AFFE_CHAR_CINE(MODELE=model, MECA_IMPO=(
    _F(GROUP_NO='side', DX=0.), _F(GROUP_NO='front', DY=0.), _F(GROUP_NO='bottom', DZ=0.),
    _F(GROUP_NO='top', DZ=-0.044))))
contact = DEFI_CONTACT(MODELE=model, FORMULATION='DISCRETE', REAC_GEOM='SANS', RESI_ABSO=1e-6,
                       ZONE=_F(GROUP_MA_MAIT='s_block', GROUP_MA_ESCL='s_ball', ALGO_CONT='GCP'))
""", """COMPORTEMENT=_F(RELATION='ELAS', DEFORMATION='GREEN_LAGRANGE'), NEWTON=_F(REAC_ITER=0),
    INCREMENT=_F(LIST_INST=DEFI_LIST_REEL(VALE=(0., 1.)))""", 1)
    return study
