"""Nearly incompressible parts in a rigid corner."""
import math

from closed_forms import neo_hookean, root
from comparisons import near
from meshes import even
from problem import Problem
from quantities import elastic, moves, stress


def corner(p, size):
    """A rigid angle in one piece, with its inner corner at the origin."""
    die = p.body("die", elastic(p.dice.log(1, 1e4), 0.3))
    die.box([-size, -0.3], [0, 0], [p.dice.knots(p.dice.randint(1, 12)), even(1)], "floor_")
    die.box([0, -0.3], [0.3, 0], [even(1), even(1)])
    die.box([0, 0], [0.3, size], [even(1), p.dice.knots(p.dice.randint(1, 12))], "wall_")
    p.clamp("die", die)
    return die


def rubber_block(dice):
    """A rubber block is flattened until it fills a smooth corner. Its strain stays even."""
    p = Problem(dice, 2)
    p.simplex = None if p.degree == 2 else False
    bulk, height = dice.log(20, 3000), dice.uniform(0.4, 1)
    room = dice.choice([0, dice.log(0.01, 0.3)])
    gap = dice.gap(0.1, 0.005)
    stretches = 1 + room, (1 - dice.log(0.1, 2) / bulk) / (1 + room), 1
    rubber = p.body("rubber", {"Bulk modulus": stress(bulk), "Shear modulus": stress(1)})
    rubber.box([-1 - room, gap], [-room, gap + height], p.knots((3, 14), (3, 12)))
    die = corner(p, 1.5)
    p.roller("symmetry", rubber["left"])
    p.boundary("lid", rubber["top"], displacement_normal=moves(height * (stretches[1] - 1) - gap))
    p.facing = [(die["floor_top"], rubber["bottom"]), (die["wall_left"], rubber["right"])]
    p.notes = dict(bulk=bulk, room=room, gap=gap)
    sigma = neo_hookean(bulk, 1, stretches)
    on_wall, on_floor = min(sigma[0], 0) * height * stretches[1], -sigma[1] * stretches[0]
    if sigma[0] >= 0:  # The block does not reach the wall.
        wide = root(lambda s: neo_hookean(bulk, 1, (s, stretches[1], 1))[0], 1, 2)
        on_floor = -neo_hookean(bulk, 1, (wide, stretches[1], 1))[1] * wide

    def check(ends):
        yield from near("the wall's force", ends[0].force("die")[0], on_wall, 0.01, on_floor)
        yield from near("the floor's force", ends[0].force("die")[1], on_floor, 0.01)
    p.check = check
    return p


def rubber_tyre(dice):
    """A rubber tyre is pushed by its bore into a corner, by up to a quarter of its thickness."""
    p = Problem(dice, 2)
    p.simplex = None if p.degree == 2 else False
    bore = dice.uniform(0.15, 0.3)
    gaps = [dice.gap(0.2, 0.01) for _ in range(2)]
    depths = [dice.uniform(0.05, 0.25) * (0.5 - bore) for _ in range(2)]
    tyre = p.body("tyre", {"Model": "Mooney-Rivlin", "C10": stress(0.4), "C01": stress(0.1),
                           "Bulk modulus": stress(dice.log(50, 3000))})
    tyre.arc([-0.5 - gaps[0], 0.5 + gaps[1]], (bore, 0.5), (0, 2 * math.pi),
             [even(dice.randint(4, 7) // p.degree), even(dice.randint(40, 70) // p.degree)])
    die = corner(p, 1.5)
    if dice.chance(0.4):
        p.medium["Friction coefficient"], p.spread = dice.uniform(0.1, 0.5), 0.03
    # It first comes to touch both faces, and then goes straight on.
    p.boundary("hub", tyre["left"], displacement=moves([max(gaps[0], 0), -max(gaps[1], 0)],
                                                       [gaps[0] + depths[0], -gaps[1] - depths[1]]))
    p.phases, p.facing = 2, [(die["floor_top"], tyre["right"]), (die["wall_left"], tyre["right"])]
    p.notes = dict(gaps=gaps, depths=depths, mu=p.medium.get("Friction coefficient", 0))
    p.invariants = lambda ends: {"the force": math.hypot(*ends[1].force("die"))}
    return p
