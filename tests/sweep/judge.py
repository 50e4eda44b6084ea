"""Finds what is wrong with the states of a run, from its files alone."""
import math

from comparisons import near, within
from vectors import cross, dot, mean, minus, unit


def depth_behind(face, point):
    """How far a point is behind a face, or from its rim if that is less. It is negative outside."""
    if len(face) == 2:
        along = unit(minus(face[1], face[0]))
        rims = [dot(minus(point, face[0]), along), dot(minus(face[1], point), along)]
        normal = [along[1], -along[0]]
    else:
        normal = unit(cross(minus(face[1], face[0]), minus(face[2], face[0])))
        rims = [dot(minus(point, a), unit(cross(normal, minus(b, a))))
                for a, b in zip(face, face[1:] + face[:1])]
    return min(dot(minus(face[0], point), normal), *rims)


def depths_in_cells(faces, opposite_faces):
    """How deep each vertex lies behind the nearest opposite face, in sizes of the larger face."""
    centres = [mean(face) for face in opposite_faces]
    for face in faces:
        for point in face:
            nearest = min(range(len(centres)), key=lambda i: math.dist(centres[i], point))
            opposite = opposite_faces[nearest]
            size = max(math.dist(*face[:2]), math.dist(*opposite[:2]))
            yield depth_behind(opposite, point) / size


def intrusion(problem, state):
    position, deepest = state.deformed(), 0
    for pair in problem.facing:
        one, other = ([[position(body, node) for node in face.vertices]
                       for face in body.sides[name]] for [(body, name)] in pair)
        deepest = max(deepest, *depths_in_cells(one, other), *depths_in_cells(other, one))
    return deepest


def imbalance(problem, states):
    """The largest sum of a state's forces, over the largest force of the run."""
    forces = [[*map(state.force, problem.boundaries), [w * state.row["t"] for w in problem.weight]]
              for state in states]
    load = max(math.hypot(*force) for some in forces for force in some)
    first = int(problem.axisymmetric)  # Radial forces need not add up.
    left_over = max(math.hypot(*list(map(sum, zip(*some)))[first:]) for some in forces)
    return left_over / (load or 1)


def energy_faults(states):
    """The energy must not grow by more than the work that is done."""
    held = [state.energy("kinetic") + state.energy("strain") for state in states]
    left = [own - state.energy("work") for own, state in zip(held, states)]
    rise = max((late - early for k, early in enumerate(left) for late in left[k:]))
    scale = max(*held, *map(abs, left))
    yield from within("the rise of the energy over its size", rise / scale, 0, 5e-3)


def phase_ends(frame, states):
    return states[frame.steps_per_phase - 1::frame.steps_per_phase]


def faults_of(problem, frame, states):
    """What fails of the family's own checks, and of those that every problem must pass."""
    yield from problem.check(phase_ends(frame, states))
    deepest = max(intrusion(problem, state) for state in states)
    yield from within("the intrusion in cells", deepest, 0, 0.25)
    if problem.has_inertia:
        yield from energy_faults(states)
    else:
        yield from within("the sum of the forces over the largest", imbalance(problem, states),
                          0, 1e-3)


def differences(problem, ends, twin_ends):
    """Where the results of one problem in two frames disagree."""
    expected = problem.invariants(ends)
    for what, got in problem.invariants(twin_ends).items():
        yield from near(f"in another frame, {what}", got, expected[what], problem.spread)
