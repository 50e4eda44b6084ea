"""Runs tertium-plot as a user does."""
import csv
import subprocess
import sys

import numpy as np

from support import ROOT


def plot(folder, *options, status=0, **process_options):
    done = subprocess.run([sys.executable, ROOT / "contrib" / "tertium-plot", folder, *options],
                          capture_output=True, text=True, **process_options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def read_columns(file):
    with open(file, newline="", encoding="utf-8") as stream:
        names, *rows = csv.reader(stream)
    return {name: np.array(cells, str if name in ("part", "other_part", "field") else float)
            for name, cells in zip(names, zip(*rows))}
