"""Reads what a run wrote, and takes it back to the problem's own units and axes."""
import base64
import csv
import itertools
import math
import struct
import zlib
from array import array
from xml.etree import ElementTree


def vtu_array(node):
    """The numbers of a compressed DataArray."""
    text = node.text.strip()
    blocks = struct.unpack("<I", base64.b64decode(text[:8])[:4])[0]
    head = 4 * math.ceil(4 * (3 + blocks) / 3)
    data, plain = base64.b64decode(text[head:]), b""
    for size in struct.unpack(f"<{3 + blocks}I", base64.b64decode(text[:head]))[3:]:
        plain, data = plain + zlib.decompress(data[:size]), data[size:]
    return array({"Float32": "f", "Float64": "d"}[node.get("type")], plain)


class State:
    """A row of results.csv and its fields, in the problem's own units and axes."""

    GRID = 1e-4  # Finer than any cell, and coarser than the single precision of the fields.

    def __init__(self, problem, frame, row, fields):
        self.problem, self.frame, self.fields = problem, frame, fields
        self.row = {key: float(value) for key, value in row.items()}
        self.area = frame.length ** (problem.dim - 1 + problem.axisymmetric)

    def vector(self, column, size):
        components = [self.row[column + axis] for axis in "xyz"[:self.problem.dim]]
        return self.frame.turn_back(components, size)

    def force(self, boundary):
        return self.vector(boundary + ".force_", self.frame.stress * self.area)

    def u(self, probe):
        return self.vector(probe + ".u_", self.frame.length)

    def v(self, probe):
        return self.vector(probe + ".v_", self.frame.length)

    def energy(self, kind):
        return self.row["energy." + kind] / (self.frame.stress * self.area * self.frame.length)

    def heat(self, boundary):
        size = self.frame.conductivity * self.area / self.frame.length
        return self.row[boundary + ".heat_flow"] / size

    def peak(self):
        return self.row["air.max_pressure"] / self.frame.stress

    def passed(self):
        return self.row["air.contact_force"] / (self.frame.stress * self.area)

    def displacements(self):
        """Those of all vertices, by region and by the nearest point of the grid."""
        dim, found = self.problem.dim, {}
        for piece in ElementTree.parse(self.fields).iter("Piece"):
            tree = ElementTree.parse(self.fields.parent / piece.get("Source"))
            points = vtu_array(tree.find(".//Points/DataArray"))
            u, regions = (vtu_array(tree.find(f".//DataArray[@Name='{name}']"))
                          for name in ("displacement", "region"))
            for i, region in enumerate(regions):
                found[round(region), self.on_grid(points[3 * i:3 * i + dim])] = u[3 * i:3 * i + dim]
        return found

    def on_grid(self, point):
        return tuple(round(x / self.frame.length / self.GRID) for x in point)

    def deformed(self):
        """A function from a body and one of its vertices to where that is now."""
        frame, displacements = self.frame, self.displacements()

        def position(body, node):
            point, region = body.points[node], frame.bodies.index(body) + 1
            nearby = itertools.product(*((i, i - 1, i + 1)
                                         for i in self.on_grid(frame.place(point))))
            u = next(displacements[region, k] for k in nearby if (region, k) in displacements)
            return [x + d for x, d in zip(point, frame.turn_back(u, frame.length))]
        return position


def read_states(problem, frame, folder):
    with open(folder / "results.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    series = ElementTree.parse(folder / "solution.pvd").iter("DataSet")
    return [State(problem, frame, row, folder / entry.get("file"))
            for row, entry in zip(rows, series, strict=True)]
