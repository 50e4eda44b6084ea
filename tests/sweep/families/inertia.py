"""Parts with inertia. Their densities are such that the motion of interest lasts about a phase."""
import math

import numpy as np
from scipy.special import ellipk

from comparisons import near, within
from meshes import even
from problem import Problem
from quantities import Place, elastic, moves, moving


def moving_problem(dice, dim, phases):
    p = Problem(dice, dim)
    p.has_inertia, p.phases = True, phases
    return p


def collide(dice, dim=2):
    """A bar hits a longer one of the same impedance, and stops. Both may drift as well."""
    p = moving_problem(dice, dim, 2)
    wave, ratio, longer = dice.uniform(3, 5), dice.log(0.3, 3), dice.uniform(1, 1.5)
    speed, width = wave * dice.log(1e-5, 3e-3), dice.uniform(0.2, 0.4)
    gap, drift = dice.gap(0.2 * speed, 0), dice.choice([0, dice.uniform(-30, 30) * speed])
    cells = (1, 5 - dim), (20, 30)
    striker = p.body("striker", {**elastic(1, 0), **moving(wave ** -2, p.vector(0, drift + speed))})
    striker.box(p.vector(0, -1), p.vector(width, 0, width), p.knots(*cells))
    target = p.body("target", {**elastic(ratio, 0),
                               **moving(wave ** -2 / ratio, p.vector(0, drift))})
    target.box(p.vector(0, gap), p.vector(width, gap + ratio * longer, width), p.knots(*cells))
    p.probes = {"striker": p.vector(width / 2, -0.5, width / 2)}
    p.facing = [(striker["top"], target["bottom"])]
    p.notes = dict(strain=speed / wave, ratio=ratio, gap=gap, drift=drift / speed)

    def check(ends):
        # It goes at half its speed while they touch.
        for time, state in enumerate(ends, 1):
            yield from near("the striker's travel", state.u("striker")[-1] - drift * time - gap,
                            speed / wave, 0.15)
    p.check = check
    return p


def skid(dice, dim=2):
    """A stiff block is thrown along a rough slope, and comes to rest."""
    p = moving_problem(dice, dim, 2)
    mu, way, stop = dice.uniform(0.1, 0.7), dice.uniform(0.2, 1.5), dice.uniform(1.1, 1.8)
    slope, strain, speed = dice.uniform(-0.5, 0.5) * mu, dice.log(1e-9, 1e-6), 2 * way / stop
    gravity = speed / stop / (mu - slope)
    moduli, density = dice.moduli(2, 100), strain / gravity
    p.medium["Friction coefficient"] = mu
    block = p.body("block", {**elastic(moduli[0], 0.3), **moving(
        density, p.vector(speed, 0), p.vector(slope * gravity, -gravity))})
    fine = 2 if dim == 2 else 1
    block.box(p.vector(0, 0), p.vector(1, 0.3, 1), p.knots((2, 4 * fine), (1, 2 * fine)))
    base = p.body("base", {**elastic(moduli[1], 0.3), **moving(density, p.vector(0, 0))})
    base.box(p.vector(-0.3, -0.4, -0.3), p.vector(2.8, 0, 1.3), p.knots((3, 6 * fine), (1, 2)))
    p.clamp("floor", base["bottom"])
    p.probes = {"block": p.vector(0.5, 0.15, 0.5)}
    p.facing = [(base["top"], block["bottom"])]
    p.notes = dict(mu=mu, slope=slope, strain=strain, way=way)

    def check(ends):
        yield from near("the speed", ends[0].v("block")[0], speed * (1 - 1 / stop), 0.01, speed)
        yield from near("the way", ends[1].u("block")[0], way, 0.01)
        weight = 0.3 * density * gravity
        yield from near("the floor's force", ends[1].force("floor")[-1], weight, 0.02)
    p.check = check
    return p


def spin_up(dice):
    """A ring is set down sliding on a rough floor, and keeps its angular momentum about that."""
    p = moving_problem(dice, 2, 1)
    mu, speed, bore = dice.uniform(0.15, 0.6), dice.uniform(0.2, 0.6), dice.uniform(0.4, 0.7)
    gyration = (1 + bore ** 2) / 2
    gravity = speed * gyration / (1 + gyration) / (mu * dice.uniform(0.3, 0.6))
    moduli, density = dice.moduli(2, 100), dice.log(1e-4, 1e-3) / gravity
    p.medium["Friction coefficient"] = mu
    ring = p.body("ring", {**elastic(moduli[0], 0.3), **moving(density, [speed, 0], [0, -gravity]),
                           "Stiffness damping": 0.05 * math.sqrt(density / moduli[0])})
    ring.arc([0, 0], (bore / 2, 0.5), (-math.pi / 2, 1.5 * math.pi),
             [even(2 // p.degree), even(dice.randint(100, 160) // p.degree)])
    floor = p.body("floor", elastic(moduli[1], 0.3))
    floor.box([-0.5, -0.8], [1.2, -0.5], p.knots((4, 20), (1, 2)))
    p.clamp("floor", floor)
    middle = (1 + bore) / 4
    p.probes = {f"p{k}": [middle * math.cos(k * math.pi / 4), middle * math.sin(k * math.pi / 4)]
                for k in range(8)}
    p.facing = [(floor["top"], ring["right"])]
    p.notes = dict(mu=mu, speed=speed, bore=bore, strain=density * gravity)

    def check(ends):
        # The ring's vibrations cancel in the means around it.
        places = np.array([np.add(point, ends[0].u(name)) for name, point in p.probes.items()])
        (x, y), (u, v) = (places - places.mean(0)).T, np.array([*map(ends[0].v, p.probes)]).T
        rim = (y * u - x * v).sum() / (x * x + y * y).sum() / 2
        yield from near("the angular momentum", u.mean() + gyration * rim, speed, 0.02)
        yield from near("the rim's speed", rim, u.mean(), 0.25)
    p.check = check
    return p


def pendulum(dice):
    """A bar on a hinge swings out and back in a phase, however far it goes."""
    p = moving_problem(dice, 2, 1)
    length, width, angle = dice.uniform(0.5, 2), dice.uniform(0.1, 0.3), dice.log(0.01, 2.5)
    kind = dice.choice(["rigid region", "rigid", "distributed", "point"])
    reduced = (length ** 2 / 3 + width ** 2 / 12) / (length / 2)
    frequency = 2 * ellipk(math.sin(angle / 2) ** 2)
    gravity = reduced * frequency ** 2
    strain = dice.log(1e-8, 1 if kind == "rigid region" else 1e-6)
    bar = p.body("bar", {**elastic(1, 0.3), **moving(
        strain / gravity, [0, 0], [gravity * math.sin(angle), -gravity * math.cos(angle)])})
    bar.box([-width / 2, -length], [width / 2, 0], [even(2), even(dice.randint(2, 8))])
    if kind == "point":
        p.clamp("hinge", (0, 0))
    else:
        p.boundary("hinge", bar if kind == "rigid region" else bar["top"],
                   attachment=kind.split()[0], pivot=Place([0, 0]), displacement=moves([0, 0]))
    p.probes = {"tip": [0, -length]}
    p.facing = [(bar["top"], bar["bottom"])]
    p.notes = dict(kind=kind, angle=angle, strain=strain)

    def check(ends):
        tip = length * math.sin(2 * angle), length * (1 - math.cos(2 * angle))
        miss = math.dist(ends[0].u("tip"), tip)
        yield from near("the tip's miss", miss, 0, 0.005, length * angle)
        fastest = 2 * frequency * length * math.sin(angle / 2)
        yield from near("its speed", math.hypot(*ends[0].v("tip")), 0, 0.01, fastest)
    p.check = check
    return p


def shot(dice):
    """A block comes from afar at a thin sheet, fast or slowly, askew or not. It must not pass."""
    p = moving_problem(dice, 2, 1)
    distance, thickness, tilt = dice.log(1, 1000), dice.log(0.005, 0.1), dice.gap(0.7, 0)
    speed = distance + dice.uniform(1, 3)
    wave, c, s = speed / dice.log(3e-3, 0.05), math.cos(tilt), math.sin(tilt)
    if dice.chance(0.5):
        p.medium["Friction coefficient"] = dice.uniform(0.1, 0.5)
    block = p.body("block", {**elastic(1, 0.3), **moving(wave ** -2, [0, -speed]),
                             "Stiffness damping": 0.02 / wave})
    block.patch(lambda u, v: [c * u - s * v, distance + s * u + c * v], p.knots((3, 8), (3, 8)))
    sheet = p.body("sheet", elastic(dice.log(0.1, 100), 0.3))
    sheet.box([-4, -thickness], [5, 0], p.knots((3, 30), (1, 1)))
    p.clamp("sheet", sheet)
    p.probes = {"block": [(c - s) / 2, distance + (s + c) / 2]}
    p.facing = [(sheet["top"], block["bottom"])]
    p.notes = dict(distance=distance, mach=speed / wave, tilt=tilt, thickness=thickness)

    def check(ends):
        height = p.probes["block"][1] + ends[0].u("block")[1]
        yield from within("the block's height", height, 0.45, 0.75 + speed - distance)
    p.check = check
    return p
