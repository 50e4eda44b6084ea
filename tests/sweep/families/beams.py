"""Slender parts, which bend far more than they strain."""
import math

from comparisons import near, within
from meshes import even
from problem import Problem
from quantities import elastic, loads, moves


def leaves(dice):
    """A thin cantilever under a force at its end bears on a shorter one, against beam theory."""
    p = Problem(dice, 2, degree=2)
    moduli, reach = dice.moduli(2, 10), dice.uniform(0.5, 0.95)
    upper = dice.log(0.005, 0.03)
    lower = upper * dice.uniform(0.7, 1.3)
    rigidity = [young * height ** 3 / 12 for young, height in zip(moduli, (upper, lower))]
    force = 3 * rigidity[0] * dice.log(1e-4, 0.03)
    free = force * reach ** 2 * (3 - reach) / (6 * rigidity[0])
    gap = dice.choice([0, dice.uniform(0.01, 0.6) * free])
    long = p.body("long", elastic(moduli[0], 0))
    long.box([0, gap], [1, gap + upper], p.knots((40, 80), (2, 4)))
    short = p.body("short", elastic(moduli[1], 0))
    short.box([0, -lower], [reach, 0], p.knots((40, 80), (2, 4)))
    p.clamp("long_root", long["left"])
    p.clamp("short_root", short["left"])
    p.boundary("tip", long["right"], traction=loads([0, -force / upper]))
    p.facing = [(short["top"], long["bottom"])]
    p.notes = dict(thickness=upper, deflection=free, gap=gap)
    passed = (free - gap) / sum(reach ** 3 / (3 * r) for r in rigidity)
    p.check = lambda ends: near("the short leaf's force",
                                ends[0].force("short_root")[1], passed, 0.04)
    return p


def bend(dice):
    """Half a loose beam lies on a roller, and a second roller presses on its middle."""
    p = Problem(dice, 2, degree=2)
    height, sag = dice.log(0.02, 0.08), dice.log(0.02, 0.2)
    gaps = [dice.gap(0.1, 0.05 * sag * height) for _ in range(2)]
    radii = [dice.uniform(0.1, 0.25) for _ in range(2)]
    beam = p.body("beam", elastic(1, 0)).box([0, 0], [1.3, height], p.knots((50, 100), (2, 4)))
    support, tool = (p.body(name, elastic(dice.log(1, 1e4), 0.3)) for name in ("support", "tool"))
    support.arc([1, -gaps[0] - radii[0]], (radii[0] / 2, radii[0]),
                (0, math.pi), [even(2), even(16)])
    tool.arc([0, height + gaps[1] + radii[1]], (radii[1] / 2, radii[1]),
             (-math.pi / 2, 0), [even(2), even(8)])
    p.clamp("support", support)
    p.boundary("tool", tool, displacement=moves([0, -sum(gaps) - sag]))
    p.roller("symmetry", beam["left"])
    p.facing = [(support["right"], beam["bottom"]), (tool["right"], beam["top"])]
    p.notes = dict(height=height, sag=sag, gaps=gaps)
    force = sag * height ** 3 / 4
    p.check = lambda ends: near("the force", ends[0].force("support")[1], force, 0.03 + 0.5 * sag)
    p.invariants = lambda ends: {"the force": ends[0].force("support")[1]}
    return p


def hairpin(dice):
    """One arm of a hairpin is pressed on the other, which lies on the floor."""
    p = Problem(dice, 2)
    height = dice.uniform(0.05, 0.12)
    half, length = height * dice.uniform(0.3, 1), dice.uniform(0.7, 1)
    across = even(4 // p.degree)
    wire = p.body("wire", elastic(1, dice.uniform(0, 0.4)))
    wire.box([0, -half - height], [1.1, -half],
             [dice.knots(dice.randint(20, 40) // p.degree), across], "lower_")
    wire.box([0, half], [length, half + height],
             [dice.knots(dice.randint(20, 40) // p.degree), across], "upper_")
    wire.arc([0, 0], (half, half + height), (math.pi / 2, 3 * math.pi / 2),
             [across, even(12 // p.degree)])
    # Several times the pressure under which a clamped arm would close the gap.
    pressure = dice.log(3, 15) * 2 * half * 8 * height ** 3 / 12 / length ** 4
    p.clamp("floor", wire["lower_bottom"])
    p.boundary("push", wire["upper_top"], pressure=loads(pressure))
    p.facing = [(wire["lower_top"], wire["upper_bottom"])]
    p.probes["arm"] = [0.2 * length, half + height]
    p.notes = dict(pressure=pressure, gap=2 * half)
    p.check = lambda ends: within("the share of the contact",
                                  ends[0].passed() / (pressure * length), 0.1, 1)
    p.invariants = lambda ends: {"the sag": ends[0].u("arm")[1],
                                 "the contact force": ends[0].passed()}
    return p
