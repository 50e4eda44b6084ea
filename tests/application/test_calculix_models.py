"""Contact models from CalculiX's own test suite, with their meshes read as they are.

CalculiX solves each with a penalty that is stiff enough not to show. The displacements of all
nodes are compared.
"""
import gzip
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import cKDTree

from support import run

MODELS = Path("/usr/share/doc/calculix-ccx-test/examples/test")
pytestmark = pytest.mark.skipif(not (MODELS.exists() and shutil.which("ccx")),
                                reason="needs calculix-ccx and calculix-ccx-test")
GUIDED = {"Displacement x": 0, "Displacement y": 0}
FIXED = {**GUIDED, "Displacement z": 0}


def deck_of(name):
    packed = MODELS / f"{name}.inp.gz"
    return (gzip.decompress(packed.read_bytes()).decode() if packed.exists()
            else (MODELS / f"{name}.inp").read_text())


def solve_by_calculix(deck, folder):
    """The nodes, and their displacements after the last step that has contact."""
    deck = deck.split("*MODEL CHANGE,")[0]
    deck = deck[:deck.rindex("*END STEP")] + "*NODE PRINT,NSET=Nall\nU\n*END STEP\n"
    deck = re.sub(r"(OVERCLOSURE=LINEAR\n)[^,\n]*", r"\g<1>1.e8", deck)
    (folder / "peer.inp").write_text(deck)
    subprocess.run(["ccx", "peer"], cwd=folder, check=True, capture_output=True)
    title, table = (folder / "peer.dat").read_text().split("displacements")[-1].split("\n", 1)
    assert float(title.split()[-1]) % 1 == 0
    moves = np.array(table.split(), float).reshape(-1, 4)
    lines = re.search(r"\*NODE, *NSET=Nall\n([^*]*)", deck).group(1)
    nodes = {int(line.split(",")[0]): line.split(",")[1:4] for line in lines.splitlines()}
    return np.array([nodes[int(number)] for number in moves[:, 0]], float), moves[:, 1:]


@pytest.mark.parametrize("name, degree, poisson, loads", [
    ("cubespring", 1, 0, {"Boundary top": {"Faces": "Nload", "Pressure": "100 * t", **GUIDED}}),
    ("contact4", 2, 0, {"Boundary top": {"Faces": "Nfix2", "Pressure": "100 * t", **GUIDED}}),
    ("contact2", 2, 0.3, {"Boundary push": {"Point": "0.25, 2.5, 4", "Force y": "-300 * t"},
                          "Boundary pull": {"Point": "0.75, 2.5, 8", "Force y": "30 * t"}})])
def test_displacements_agree(tmp_path, name, degree, poisson, loads):
    (tmp_path / "model.inp").write_text(deck_of(name))
    result = run({
        "Dimension": 3,
        "Mesh": {"File": "model.inp", "Degree": degree, "Serendipity": str(degree == 2).lower()},
        "Solid steel": {"Regions": "Eall", "Youngs modulus": 210000, "Poisson ratio": poisson},
        "Third medium air": {"Between": "all"},
        "Boundary fixed": {"Faces": "Nfix", **FIXED}, **loads}, tmp_path)
    nodes, expected = solve_by_calculix(deck_of(name), tmp_path)
    fields = result.fields()
    in_solid = fields["medium"] == 0

    # Where two parts have a node in one place, the nearer displacement is that of the same part.
    near = cKDTree(fields["points"][in_solid]).query_ball_point(nodes, 1e-5)
    misses = [np.linalg.norm(fields["displacement"][in_solid][found] - move, axis=1).min()
              for found, move in zip(near, expected) if found]
    assert len(misses) > len(nodes) / 2
    assert np.linalg.norm(misses) < 0.01 * np.linalg.norm(expected)
