"""Elastic balls, rollers, rings and pins."""
import math

from comparisons import near, within
from meshes import even, graded
from problem import Problem
from quantities import elastic, loads, moves
from vectors import dot


def round_on_flat(p, materials, radius, gap, knots):
    """Half a round part, or a quarter in 3D, above a flat one. Both are 1 wide and high."""
    def place(*u):
        low = gap + radius - math.sqrt(radius ** 2 - dot(u[:-1], u[:-1]))
        return [*u[:-1], low + u[-1] * (1 + gap - low)]
    *along, up = knots()
    flat = p.body("flat", materials[0])
    flat.box(p.vector(0, -1), p.vector(1, 0, 1), along + [[1 - u for u in reversed(up)]])
    ball = p.body("round", materials[1]).patch(place, knots())
    if not p.axisymmetric:
        planes = "left" if p.dim == 2 else "left front"
        p.roller("symmetry", flat[planes] + ball[planes])
    p.roller("floor", flat["bottom"])
    p.facing = [(flat["top"], ball["bottom"])]
    return ball


def hertz(dice, dim=2):
    """A cylinder or sphere under a force. The contact's radius is a tenth of the parts' size."""
    p = Problem(dice, dim, degree=1 if dim == 3 else None)
    p.axisymmetric = dim == 2 and dice.chance(0.5)
    moduli, ratios = dice.moduli(2), [dice.uniform(0.1, 0.4) for _ in range(2)]
    effective = 1 / sum((1 - nu ** 2) / e for e, nu in zip(moduli, ratios))
    a, radius = 0.1, dice.log(5, 100)
    gap = dice.gap(0.2, a * a / radius)

    def knots():
        cells = dice.randint(24, 40) // p.degree if dim == 2 else dice.randint(9, 11)
        return [graded(cells, 4)] * (dim - 1) + [graded(cells * 3 // 4, 4)]
    ball = round_on_flat(p, list(map(elastic, moduli, ratios)), radius, gap, knots)
    if p.axisymmetric or dim == 3:
        force = 4 * effective * a ** 3 / (3 * radius)
        peak, area = 1.5 * force / (math.pi * a * a), math.pi if dim == 2 else 4
    else:
        force = math.pi * effective * a * a / (4 * radius)
        peak, area = 2 * force / (math.pi * a), 2
    p.boundary("lid", ball["top"], traction=loads(p.vector(0, -force / area)))
    p.notes = dict(radius=radius, gap=gap)
    p.check = lambda ends: near("the peak pressure", ends[0].peak(),
                                peak, 0.06 if dim == 2 else 0.2)
    return p


def unstructured(dice):
    """A cylinder under a force, like `hertz`, but on Delaunay's triangles."""
    p = Problem(dice, 2, simplex=True)
    moduli, a, radius = dice.moduli(2), 0.15, dice.log(5, 100)
    gap = dice.gap(0.2, a * a / radius)

    def knots():
        cells = dice.randint(30, 44) // p.degree
        return [graded(cells, 2.5), graded(cells * 3 // 4, 2.5)]

    def place(u, v):
        low = gap + radius - math.sqrt(radius ** 2 - u * u)
        return [u, low + v * (1 + gap - low)]
    along, up = knots()
    flat = p.body("flat", elastic(moduli[0], 0.3))
    flat.scatter(lambda u, v: [u, v - 1], [along, [1 - v for v in reversed(up)]], dice)
    cylinder = p.body("round", elastic(moduli[1], 0.3)).scatter(place, knots(), dice)
    force = math.pi * a * a / (4 * radius * sum(0.91 / young for young in moduli))
    p.roller("symmetry", flat["left"] + cylinder["left"])
    p.roller("floor", flat["bottom"])
    p.boundary("lid", cylinder["top"], traction=loads([0, -force / 2]))
    p.facing, p.notes = [(flat["top"], cylinder["bottom"])], dict(radius=radius, gap=gap)
    p.check = lambda ends: near("the peak pressure", ends[0].peak(), 2 * force / (math.pi * a), 0.1)
    return p


def release(dice):
    """A smooth elastic contact is loaded, parted and loaded again. It must have no memory."""
    p = Problem(dice, 2)
    p.axisymmetric = dice.chance(0.4)
    depth, radius = dice.log(1e-3, 0.15), dice.log(1.2, 10)
    gap = dice.gap(0.3, depth)

    def knots():
        return [graded(dice.randint(10, 20) // p.degree, 2),
                graded(dice.randint(6, 12) // p.degree, 2)]
    materials = [elastic(young, dice.uniform(0, 0.45)) for young in dice.moduli(2)]
    ball = round_on_flat(p, materials, radius, gap, knots)
    approaches = depth / 2, depth, depth / 2, -dice.log(0.01, 10) * depth, depth
    p.boundary("drive", ball["top"], displacement_normal=moves(*(-gap - d for d in approaches)))
    p.phases, p.notes = 5, dict(depth=depth, gap=gap, apart=-approaches[3])

    def check(ends):
        forces = [state.force("floor")[1] for state in ends]
        yield from within("the force at half the depth over the full one",
                          forces[0] / forces[1], 0.25, 0.501)
        yield from near("the force on the way back", forces[2], forces[0], 0.005)
        yield from near("the force when apart", forces[3], 0, 0.002, forces[1])
        yield from near("the force at the second time", forces[4], forces[1], 0.005)
    p.check = check
    return p


def shrink_fit(dice):
    """A sector of a hub on a hollow shaft that is too wide for it, against Lame's solution."""
    p = Problem(dice, 2)
    moduli, ratios = dice.moduli(2), [dice.uniform(0.1, 0.35) for _ in range(2)]
    bore, rim, excess = dice.uniform(0.4, 0.85), dice.uniform(1.15, 2), dice.log(2e-4, 3e-3)
    quarters = dice.choice([1, 2])
    angles = 0, quarters * math.pi / 2
    rings = []
    walls = (bore, 1 + excess), (1, rim)
    for name, radii, young, poisson in zip(("shaft", "hub"), walls, moduli, ratios):
        knots = [even(dice.randint(6, 10) // p.degree),
                 dice.knots(quarters * dice.randint(12, 30) // p.degree)]
        rings.append(p.body(name, elastic(young, poisson)).arc([0, 0], radii, angles, knots))
        p.roller(name + "_start", rings[-1]["bottom"])
        p.roller(name + "_end", rings[-1]["top"])
    if quarters == 2:  # Half rings are free to move along their cut, so hold one point of the hub.
        p.boundary("pin", (rim, 0), displacement=moves([0, 0]))
    p.facing = [(rings[0]["right"], rings[1]["left"])]
    p.notes = dict(excess=excess, bore=bore, rim=rim, quarters=quarters)

    def compliance(young, nu, other):
        return (1 + nu) * (1 - 2 * nu + other ** 2) / (young * abs(1 - other ** 2))
    pressure = excess / sum(map(compliance, moduli, ratios, (bore, rim)))
    p.check = lambda ends: near("the shaft's hoop force",
                                ends[0].force("shaft_start")[1], pressure, 0.03)
    return p


def pin(dice):
    """Half a hollow pin is pulled by a force against its eye, in which it has play or grips."""
    p = Problem(dice, 2)
    moduli, strain = dice.moduli(2), dice.log(1e-4, 1e-2)
    play = dice.choice([dice.log(0.1, 5), 0, -dice.log(0.1, 3)]) * strain
    parts = []
    walls = (0.5, 1 - play), (1, dice.uniform(1.3, 2))
    for name, radii, young in zip(("pin", "eye"), walls, moduli):
        knots = [even(dice.randint(4, 8) // p.degree), dice.knots(dice.randint(30, 60) // p.degree)]
        parts.append(p.body(name, elastic(young, 0.3)))
        parts[-1].arc([0, 0], radii, (-math.pi / 2, math.pi / 2), knots)
    p.roller("symmetry", parts[0]["bottom top"] + parts[1]["bottom top"])
    p.clamp("rim", parts[1]["right"])
    p.boundary("pull", parts[0]["left"], traction=loads([0, -strain]))
    p.facing, p.probes["bore"] = [(parts[0]["right"], parts[1]["left"])], [0, -0.5]
    p.notes = dict(strain=strain, play=play)
    p.check = lambda ends: near("the rim's force", ends[0].force("rim")[1],
                                strain * math.pi / 2, 0.01)
    # A grip moves the bore against the load, so its travel alone can be next to nothing.
    p.invariants = lambda ends: {"the pin's travel": abs(ends[0].u("bore")[1]) + 0.1 * strain,
                                 "the contact force": ends[0].passed()}
    return p


def iron(dice):
    """A smooth round tool is pressed deep into a soft layer, and led along it. It meets no drag."""
    p = Problem(dice, 2)
    depth, radius = dice.uniform(0.02, 0.12), dice.uniform(0.4, 0.8)
    gap = dice.gap(0.1, 0.02)
    layer = p.body("layer", elastic(1, dice.uniform(0.1, 0.45)))
    layer.box([-2, -0.5], [2, 0],
              [even(dice.randint(40, 70) // p.degree), even(dice.randint(6, 8) // p.degree)])
    tool = p.body("tool", elastic(dice.log(2, 1e4), 0.3))
    tool.arc([-0.5, gap + radius], (0.7 * radius, radius), (-math.pi, 0),
             [even(2), even(dice.randint(16, 32) // p.degree)])
    p.clamp("floor", layer["bottom"])
    p.boundary("drive", tool["left"],
               displacement=moves([0, -gap - depth], [dice.uniform(0.3, 1), -gap - depth]))
    p.phases, p.facing, p.notes = 2, [(layer["top"], tool["right"])], dict(depth=depth, gap=gap)

    def check(ends):
        first, last = (state.force("floor") for state in ends)
        yield from near("the force at the end", last[1], first[1], 0.04)
        yield from near("the drag", last[0], 0, 0.03, last[1])
    p.check = check
    return p
