"""Writes decks, runs them with Tertium or CalculiX, and reads the files of both."""
import itertools
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

needs_calculix = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")

SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]
VERTICES = {2: SQUARE, 3: [(*corner, height) for height in (0, 2) for corner in SQUARE]}
AROUND = [(0, 1), (1, 2), (2, 3), (3, 0)]
EDGES = {2: AROUND,
         3: AROUND + [(a + 4, b + 4) for a, b in AROUND] + [(a, a + 4) for a in range(4)]}
SIDES = {2: {"X0": 4, "X1": 2, "Y0": 1, "Y1": 3},
         3: {"X0": 6, "X1": 4, "Y0": 3, "Y1": 5, "Z0": 1, "Z1": 2}}
STEEL = "*MATERIAL,NAME=M;*ELASTIC;1000,.3;"


def lines_of(numbers):
    numbers = list(map(str, numbers))
    return ",\n".join(",".join(numbers[k:k + 10]) for k in range(0, len(numbers), 10)) + "\n"


def block(name, kind="C3D8", cells=(1, 1, 1), size=(1, 1, 1), origin=(0, 0, 0), first=1, bend=None):
    """A box with the node set NAME, the element set ENAME, and for each side such as X0 the
    node set NAME_X0, the element set ENAME_X0 and the surface SNAME_X0. NAME_TIP is its last
    corner."""
    dim = len(cells)
    places = [np.array(vertex) for vertex in VERTICES[dim]]
    if re.search(r"3D20|[SEX]8", kind):
        places += [(places[a] + places[b]) // 2 for a, b in EDGES[dim]]
    indices = list(itertools.product(*map(range, cells)))
    elements = [[tuple(2 * np.array(index) + place) for place in places] for index in indices]
    nodes = {key: first + k for k, key in enumerate(sorted(set(sum(elements, []))))}
    text = f"*NODE,NSET={name}\n"
    for key, number in nodes.items():
        point = np.array(origin[:dim]) + np.array(key) * size[:dim] / np.array(cells) / 2
        text += lines_of([number, *(f"{x:.12g}" for x in (bend(*point) if bend else point))])
    text += f"*ELEMENT,TYPE={kind},ELSET=E{name}\n"
    for k, element in enumerate(elements):
        text += lines_of([first + k, *(nodes[key] for key in element)])
    for side, face in SIDES[dim].items():
        axis, end = "XYZ".index(side[0]), int(side[1])
        text += f"*NSET,NSET={name}_{side}\n" + lines_of(
            number for key, number in nodes.items() if key[axis] == 2 * end * cells[axis])
        text += f"*ELSET,ELSET=E{name}_{side}\n" + lines_of(
            first + k for k, index in enumerate(indices) if index[axis] == end * (cells[axis] - 1))
        text += f"*SURFACE,NAME=S{name}_{side}\nE{name}_{side},S{face}\n"
    return text + f"*NSET,NSET={name}_TIP\n{max(nodes.values())}\n"


def deck(*parts, output=""):
    """Semicolons stand for line ends, and *END for the `output` with the end of a step."""
    text = ";".join(parts).replace("*END;", f"{output};*END STEP;")
    return "".join(line + "\n" for line in re.split(r"[;\n]", text) if line)


def section(name, more=""):
    return f"*SOLID SECTION,ELSET=E{name},MATERIAL=M;{more};"


def symmetric(name="A", dim=3):
    return "*BOUNDARY;" + "".join(f"{name}_{axis}0,{k + 1};" for k, axis in enumerate("XYZ"[:dim]))


def read_frd(file):
    """For each time, the fields by name, and those by node."""
    states, field = {}, None
    for line in file.read_text(errors="replace").splitlines():
        if line.startswith("  100CL"):
            state = states.setdefault(float(f"{float(line[12:24]):.5e}"), {})
        elif line.startswith(" -4"):
            field = state[line.split()[1]] = {}
        elif line.startswith(" -3"):
            field = None
        elif line.startswith(" -1") and field is not None:
            field[int(line[3:13])] = [float(line[k:k + 12]) for k in range(13, len(line), 12)]
    return states


def read_dat(file):
    """The rows of numbers under each heading. Those of a contact's statistics are joined."""
    blocks = {}
    for line in file.read_text().splitlines():
        if "and time" in line:
            rows = blocks.setdefault(line, [])
        elif re.match(r" +-?[0-9]", line):
            rows.append([float(word) for word in line.split() if re.match(r"-?[0-9]", word)])
    return blocks


def difference(want, got):
    """The greatest one in a field, over the largest value that is wanted."""
    wanted, found = np.array(list(want.values())), np.array([got[node] for node in want])
    return np.abs(wanted - found).max() / (np.abs(wanted).max() or 1)


@dataclass
class Job:
    status: int
    stdout: str
    stderr: str
    folder: Path

    @property
    def states(self):
        return read_frd(self.folder / "job.frd")

    @property
    def last(self):
        states = self.states
        return states[max(states)]

    @property
    def printed(self):
        return read_dat(self.folder / "job.dat")

    def history(self, heading):
        """The first row under each heading that opens so."""
        return np.array([rows[0] for title, rows in self.printed.items()
                         if title.startswith(" " + heading)])


def run_deck(text, folder, program=None, arguments=("-i", "job"), ranks=1, status=0, timeout=200):
    """With a status of None, any will do."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "job.inp").write_text(text, encoding="latin-1")
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    done = subprocess.run([*launcher, program or os.environ["TERTIUM"], *arguments], cwd=folder,
                          capture_output=True, text=True, errors="replace", timeout=timeout)
    assert status in (None, done.returncode), done.stdout + done.stderr
    return Job(done.returncode, done.stdout, done.stderr, folder)


def run_both(text, folder, ranks=1):
    """CalculiX's job and Tertium's."""
    return run_deck(text, folder / "ccx", "ccx"), run_deck(text, folder / "ours", ranks=ranks)
