"""The steps that the scripts for CalculiX share: meshing, solving, and reading what it printed."""
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests" / "cases"
sys.path.insert(0, str(ROOT / "contrib" / "studies"))
from peer_deck import Deck  # noqa: E402


def deck_on(geometry, folder, shape, elements, **numbers):
    """A deck with the cells that Gmsh makes of a .geo file, in which `numbers` are set."""
    folder.mkdir(parents=True, exist_ok=True)
    settings = [word for name, value in numbers.items() for word in ("-setnumber", name, value)]
    order = "1" if shape == "hexahedron" else "2"
    subprocess.run(["gmsh", "-3", "-order", order, *settings, geometry, "-o", folder / "peer.msh"],
                   check=True, capture_output=True)
    return Deck(folder / "peer.msh", shape, elements)


def solve(deck, folder):
    (folder / "peer.inp").write_text(deck.text())
    log = subprocess.run(["ccx", "peer"], cwd=folder, capture_output=True, text=True).stdout
    if "Job finished" not in log:
        raise SystemExit(f"CalculiX did not finish:\n{log[-2000:]}")


def printed(folder, title="total force"):
    """By step, the vector that CalculiX printed under that title at the step's end."""
    found = re.findall(title + r".*time +(\S+)\s+(.*)", (folder / "peer.dat").read_text())
    return {round(float(time)): [float(word) for word in line.split()[-3:]]
            for time, line in found if float(time) % 1 == 0}
