#!/usr/bin/python3
"""Recomputes rows of cases/expected.csv with the reference solver, and prints both.

Usage: tests/reference/audit.py [CASE]...    (all by default)
"""
import csv
import sys
from pathlib import Path

import reference_solver as reference

BLOCK = reference.Material(k=100, k_gas=1)
PLATES = reference.Material(alpha=1e-5, alpha_gas=1e-5)
UNDERSIDE = {"underside": (1, 0.25)}
PLATE_PROBES = {"lower_centre": (0, 0, 2), "upper_centre": (0, 0, 2.5), "corner": (4, 4, 3.5)}

# name: a function that makes the problem, and its probes
CASES = {
    "block": (lambda: reference.block(BLOCK), UNDERSIDE),
    "block_lobatto": (lambda: reference.block(BLOCK, nodal=True), UNDERSIDE),
    "two_blocks": (lambda: reference.two_blocks(reference.Material()),
                   {"lower_face": (0.75, 1), "upper_face": (0.75, 1.25)}),
    "plates_8": (lambda: reference.plates(PLATES), PLATE_PROBES),
    "plates_8_four_layers": (lambda: reference.plates(PLATES, nm=4), PLATE_PROBES),
    "plates_16": (lambda: reference.plates(PLATES, n=16), PLATE_PROBES),
}


def stored_and_computed(name):
    """For each column of a case: the value in expected.csv, and the reference solver's."""
    make, probes = CASES[name]
    problem = make()
    state, reactions = problem.solve()
    up = problem.dim - 1
    computed = {f"top.force_{'xyz'[up]}": reactions[problem.top, up].sum(),
                "top.heat_flow": reactions[problem.top, problem.dim].sum()}
    for probe, point in probes.items():
        computed[f"{probe}.u_{'xyz'[up]}"] = state[problem.node(*point), up]
        computed[f"{probe}.temperature"] = state[problem.node(*point), problem.dim]
    with open(Path(__file__).parents[1] / "cases" / "expected.csv", newline="") as file:
        return {row["column"]: (float(row["value"]), computed[row["column"]])
                for row in csv.DictReader(file) if row["case"] == name}


if __name__ == "__main__":
    for case in sys.argv[1:] or CASES:
        for column, (stored, value) in stored_and_computed(case).items():
            print(f"{case:22}{column:28}{stored:18.10g}{value:18.10g}", flush=True)
