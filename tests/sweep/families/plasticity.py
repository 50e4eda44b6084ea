"""Metals that yield."""
import math

from comparisons import near, within
from families.round_parts import round_on_flat
from meshes import graded
from problem import Problem
from quantities import Quantity, elastic, moves, plastic, stress


def indent(dice):
    """A ball or roller dents a metal and leaves it. The hardness is about three yield stresses."""
    p = Problem(dice, 2)
    p.axisymmetric, p.simplex = dice.chance(0.6), None if p.degree == 2 else False
    yielding, radius = dice.log(5e-4, 3e-3), dice.uniform(1.2, 3)
    hardening, a = yielding * dice.log(0.3, 5), dice.uniform(0.1, 0.2)
    depth, gap = a * a / (2 * radius), dice.gap(0.1, 0)

    def knots():
        cells = dice.randint(14, 22) // p.degree
        return [graded(cells, 3), graded(cells * 3 // 4, 3)]
    materials = plastic(yielding, hardening), elastic(dice.log(3, 1e4), 0.25)
    ball = round_on_flat(p, materials, radius, gap, knots)
    p.boundary("drive", ball["top"], displacement_normal=moves(-gap - depth, depth))
    p.spread, p.phases, p.notes = 0.03, 2, dict(yielding=yielding, depth=depth, gap=gap)

    def check(ends):
        force, area = ends[0].force("floor")[1], math.pi * a * a if p.axisymmetric else a
        yield from within("the hardness over the yield stress", force / area / yielding, 0.7, 5)
        yield from near("the force after parting", ends[1].force("floor")[1], 0, 0.002, force)
    p.check = check
    p.invariants = lambda ends: {"the force": ends[0].force("floor")[1]}
    return p


def upset(dice):
    """A squat billet spreads between a smooth rigid die and a plane of symmetry."""
    p = Problem(dice, 2)
    p.axisymmetric, p.simplex = True, None if p.degree == 2 else False
    yielding, height, strain = dice.log(5e-4, 3e-3), dice.uniform(0.3, 0.8), dice.log(0.02, 0.5)
    hardening, gap = yielding * dice.log(1.5, 10), dice.gap(0.1, 0)
    billet = p.body("billet", plastic(yielding, hardening))
    billet.box([0, 0], [1, height], p.knots((3, 12), (2, 8)))
    die = p.body("die", elastic(3, 0.3))
    die.box([0, height + gap], [1.6, height + gap + 0.3], p.knots((1, 16), (1, 2)))
    p.roller("floor", billet["bottom"])
    p.boundary("drive", die, displacement=moves([0, height * math.expm1(-strain) - gap]))
    p.facing, p.notes = [(billet["top"], die["bottom"])], dict(strain=strain, gap=gap)
    force = (yielding + hardening * strain) / (1 + hardening) * math.pi * math.exp(strain)
    p.check = lambda ends: near("the force", ends[0].force("floor")[1], force, 0.015)
    return p


def hot_forming(dice):
    """A hot billet is upset by a cold, rough die. It hardens where that chills it."""
    p = Problem(dice, 2)
    p.axisymmetric, p.simplex = dice.chance(0.5), None if p.degree == 2 else False
    yielding, height, strain = dice.log(5e-4, 3e-3), dice.uniform(0.5, 1), dice.log(0.02, 0.2)
    mu, conductance, gap = dice.uniform(0.05, 0.3), dice.log(0.3, 3), dice.gap(0.02, 0)
    heat = {"Conductivity": Quantity(1, conductivity=1), "Density": 1,
            "Heat capacity": Quantity(dice.log(5, 50), -2, 0, 1)}
    billet = p.body("billet", {
        **plastic(0, 0), **heat, "Initial temperature": 900, "Plastic heat": 0,
        "Yield stress": ("{} * (1 + 3 * ep) * (1 + (900 - theta) / 880)", stress(yielding))})
    billet.box([0, 0], [1, height], p.knots((4, 10), (4, 8)))
    die = p.body("die", {**elastic(3, 0.3), **heat, "Initial temperature": 20})
    die.box([0, height + gap], [1.6, height + gap + 0.5], p.knots((4, 16), (3, 6)))
    p.medium = {"Friction coefficient": mu, "Frictional heat": 0, "Conductivity": 0,
                "Conductivity model": "contact conductance",
                "Conductance": Quantity(conductance, -1, 0, 1)}
    p.roller("floor", billet["bottom"] + ([] if p.axisymmetric else billet["left"]))
    p.boundary("drive", die, displacement=moves([0, height * math.expm1(-strain) - gap]))
    p.facing, p.spread = [(billet["top"], die["bottom"])], 0.02
    p.notes = dict(strain=strain, mu=mu, conductance=conductance, gap=gap)
    smooth_and_hot = yielding * (1 + 3 * strain) * math.exp(strain) * (
        math.pi if p.axisymmetric else 2 / math.sqrt(3))
    p.check = lambda ends: within("the force over that of a smooth, hot die",
                                  -ends[0].force("drive")[1] / smooth_and_hot, 0.98, 2.5)
    p.invariants = lambda ends: {"the force": ends[0].force("drive")[1]}
    return p
