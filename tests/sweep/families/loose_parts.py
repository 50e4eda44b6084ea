"""Round parts that no support holds."""
import math

from comparisons import near, within
from meshes import even
from problem import Problem
from quantities import elastic, loads, moves

WHOLE_TURN = 0, 2 * math.pi


def rolling(dice):
    """A loose roller between two rough plates. It goes half as far as the one that moves."""
    p = Problem(dice, 2)
    moduli, squeeze, way = dice.moduli(3, 100), dice.log(2e-3, 0.02), dice.uniform(0.1, 0.8)
    mu, gap = dice.uniform(0.15, 0.6), dice.gap(0.02, 0)
    p.medium["Friction coefficient"] = mu
    roller = p.body("roller", elastic(moduli[0], 0.3))
    roller.arc([0, 0], (0.25, 0.5), WHOLE_TURN,
               [even(4 // p.degree), even(dice.randint(60, 100) // p.degree)])
    floor, lid = (p.body(name, elastic(young, 0.3))
                  for name, young in zip(("floor", "lid"), moduli[1:]))
    floor.box([-0.5, -0.8], [1, -0.5], p.knots((14, 40), (2, 5)))
    lid.box([-1, 0.5 + gap], [0.5, 0.8 + gap], p.knots((14, 40), (2, 5)))
    p.clamp("floor", floor["bottom"])
    p.boundary("drive", lid["top"], displacement=moves(*([x, -gap - squeeze] for x in (0, way))))
    p.phases, p.probes = 2, {"east": [0.375, 0], "west": [-0.375, 0]}
    p.facing = [(floor["top"], roller["right"]), (roller["right"], lid["bottom"])]
    p.notes = dict(mu=mu, squeeze=squeeze, way=way, gap=gap)

    def check(ends):
        first, last = ((state.u("east")[0] + state.u("west")[0]) / 2 for state in ends)
        yield from near("the roller's travel", last - first, way / 2, 0.03)
        force = ends[1].force("floor")
        yield from within("the drag over the load", abs(force[0]) / force[1], 0, 0.1)
    p.check = check
    return p


def loose_pin(dice):
    """A whole hollow pin, free to spin, is pulled any way against its eye, rough or smooth."""
    p = Problem(dice, 2)
    moduli, strain, heading = dice.moduli(2), dice.log(1e-4, 1e-2), dice.uniform(*WHOLE_TURN)
    play = dice.choice([dice.log(0.1, 5), 0]) * strain
    mu = dice.choice([0, dice.uniform(0.05, 0.4)])
    if mu:
        p.medium["Friction coefficient"] = mu
    walls = (0.5, 1 - play), (1, dice.uniform(1.3, 2))
    pin, eye = (p.body(name, elastic(young, 0.3)).arc(
        [0, 0], radii, WHOLE_TURN,
        [even(dice.randint(4, 6) // p.degree), even(dice.randint(50, 90) // p.degree)])
        for name, radii, young in zip(("pin", "eye"), walls, moduli))
    pull = [strain * math.cos(heading), strain * math.sin(heading)]
    p.clamp("rim", eye["right"])
    p.boundary("pull", pin["left"], traction=loads(pull))
    p.facing = [(pin["right"], eye["left"])]
    p.probes = {"east": [0.75, 0], "west": [-0.75, 0]}
    p.notes = dict(strain=strain, play=play, mu=mu, heading=heading)

    def travel(state):
        return sum(u * f for name in p.probes for u, f in zip(state.u(name), pull)) / (2 * strain)

    def check(ends):
        force = math.hypot(*ends[0].force("rim"))
        yield from near("the rim's force", force, strain * math.pi, 0.01)
        yield from within("the travel beyond the play", (travel(ends[0]) - play) / strain, -0.01, 9)
    p.check = check
    p.invariants = lambda ends: {"the pin's travel": travel(ends[0]) + 0.1 * strain}
    p.spread = 0.02
    return p
