"""Parts with bonds, bolts and pivots."""
import math

from closed_forms import confined_stretch
from comparisons import near
from problem import Problem
from quantities import Direction, Place, Quantity, Ramp, elastic, loads, moves
from vectors import cross, dot, minus, unit


def bonded(dice, dim=2):
    """Blocks between smooth walls, glued across small gaps or in contact. Each strains evenly."""
    p = Problem(dice, dim)
    count = dice.randint(2, 5 if dim == 2 else 3)
    is_glued = [True] + [dice.chance(0.6) for _ in range(count - 2)]
    dice.shuffle(is_glued)
    pressure = dice.log(1e-6, 0.1) * (dice.choice([1, -1]) if all(is_glued) else 1)
    level, travel, slack = 0, 0, 0
    for i, young in enumerate(dice.moduli(count)):
        height, poisson = dice.log(0.2, 1), dice.uniform(0, 0.45)
        strain = 1 - confined_stretch(young, poisson, pressure)
        if i:
            gap = dice.gap(0.002, 0.002) if is_glued[i - 1] else dice.gap(0.3, 0.01)
            level += gap
            travel += 0 if is_glued[i - 1] else gap
            slack += abs(gap * pressure) * is_glued[i - 1]  # Either side may fill it.
        block = p.body(f"block{i}", elastic(young, poisson))
        block.box(p.vector(0, level), p.vector(1, level + height, 1),
                  p.knots((1, 16) if dim == 2 else (1, 6), (1, 4)))
        level += height
        travel += height * strain
        p.notes["shortening"] = p.notes.get("shortening", 0) + height * strain
    for i, (below, above) in enumerate(zip(p.bodies, p.bodies[1:])):
        if is_glued[i]:
            p.sections[f"Bond glue{i}"] = {"Between": f"{below.name}, {above.name}",
                                           "Distance": Quantity(0.003, length=1)}
        else:
            p.facing.append((below["top"], above["bottom"]))
    p.roller("walls", [side for block in p.bodies for side in p.walls(block)])
    p.roller("floor", p.bodies[0]["bottom"])
    p.boundary("lid", p.bodies[-1]["top"], pressure=loads(pressure))
    p.probes["lid"] = p.vector(0.5, level, 0.5)
    p.notes.update(pressure=pressure, is_glued=is_glued)

    def check(ends):
        yield from near("the floor's force", ends[0].force("floor")[-1], pressure, 0.002)
        yield from near("the travel", -ends[0].u("lid")[-1], travel, 0.01,
                        abs(p.notes["shortening"]) + 100 * slack)
    p.check = check
    return p


def bolted(dice, dim=2):
    """Half of a bolt, with a stiff head glued on, clamps a loose sleeve. The head is pulled."""
    p = Problem(dice, dim)
    p.axisymmetric = dim == 2 and dice.chance(0.4)
    radius, wall, length = dice.uniform(0.15, 0.3), dice.uniform(0.1, 0.4), dice.uniform(0.8, 1.5)
    moduli, gap, strain = dice.moduli(2, 10), dice.gap(0.02, 0), dice.log(1e-5, 2e-3)
    bore, cells = radius + 0.05, (1, 5) if dim == 2 else (1, 3)
    shank = p.body("shank", elastic(moduli[0], 0))
    shank.box(p.vector(0, 0), p.vector(radius, length, 0.3), p.knots(cells, (8, 14)))
    head = p.body("head", elastic(1e4 * max(moduli), 0))
    head.box(p.vector(0, length), p.vector(bore + wall, length + 0.4, 0.3), p.knots((4, 8), (2, 3)))
    sleeve = p.body("sleeve", elastic(moduli[1], 0))
    sleeve.box(p.vector(bore, 0), p.vector(bore + wall, length - gap, 0.3), p.knots(cells, (2, 8)))

    def area(inner, outer):
        across = math.pi * (inner + outer) if p.axisymmetric else 1 if dim == 2 else 0.3
        return (outer - inner) * across
    springs = [moduli[0] * area(0, radius) / length,
               moduli[1] * area(bore, bore + wall) / (length - gap)]
    preload = strain * length * min(springs)
    pull = dice.uniform(0, 2) * preload * sum(springs) / springs[1]
    plane = {"Point": Place(p.vector(0, dice.uniform(0.35, 0.65) * length)),
             "Axis": Direction(p.vector(0, dice.choice([1, -1])))} if dice.chance(0.5) else {}
    p.sections = {"Bond neck": {"Between": "shank, head"},
                  "Bolt bolt": {"Regions": "shank", **plane,
                                "Preload": Quantity(preload, dim - 1 + p.axisymmetric, 1)}}
    p.clamp("foot", shank["bottom"])
    p.clamp("floor", sleeve["bottom"])
    if not p.axisymmetric:
        p.roller("mirror", shank["left"] + head["left"] + (
            shank["front"] + head["front"] + head["back"] if dim == 3 else []))
    p.boundary("pull", head["top"], pressure=loads(0, -pull / area(0, bore + wall)))
    p.phases, p.has_load_steps = 2, True
    p.facing = [(sleeve["top"], head["bottom"])]
    p.notes = dict(preload=preload, pull=pull, gap=gap, plane=bool(plane))

    def check(ends):
        final = max(pull, preload + pull * springs[0] / sum(springs))
        for end, force, outer in zip(ends, (preload, final), (0, pull)):
            yield from near("the bolt's force",
                            end.row["bolt.force"] / (end.frame.stress * end.area),
                            force, 0.01)
            yield from near("the sleeve's force", end.force("floor")[-1], force - outer, 0.01,
                            force)
    p.check = check
    return p


def hinged(dice):
    """A moment swings a lever down on a thin block, which then bears it like a bed of springs."""
    p = Problem(dice, 2)
    start, raised = dice.uniform(0.3, 1.5), dice.choice([0, dice.log(1e-3, 0.8)])
    end, thickness, strain = start + 1, 0.05, dice.log(1e-4, 3e-3)
    kind = dice.choice(["rigid region", "rigid", "distributed"])
    block = p.body("block", elastic(1, 0))
    block.box([start, -thickness], [end, 0], p.knots((6, 20), (1, 2)))

    def place(u, v):
        x, y = (end + 0.2) * u, 0.6 * v
        return [x * math.cos(raised) - y * math.sin(raised),
                x * math.sin(raised) + y * math.cos(raised)]
    lever = p.body("lever", elastic(dice.log(0.1, 10) if kind == "rigid region" else 1e4, 0.3))
    lever.patch(place, p.knots((4, 24), (2, 4)))
    angle = strain * thickness / end
    moment = angle * (end ** 3 - start ** 3) / (3 * thickness)
    p.clamp("floor", block["bottom"])
    p.boundary("hinge", lever if kind == "rigid region" else lever["left"],
               attachment=kind.split()[0], pivot=Place([0, 0]), displacement=moves([0, 0]),
               moment_z=Ramp([-moment], 2, 1))
    p.facing = [(block["top"], lever["bottom"])]
    p.notes = dict(kind=kind, raised=raised, strain=strain)

    def check(ends):
        yield from near("the floor's force", ends[0].force("floor")[-1],
                        angle * (end ** 2 - start ** 2) / (2 * thickness), 0.01)
        if kind == "rigid region":
            yield from near("the turn", -ends[0].row["hinge.rotation_z"] - raised, angle, 0.02)
    p.check = check
    return p


def tumbling(dice, dim=2):
    """A bar is turned through up to two turns by a pivot at one end, and pulled at the other."""
    p = Problem(dice, dim)
    length, strain = dice.uniform(1.5, 4), dice.log(1e-5, 1e-2)
    axis = unit([dice.gauss(0, 1) for _ in range(3)]) if dim == 3 else [0, 0, 1]
    angle = dice.uniform(-4, 4) * math.pi
    bar = p.body("bar", elastic(1, 0))
    bar.box(p.vector(0, 0), p.vector(1, length, 1), p.knots((2, 5), (3, 8)))
    pivot, centre = [dice.uniform(-2, 2) for _ in range(dim)], p.vector(0.5, length, 0.5)

    def turned(vector):
        vector = (vector + [0])[:3]
        return [v * math.cos(angle) + c * math.sin(angle)
                + a * dot(axis, vector) * (1 - math.cos(angle))
                for v, c, a in zip(vector, cross(axis, vector), axis)][:dim]
    along, rotation = turned(p.vector(0, 1)), [angle * a for a in axis]
    p.boundary("hub", bar["bottom"], attachment=dice.choice(["rigid", "distributed"]),
               pivot=Place(pivot), displacement=moves(*[p.vector(0, 0)] * 2),
               **({"rotation": Ramp([rotation] * 2)} if dim == 3
                  else {"rotation_z": Ramp([angle] * 2)}))
    p.boundary("hook", bar["top"], attachment=dice.choice(["rigid", "distributed"]),
               force=Ramp([p.vector(0, 0), [strain * a for a in along]], dim - 1, 1))
    p.phases = 2
    p.notes = dict(angle=angle, strain=strain)

    def check(ends):
        swing = minus(turned(minus(centre, pivot)), minus(centre, pivot))
        yield from near("the miss of the swing", math.dist(ends[0].u("hook"), swing), 0, 1e-6, 1)
        yield from near("the stretch", dot(minus(ends[1].u("hook"), swing), along), strain * length,
                        0.02)
    p.check = check
    return p
