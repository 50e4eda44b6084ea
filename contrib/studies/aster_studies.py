"""code_aster studies for tests/cases/speed: the same solid cells, in its fastest settings."""
import re
import shutil
from pathlib import Path
from typing import Any

import numpy as np

from calculix_decks import YIELD_CURVE
from peer_deck import Deck
from runs import BUILD, PeerRun, timed

ENVIRONMENT = BUILD / "code_aster"

# By meshio's name of a cell: code_aster's names of it and of its faces, and the nodes of those.
SHAPES = {"tetra10": ("TETRA10", "TRIA6", "012456 013487 123598 023697"),
          "hexahedron": ("HEXA8", "QUAD4", "0123 4567 0154 1265 2376 3047")}

STEEL = "ELAS=_F(E=210000., NU=0.3)"
MUMPS = "SOLVEUR=_F(METHODE='MUMPS', RENUM='METIS', POSTTRAITEMENTS='SANS', RESI_RELA=-1)"


class Study:
    def __init__(self, deck: Deck, shape: str) -> None:
        """The deck only supplies the mesh."""
        self.deck, self.n_elements = deck, 0
        self.cell_type, self.face_type, faces = SHAPES[shape]
        self.faces = [list(map(int, face)) for face in faces.split()]
        self.mesh = ["COOR_3D", *(f"N{node} " + " ".join(f"{x:.12e}" for x in deck.points[node])
                                  for node in deck.used), "FINSF"]
        self.surfaces: list[str] = []
        self.commands = ""

    def add_elements(self, group: str, kind: str, elements: Any) -> None:
        names = [f"M{self.n_elements + k}" for k in range(len(elements))]
        self.n_elements += len(names)
        self.mesh += [kind, *(" ".join([name, *(f"N{node}" for node in nodes)])
                              for name, nodes in zip(names, elements)), "FINSF",
                      "GROUP_MA", group, *names, "FINSF"]

    def add_body(self, name: str) -> None:
        self.add_elements(name, self.cell_type, self.deck.nodes_of(name))

    def add_surface(self, name: str, body: str, nodes: Any) -> None:
        """The outer faces of the body that have only such nodes."""
        faces = self.deck.nodes_of(body)[:, self.faces].reshape(-1, len(self.faces[0]))
        _, first, uses = np.unique(np.sort(faces), axis=0, return_index=True, return_counts=True)
        outer = faces[first[uses == 1]]
        self.add_elements(name, self.face_type, outer[np.isin(outer, nodes).all(axis=1)])
        self.surfaces.append(name)

    def add_nodes(self, name: str, nodes: Any) -> None:
        self.mesh += ["GROUP_NO", name, *(f"N{node}" for node in nodes), "FINSF"]

    def add_plane(self, name: str, axis: int, place: float) -> None:
        self.add_nodes(name, self.deck.nodes_at(axis, place))

    def solve_with(self, commands: str, end: float) -> None:
        """The commands make `states` of `mesh` and `model`. It prints the force on `top`."""
        self.commands = f"""DEBUT()
mesh = LIRE_MAILLAGE(FORMAT='ASTER', UNITE=20)
mesh = MODI_MAILLAGE(reuse=mesh, MAILLAGE=mesh, ORIE_PEAU=_F(GROUP_MA_PEAU={self.surfaces}))
model = AFFE_MODELE(MAILLAGE=mesh, AFFE=_F(TOUT='OUI', PHENOMENE='MECANIQUE', MODELISATION='3D'))
def statics(**options):
    return STAT_NON_LINE(MODELE=model, CONVERGENCE=_F(ITER_GLOB_MAXI=200), {MUMPS}, **options)
def times(*values):
    return _F(LIST_INST=DEFI_LIST_REEL(VALE=values))
def by_time(*pairs):
    return DEFI_FONCTION(NOM_PARA='INST', VALE=pairs)
{commands}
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


def ball_on_block(drawn_mesh: Path, materials: str, options: str) -> Study:
    """The pairing is kept, and the contact forces come from projected conjugate gradients."""
    deck = Deck(drawn_mesh, "tetra10", {"block": "C3D10", "ball": "C3D10"})
    study = Study(deck, "tetra10")
    for body in deck.elements:
        study.add_body(body)
        study.add_surface("s_" + body, body, deck.cells[deck.regions["gap"]])
    for plane in ("side", 0, 0.0), ("front", 1, 0.0), ("bottom", 2, -10.0), ("top", 2, 10.02):
        study.add_plane(*plane)
    study.solve_with(f"""
materials = AFFE_MATERIAU(MAILLAGE=mesh, AFFE=({materials}))
held = AFFE_CHAR_CINE(MODELE=model, MECA_IMPO=(
    _F(GROUP_NO='side', DX=0.), _F(GROUP_NO='front', DY=0.), _F(GROUP_NO='bottom', DZ=0.),
    _F(GROUP_NO='top', DZ=-0.044)))
contact = DEFI_CONTACT(MODELE=model, FORMULATION='DISCRETE', REAC_GEOM='SANS', RESI_ABSO=1e-6,
                       ZONE=_F(GROUP_MA_MAIT='s_block', GROUP_MA_ESCL='s_ball', ALGO_CONT='GCP'))
states = statics(CHAM_MATER=materials, EXCIT=_F(CHARGE=held, FONC_MULT=by_time(0., 0., 1., 1.)),
                 CONTACT=contact, {options})""", 1)
    return study


def ball_study(drawn_mesh: Path) -> Study:
    """The first tangent serves for all iterations."""
    return ball_on_block(drawn_mesh, f"_F(TOUT='OUI', MATER=DEFI_MATERIAU({STEEL}))", """
        COMPORTEMENT=_F(RELATION='ELAS', DEFORMATION='GREEN_LAGRANGE'), NEWTON=_F(REAC_ITER=0),
        INCREMENT=times(0., 1.)""")


def plastic_ball_study(drawn_mesh: Path) -> Study:
    """One increment, with a new tangent in each iteration."""
    curve = [number for strain, stress in YIELD_CURVE
             for number in (strain + stress / 210000, float(stress))]
    return ball_on_block(drawn_mesh, f"""
        _F(GROUP_MA='ball', MATER=DEFI_MATERIAU({STEEL})),
        _F(GROUP_MA='block', MATER=DEFI_MATERIAU({STEEL}, TRACTION=_F(SIGM=DEFI_FONCTION(
            NOM_PARA='EPSI', VALE={curve}, PROL_DROITE='LINEAIRE'))))""", """
        COMPORTEMENT=(_F(GROUP_MA='ball', RELATION='ELAS', DEFORMATION='GREEN_LAGRANGE'),
                      _F(GROUP_MA='block', RELATION='VMIS_ISOT_TRAC', DEFORMATION='GDEF_LOG')),
        NEWTON=_F(REAC_ITER=1), INCREMENT=times(0., 1.)""")


def pad_study(mesh: Path) -> Study:
    """With small strains. Its penalty method does not converge as soon."""
    deck = Deck(mesh, "hexahedron", {"plate": "C3D8", "pad": "C3D8"})
    study = Study(deck, "hexahedron")
    for body in deck.elements:
        study.add_body(body)
        study.add_surface("s_" + body, body, deck.nodes_at(2, 0))
    study.add_plane("floor", 2, -0.4)
    study.add_plane("top", 2, 0.25)
    study.solve_with("""
materials = AFFE_MATERIAU(MAILLAGE=mesh,
                          AFFE=_F(TOUT='OUI', MATER=DEFI_MATERIAU(ELAS=_F(E=1000., NU=0.3))))
def top_moved(x, z):
    return AFFE_CHAR_CINE(MODELE=model, MECA_IMPO=(_F(GROUP_NO='floor', DX=0., DY=0., DZ=0.),
                                                   _F(GROUP_NO='top', DX=x, DY=0., DZ=z)))
loads = (_F(CHARGE=top_moved(0., -0.002), FONC_MULT=by_time(0., 0., 1., 1., 2., 1.)),
         _F(CHARGE=top_moved(0.002, 0.), FONC_MULT=by_time(0., 0., 1., 0., 2., 1.)))
contact = DEFI_CONTACT(MODELE=model, FORMULATION='CONTINUE', FROTTEMENT='COULOMB',
                       ALGO_RESO_GEOM='POINT_FIXE', REAC_GEOM='SANS',
                       ZONE=_F(GROUP_MA_MAIT='s_plate', GROUP_MA_ESCL='s_pad', COULOMB=0.3,
                               CONTACT_INIT='OUI'))
states = statics(CHAM_MATER=materials, EXCIT=loads, CONTACT=contact, INCREMENT=times(0., 1., 2.),
                 COMPORTEMENT=_F(RELATION='ELAS'), NEWTON=_F(REAC_ITER=1))""", 2)
    return study


def flange_study(mesh: Path) -> Study:
    """That of prm/flange.prm. The bolt is pulled at its end, and then held there."""
    deck = Deck(mesh, "tetra10", dict.fromkeys(["flange", "gasket", "bolt"], "C3D10"))
    study = Study(deck, "tetra10")
    for body in deck.elements:
        study.add_body(body)
    end = np.intersect1d(deck.nodes_at(2, 0), deck.nodes_of("bolt"))
    study.add_nodes("top", end)
    study.add_nodes("seat", np.setdiff1d(deck.nodes_at(2, 0), end))
    nut = np.intersect1d(deck.nodes_of("bolt"), deck.nodes_where(
        lambda x, y, z: (abs(z - 25) < 1e-6) & (np.hypot(x - 95, y) > 11)))
    study.add_nodes("nut", nut)
    study.add_nodes("front", np.setdiff1d(deck.nodes_at(1, 0), nut))
    study.add_nodes("back", deck.nodes_where(lambda x, y, z: y > x * np.tan(np.pi / 8) - 1e-6))
    weather = deck.nodes_where(lambda x, y, z: (np.hypot(x, y) > 117.4) | (z > 40.9) & (x > 75))
    for name, body, nodes in [
            ("s_flange", "flange", deck.nodes_at(2, 1)),
            ("s_gasket", "gasket", deck.nodes_at(2, 1)),
            ("s_pipe", "flange", deck.nodes_at(2, 130)),
            ("s_bore", "flange", deck.nodes_where(lambda x, y, z: np.hypot(x, y) < 52.01)),
            ("s_rim", "flange", weather), ("s_head", "bolt", weather)]:
        study.add_surface(name, body, nodes)
    study.solve_with(f"""
def material(modulus, expansion, conductivity):
    return DEFI_MATERIAU(ELAS=_F(E=modulus, NU=0.3, ALPHA=expansion), THER=_F(LAMBDA=conductivity))
parts = (_F(GROUP_MA=('flange', 'bolt'), MATER=material(210000., 12e-6, 45.)),
         _F(GROUP_MA='gasket', MATER=material(8000., 20e-6, 5.)))
bond = _F(GROUP_MA_MAIT='flange', GROUP_NO_ESCL='nut')
thermal = AFFE_MODELE(MAILLAGE=mesh, AFFE=_F(TOUT='OUI', PHENOMENE='THERMIQUE', MODELISATION='3D'))
heating = AFFE_CHAR_THER(MODELE=thermal,
                         LIAISON_MAIL=(bond, _F(GROUP_MA_MAIT='flange', GROUP_MA_ESCL='s_gasket')),
                         ECHANGE=_F(GROUP_MA=('s_rim', 's_head'), COEF_H=0.2, TEMP_EXT=20.))
given = AFFE_CHAR_CINE(MODELE=thermal, THER_IMPO=_F(GROUP_MA='s_bore', TEMP=250.))
heat = THER_LINEAIRE(MODELE=thermal, CHAM_MATER=AFFE_MATERIAU(MAILLAGE=mesh, AFFE=parts),
                     EXCIT=(_F(CHARGE=heating), _F(CHARGE=given)), TYPE_CALCUL='STAT',
                     INCREMENT=times(0.), {MUMPS})
hot = CREA_CHAMP(OPERATION='EXTR', TYPE_CHAM='NOEU_TEMP_R', RESULTAT=heat, NOM_CHAM='TEMP',
                 INST=0.)
cold = CREA_CHAMP(OPERATION='AFFE', TYPE_CHAM='NOEU_TEMP_R', MAILLAGE=mesh,
                  AFFE=_F(TOUT='OUI', NOM_CMP='TEMP', VALE=20.))
history = CREA_RESU(OPERATION='AFFE', TYPE_RESU='EVOL_THER', AFFE=(
    _F(NOM_CHAM='TEMP', CHAM_GD=cold, INST=(0., 1., 2.)),
    _F(NOM_CHAM='TEMP', CHAM_GD=hot, INST=3.)))
materials = AFFE_MATERIAU(MAILLAGE=mesh, AFFE=parts,
                          AFFE_VARC=_F(TOUT='OUI', NOM_VARC='TEMP', EVOL=history, VALE_REF=20.))
held = [_F(CHARGE=AFFE_CHAR_CINE(MODELE=model, MECA_IMPO=(_F(GROUP_NO='seat', DZ=0.),
                                                          _F(GROUP_NO='front', DY=0.)))),
        _F(CHARGE=AFFE_CHAR_MECA(MODELE=model, LIAISON_MAIL=bond, LIAISON_OBLIQUE=_F(
            GROUP_NO='back', ANGL_NAUT=(22.5, 0., 0.), DY=0.)))]
pull = AFFE_CHAR_MECA(MODELE=model, LIAISON_UNIF=_F(GROUP_NO='top', DDL='DZ'),
                      FORCE_NODALE=_F(GROUP_NO='top', FZ={-25000 / len(end)}))
lock = AFFE_CHAR_MECA(MODELE=model, DDL_IMPO=_F(GROUP_NO='top', DZ=0.))
fluid = AFFE_CHAR_MECA(MODELE=model, PRES_REP=(_F(GROUP_MA='s_bore', PRES=10.),
                       _F(GROUP_MA='s_pipe', PRES={-10 * 52**2 / (57**2 - 52**2)})))
contact = DEFI_CONTACT(MODELE=model, FORMULATION='CONTINUE', ALGO_RESO_GEOM='POINT_FIXE',
                       REAC_GEOM='SANS', ZONE=_F(GROUP_MA_MAIT='s_flange', GROUP_MA_ESCL='s_gasket',
                                                 CONTACT_INIT='OUI'))
common = dict(CHAM_MATER=materials, CONTACT=contact, COMPORTEMENT=_F(RELATION='ELAS'))
tight = statics(EXCIT=[*held, _F(CHARGE=pull)], INCREMENT=times(0., 1.), **common)
states = statics(EXCIT=[*held, _F(CHARGE=lock, TYPE_CHARGE='DIDI'), _F(CHARGE=fluid)],
                 ETAT_INIT=_F(EVOL_NOLI=tight), INCREMENT=times(1., 2., 3.), **common)""", 3)
    return study
