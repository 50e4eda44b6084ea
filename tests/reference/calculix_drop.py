#!/usr/bin/python3
"""Solves prm/drop.prm with CalculiX, and prints the displacement of the ring's top.

Usage: calculix_drop.py FOLDER [LONGEST_INCREMENT]
"""
import re
import subprocess
import sys
from pathlib import Path

import numpy as np

from calculix import ROOT  # It puts the studies on the path.
from calculix_decks import drop_deck, run_calculix


def main(folder, increment="5e-6"):
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run(["gmsh", "-3", ROOT / "prm" / "drop.geo", "-o", folder / "peer.msh"], check=True,
                   capture_output=True)
    run_calculix(drop_deck(folder / "peer.msh", longest_increment=float(increment)), folder)
    rows = re.findall(r"displacements.*time +(\S+)\s+\d+ +\S+ +(\S+) +(\S+)",
                      (folder / "peer.dat").read_text())
    times, *moves = np.array(rows, dtype=float).T
    for axis, values in zip("yz", moves):
        print(f"u_{axis}:", np.interp([0.001, 0.002, 0.003, 0.004], times, values).round(3))


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
