"""Meshes of the parts, in the cells and the node order of Gmsh."""
import itertools
import math
from collections import defaultdict, namedtuple

import numpy as np
from scipy.spatial import Delaunay

from vectors import mean

# Gmsh's type at degree 1 and 2, and the vertices whose means are the further nodes of degree 2.
Shape = namedtuple("Shape", "types middles")
LINE = Shape((1, 8), ["01"])
TRIANGLE = Shape((2, 9), "01 12 20".split())
QUADRILATERAL = Shape((3, 10), "01 12 23 30 0123".split())
TETRAHEDRON = Shape((4, 11), "01 12 20 30 32 31".split())
HEXAHEDRON = Shape((5, 12), "01 03 04 12 15 23 26 37 45 47 56 67 "
                            "0123 0145 0347 1256 2367 4567 01234567".split())

CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]

# By dimension and `simplex`: the cell, its face, a box's cells by their corners, and a cell's
# faces by their vertices.
CELLS = {
    (2, False): (QUADRILATERAL, LINE, "0123", "01 12 23 30"),
    (2, True): (TRIANGLE, LINE, "012 023", "01 12 20"),
    (3, False): (HEXAHEDRON, QUADRILATERAL, "01234567", "0321 0154 0473 1265 2376 4567"),
    (3, True): (TETRAHEDRON, TRIANGLE, "0126 0236 0376 0746 0456 0516", "021 013 032 123"),
}
SIDES = {2: [("left", "right"), ("bottom", "top")],
         3: [("left", "right"), ("front", "back"), ("bottom", "top")]}

Element = namedtuple("Element", "type nodes vertices")


def even(cells):
    return [i / cells for i in range(cells + 1)]


def graded(cells, strength):
    """The ends of cells on [0, 1] that are finest at 0."""
    return [math.sinh(strength * u) / math.sinh(strength) for u in even(cells)]


class Body:
    """One part, made of mapped patches that share the nodes which they have in common."""

    def __init__(self, name, dim, degree, simplex, material):
        self.name, self.dim, self.degree, self.simplex = name, dim, degree, simplex
        self.material = material
        self.points, self.numbers, self.cells = [], {}, []
        self.sides = defaultdict(list)

    def node(self, point):
        key = tuple(round(x + 0.123456789012, 9) for x in point)
        if key not in self.numbers:
            self.numbers[key] = len(self.points)
            self.points.append(list(point))
        return self.numbers[key]

    def patch(self, place, knots, prefix=""):
        """Meshes the image of the unit box under `place`, which must keep the orientation."""
        cell_shape, face_shape, cells, faces = CELLS[self.dim, self.simplex]

        def element(shape, vertices):
            at = [[k[i] for k, i in zip(knots, vertex)] for vertex in vertices]
            if self.degree == 2:
                at += [mean([at[int(i)] for i in middle]) for middle in shape.middles]
            nodes = [self.node(place(*u)) for u in at]
            return Element(shape.types[self.degree - 1], nodes, nodes[:len(vertices)])

        for box in itertools.product(*(range(len(k) - 1) for k in knots)):
            for cell in cells.split():
                vertices = [[i + j for i, j in zip(box, CORNERS[int(c)])] for c in cell]
                self.cells.append(element(cell_shape, vertices))
                for face in faces.split():
                    on_face = [vertices[int(i)] for i in face]
                    for axis, names in enumerate(SIDES[self.dim]):
                        for name, end in zip(names, (0, len(knots[axis]) - 1)):
                            if all(vertex[axis] == end for vertex in on_face):
                                self.sides[prefix + name].append(element(face_shape, on_face))
        return self

    def scatter(self, place, knots, dice):
        """Like `patch`, with Delaunay's triangles on points that stray from the knots."""
        ends = [len(k) - 1 for k in knots]
        grid = [[i + (0 < i < end) * dice.uniform(-0.3, 0.3) for i, end in zip(at, ends)]
                for at in itertools.product(*(range(end + 1) for end in ends))
                if any(i in (0, end) for i, end in zip(at, ends)) or dice.chance(0.85)]

        def element(shape, vertices):
            at = [[float(np.interp(i, range(len(k)), k)) for i, k in zip(vertex, knots)]
                  for vertex in vertices]
            if self.degree == 2:
                at += [mean([at[int(i)] for i in middle]) for middle in shape.middles]
            nodes = [self.node(place(*u)) for u in at]
            return Element(shape.types[self.degree - 1], nodes, nodes[:len(vertices)])

        for triangle in Delaunay(grid).simplices:
            vertices = [grid[i] for i in triangle]
            self.cells.append(element(TRIANGLE, vertices))
            for edge in zip(vertices, vertices[1:] + vertices[:1]):
                for axis, names in enumerate(SIDES[2]):
                    for name, end in zip(names, (0, ends[axis])):
                        if all(vertex[axis] == end for vertex in edge):
                            self.sides[name].append(element(LINE, edge))
        return self

    def box(self, low, high, knots, prefix=""):
        def place(*u):
            return [a + (b - a) * s for a, b, s in zip(low, high, u)]
        return self.patch(place, knots, prefix)

    def arc(self, centre, radii, angles, knots, prefix=""):
        """A part of a ring. Its left side is the bore, and its bottom lies at the first angle."""
        def place(u, v):
            r = radii[0] + u * (radii[1] - radii[0])
            angle = angles[0] + v * (angles[1] - angles[0])
            return [centre[0] + r * math.cos(angle), centre[1] + r * math.sin(angle)]
        return self.patch(place, knots, prefix)

    def __getitem__(self, names):
        """The named sides, as pairs of this body and a name."""
        return [(self, name) for name in names.split()]
