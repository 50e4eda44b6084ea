"""A contact problem in reduced units, with what its results must satisfy."""
import math

from meshes import Body
from quantities import moves


class Problem:
    def __init__(self, dice, dim, degree=None, simplex=None):
        self.dice, self.dim = dice, dim
        self.degree = degree or dice.choice([1, 2])
        self.simplex = dice.chance(0.5) if simplex is None and dim == 3 else simplex
        self.axisymmetric = False
        self.bodies, self.boundaries, self.probes, self.medium = [], {}, {}, {}
        self.sections = {}  # Further ones, by their titles.
        self.has_load_steps = False  # Each phase is then one.
        self.has_inertia = False
        self.facing = []  # Pairs of sides that must not go into each other.
        self.phases = 1  # The loads' straight pieces. Each ends in a reported state.
        self.weight = [0] * dim  # The sum of the body forces at t = 1.
        self.notes = {}
        self.check = lambda ends: []  # Yields what is wrong with the states at the phases' ends.
        self.invariants = None  # Gives named numbers of those states that no frame may change.
        self.spread = 0.01  # By how much they may differ.

    def body(self, name, material):
        simplex = self.dice.chance(0.5) if self.simplex is None else self.simplex
        self.bodies.append(Body(name, self.dim, self.degree, simplex, material))
        return self.bodies[-1]

    def boundary(self, name, where, **keys):
        """`where` is a list of sides or a whole body. A key with vectors is set by components."""
        keys = {key.replace("_", " ").capitalize(): value for key, value in keys.items()}
        self.boundaries[name] = where, keys

    def clamp(self, name, where):
        self.boundary(name, where, displacement=moves(self.vector(0, 0)))

    def roller(self, name, where, **keys):
        self.boundary(name, where, displacement_normal=0, **keys)

    def vector(self, along, up, across=0):
        return [along, up] if self.dim == 2 else [along, across, up]

    def knots(self, along, up):
        """Random cells for a box, from the ranges of their numbers at degree 1."""
        ranges = [along] * (self.dim - 1) + [up]
        return [self.dice.knots(math.ceil(self.dice.randint(*r) / self.degree)) for r in ranges]

    def walls(self, body):
        return body["left right" if self.dim == 2 else "left right front back"]
