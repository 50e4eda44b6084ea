"""Parts that stick and slip."""
import math

from comparisons import near, within
from problem import Problem
from quantities import Weight, elastic, loads, moves
from vectors import dot


def pad_on_base(dice, dim):
    p = Problem(dice, dim, degree=1 if dim == 3 else None)
    moduli, mu = dice.moduli(2), dice.uniform(0.05, 0.8)
    p.medium["Friction coefficient"] = mu
    base = p.body("base", elastic(moduli[0], dice.uniform(0, 0.45)))
    base.box(p.vector(-1, -0.4, -1), p.vector(1.5, 0, 1),
             p.knots((8, 30) if dim == 2 else (4, 8), (2, 5)))
    p.clamp("floor", base["bottom"])
    strain = dice.log(1e-5, 2e-3)
    gap = dice.gap(0.1, 0.2 * strain)
    pad = p.body("pad", elastic(moduli[1], dice.uniform(0, 0.45)))
    pad.box(p.vector(-0.5, gap, -0.5), p.vector(0.5, gap + 0.2, 0.5),
            p.knots((4, 16) if dim == 2 else (2, 5), (2, 4)))
    p.facing = [(base["top"], pad["bottom"])]
    p.notes = dict(mu=mu, strain=strain, gap=gap)
    return p, pad, mu, strain, gap


def drag(dice, dim=2):
    """A pad is pressed on a base, and dragged forth and back. Each way that takes mu N."""
    p, pad, mu, strain, gap = pad_on_base(dice, dim)
    way, heading = dice.log(30 * strain, 0.4), dice.uniform(-0.6, 0.6) if dim == 3 else 0
    stops = [p.vector(s * math.cos(heading), -gap - 0.3 * strain, s * math.sin(heading))
             for s in (0, way, 0)]
    p.boundary("drive", pad["top"], displacement=moves(*stops))
    p.phases = 3
    p.notes["way"] = way

    def check(ends):
        for state, sign in zip(ends[1:], (1, -1)):
            force = state.force("drive")
            along = dot(force, p.vector(math.cos(heading), 0, math.sin(heading)))
            yield from near("the drag over the load", along / -force[-1],
                            sign * mu, 0.01 + 5 * strain / mu)
    p.check = check
    return p


def stick(dice, dim=2):
    """Friction alone holds a pad against a share of mu N. It must not creep under that load."""
    p, pad, mu, strain, gap = pad_on_base(dice, dim)
    share = dice.uniform(0.2, 0.9)
    shear = share * mu * strain
    p.boundary("push", pad["top"],
               traction=loads(*(p.vector(s, -strain) for s in (0, shear, shear))))
    p.phases, p.probes["pad"] = 3, p.vector(0, gap + 0.2)
    p.notes["share"] = share

    def check(ends):
        x = [state.u("pad")[0] for state in ends]
        yield from near("the floor's shear force", -ends[1].force("floor")[0], shear, 0.005)
        yield from within("the shift over the shear", (x[1] - x[0]) / shear, 0, 10)
        yield from near("the creep", x[2] - x[1], 0, 0.01, x[1] - x[0])
    p.check = check
    return p


def settle(dice):
    """A loose block starts askew on a rough base. Its weight lays it flat."""
    p = Problem(dice, 2)
    moduli, tilt, weight = dice.moduli(2), math.radians(dice.log(0.05, 15)), dice.log(1e-6, 1e-3)
    gap, height, c, s = dice.gap(0.1, 0), dice.uniform(0.2, 0.6), math.cos(tilt), math.sin(tilt)
    p.medium["Friction coefficient"] = dice.uniform(0.1, 0.8)
    base = p.body("base", elastic(moduli[0], 0.3)).box([-1, -0.5], [2, 0], p.knots((8, 30), (2, 6)))
    block = p.body("block", {**elastic(moduli[1], 0.3), "Body force": Weight([0, -weight])})
    block.patch(lambda u, v: [c * u - s * height * v, gap + s * u + c * height * v],
                p.knots((4, 14), (2, 6)))
    p.clamp("floor", base["bottom"])
    p.facing, p.weight = [(base["top"], block["bottom"])], [0, -weight * height]
    p.probes = {name: [c * u - s * height, gap + s * u + c * height]
                for name, u in (("low", 0), ("high", 1))}
    p.notes = dict(degrees=math.degrees(tilt), weight=weight, gap=gap)

    def check(ends):
        for name, point in p.probes.items():
            level = point[1] + ends[0].u(name)[1]
            yield from near(f"the {name} corner's level", level,
                            height, 1, 2 * weight + 0.003 * (gap + s))
    p.check = check
    return p
