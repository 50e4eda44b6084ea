"""Parts with flat faces."""
import math

from closed_forms import confined_stretch
from comparisons import near, within
from problem import Problem
from quantities import Quantity, elastic, loads, moves


def stack(dice, dim=2):
    """Blocks between smooth walls, held by contact alone. Each is strained evenly."""
    p = Problem(dice, dim)
    count = dice.randint(2, 6 if dim == 2 else 3)
    pressure = dice.log(1e-6, 0.2)
    level, gaps, shortening = 0, [], 0
    for i, young in enumerate(dice.moduli(count)):
        height, poisson = dice.log(0.1, 1), dice.uniform(0, 0.45)
        if i:
            gaps.append(dice.gap(0.5, 0.02))
            level += gaps[-1]
        block = p.body(f"block{i}", elastic(young, poisson))
        block.box(p.vector(0, level), p.vector(1, level + height, 1),
                  p.knots((1, 16) if dim == 2 else (1, 5), (1, 4)))
        level += height
        shortening += height * (1 - confined_stretch(young, poisson, pressure))
    p.roller("walls", [side for block in p.bodies for side in p.walls(block)])
    p.roller("floor", p.bodies[0]["bottom"])
    p.boundary("lid", p.bodies[-1]["top"], pressure=loads(pressure))
    p.probes["lid"] = p.vector(0.5, level, 0.5)
    p.facing = [(a["top"], b["bottom"]) for a, b in zip(p.bodies, p.bodies[1:])]
    p.notes = dict(pressure=pressure, gaps=gaps)

    def check(ends):
        yield from near("the floor's force", ends[0].force("floor")[-1], pressure, 0.002)
        yield from near("the shortening", -ends[0].u("lid")[-1] - sum(gaps), shortening, 0.01)
    p.check = check
    return p


def punch(dice, dim=2):
    """A flat punch with sharp edges goes up to a cell deep into a block."""
    p = Problem(dice, dim, degree=1 if dim == 3 else None)
    moduli = dice.moduli(2)
    cells = (12, 32) if dim == 2 else (6, 8)
    block = p.body("block", elastic(moduli[0], dice.uniform(0, 0.45)))
    block.box(p.vector(-1, -1, -1), p.vector(1, 0, 1), p.knots(cells, (4, 10 if dim == 2 else 4)))
    half, centre, depth = dice.uniform(0.25, 0.6), dice.uniform(-0.3, 0.3), dice.log(1e-5, 0.06)
    gap = dice.gap(0.3, depth)
    tool = p.body("punch", elastic(moduli[1], 0.3))
    tool.box(p.vector(centre - half, gap, -half), p.vector(centre + half, gap + 0.5, half),
             p.knots((2, 16) if dim == 2 else (2, 5), (2, 5)))
    p.clamp("floor", block["bottom"])
    rigid = moduli[1] > 100 and dice.chance(0.5)
    p.boundary("drive", tool if rigid else tool["top"],
               displacement=moves(p.vector(0, -gap - depth)))
    p.facing = [(block["top"], tool["bottom"])]
    p.notes = dict(depth=depth, gap=gap, rigid=rigid)
    # The stiffness of two columns under the punch, which the block's sides add to.
    columns = depth * (2 * half) ** (dim - 1) / (1 / moduli[0] + (0 if rigid else 0.5 / moduli[1]))
    p.check = lambda ends: within("the force over the columns'",
                                  ends[0].force("floor")[-1] / columns, 0.95, 9)
    p.invariants = lambda ends: {"the force": ends[0].force("floor")[-1]}
    return p


def wedge(dice):
    """A loose wedge is pushed into a smooth groove, whose jaws it spreads with P / (2 tan a)."""
    p = Problem(dice, 2)
    angle = math.radians(dice.uniform(10, 55))
    slope, moduli = math.tan(angle), dice.moduli(3)
    gap = dice.gap(0.1, 0.01)
    shift = dice.choice([0, dice.uniform(-1, 1) * gap * slope])
    force = dice.log(1e-6, 1e-3) * slope ** 2
    key = p.body("wedge", elastic(moduli[0], 0.3))
    key.patch(lambda u, v: [shift + (2 * u - 1) * (0.3 + v * slope), gap + v],
              p.knots((3, 12), (3, 14)))
    for name, sign, young in (("left", -1, moduli[1]), ("right", 1, moduli[2])):
        def place(u, v):
            y = -0.2 + 1.5 * v
            ends = sorted([sign * (0.3 + y * slope), sign * (1 + 1.3 * slope)])
            return [ends[0] + u * (ends[1] - ends[0]), y]
        jaw = p.body(f"{name}_jaw", elastic(young, 0.3)).patch(place, p.knots((2, 8), (3, 18)))
        p.clamp(name, jaw[name + " bottom"])
        p.facing.append((key[name], jaw["left" if sign > 0 else "right"]))
    p.boundary("push", key["top"], traction=loads([0, -force / (0.6 + 2 * slope)]))
    p.notes = dict(degrees=math.degrees(angle), force=force, gap=gap, shift=shift)

    def check(ends):
        yield from near("the spreading force", ends[0].force("left")[0], force / (2 * slope), 0.01)
        yield from near("a jaw's share", ends[0].force("left")[1], force / 2, 0.01)
    p.check = check
    return p


def edge(dice):
    """A round or flat slider is pressed on a table and led past its edge, where it is free."""
    p = Problem(dice, 2)
    moduli, crown = dice.moduli(2), dice.choice([0, dice.uniform(0.03, 0.08)])
    depth = dice.log(max(1e-4, crown / 15), 0.02)  # Enough for a contact over several cells.
    gap = dice.gap(0.1, depth)
    table = p.body("table", elastic(moduli[0], 0.3))
    table.box([-1.5, -0.6], [0, 0], p.knots((10, 24), (4, 8)))

    def place(u, v):
        low = crown * (2 * u - 1) ** 2
        return [-1.1 + 0.6 * u, gap + low + v * (0.4 - low)]
    slider = p.body("slider", elastic(moduli[1], 0.3)).patch(place, p.knots((8, 16), (3, 6)))
    p.clamp("floor", table["bottom"])
    p.boundary("drive", slider["top"],
               displacement=moves(*([x, -gap - depth] for x in (0, 0.3, 1.4))))
    p.phases, p.facing = 3, [(table["top"], slider["bottom"])]
    p.notes = dict(depth=depth, gap=gap, crown=crown)

    def check(ends):
        pressed = ends[0].force("floor")[1]
        yield from within("the force over the depth", pressed / depth, 0.03, 3)
        yield from near("the force beyond the edge",
                        math.hypot(*ends[2].force("floor")), 0, 0.002, pressed)
    p.check = check
    return p


def thermal(dice, dim=2):
    """A heated bar grows across a gap, and then conducts into a cold one, both between walls."""
    p = Problem(dice, dim)
    moduli, heights = dice.moduli(2, 100), [dice.log(0.3, 1.5) for _ in range(2)]
    conductivities, expansions = [1, dice.log(0.05, 20)], [dice.log(2e-6, 1e-5) for _ in range(2)]
    rise, conductance = dice.log(10, 200), dice.choice([math.inf, dice.log(0.3, 100)])
    resistances = [h / k for h, k in zip(heights, conductivities)]
    flux = rise / (sum(resistances) + 1 / conductance)
    mean_rises = rise - flux * resistances[0] / 2, flux * resistances[1] / 2
    growths = [1.3 / 0.7 * a * r * h for a, r, h in zip(expansions, mean_rises, heights)]
    gap = dice.choice([0, dice.uniform(0.05, 0.5), -dice.uniform(0.05, 0.5)]) * growths[0]
    compliance = sum(h * 1.3 * 0.4 / (0.7 * e) for h, e in zip(heights, moduli))
    pressure = (sum(growths) - gap) / compliance
    for i, (name, low) in enumerate((("hot", -heights[0]), ("cold", gap))):
        bar = p.body(name, {**elastic(moduli[i], 0.3), "Thermal expansion": expansions[i],
                            "Reference temperature": 20,
                            "Conductivity": Quantity(conductivities[i], conductivity=1)})
        bar.box(p.vector(0, low), p.vector(0.5, low + heights[i], 0.5),
                p.knots((2, 10) if dim == 2 else (1, 4), (6, 12) if dim == 2 else (4, 6)))
    hot, cold = p.bodies
    p.roller("walls", p.walls(hot) + p.walls(cold))
    p.roller("heater", hot["bottom"], temperature=("20 + {} * t", rise))
    p.roller("cooler", cold["top"], temperature=20)
    gas = dice.choice([0, 1e-4]) if conductance == math.inf else 0
    p.medium["Conductivity"] = Quantity(gas, conductivity=1)
    if conductance < math.inf:
        p.medium.update({"Conductivity model": "contact conductance",
                         "Conductance": Quantity(conductance, -1, 0, 1)})
    p.facing = [(hot["top"], cold["bottom"])]
    p.notes = dict(gap=gap, conductance=conductance, gas=gas)
    area = 0.5 ** (dim - 1)

    def check(ends):
        yield from near("the heat flow", ends[0].heat("heater"), flux * area, 0.015)
        yield from near("the heat that leaves", -ends[0].heat("cooler"),
                        ends[0].heat("heater"), 1e-4)
        yield from near("the force", ends[0].force("heater")[-1], pressure * area, 0.02)
    p.check = check
    return p
