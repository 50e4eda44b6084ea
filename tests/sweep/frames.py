"""The units, place and order in which a problem is written down."""
from quantities import Arrow, Direction, Place, Quantity, Ramp, Weight
from vectors import cross, dot, unit


class Frame:
    """What must not matter: units, place, orientation, the order of the parts, and the steps."""

    # The numbers that stand for a millimetre, a megapascal and a W/(m K).
    UNITS = {"mm": (1, 1, 1e-3), "m": (1e-3, 1e6, 1), "um": (1e3, 1, 1e6)}

    def __init__(self, dice, problem):
        dim = problem.dim
        self.units = dice.choice(list(self.UNITS))
        sizes = dice.log(0.1, 1000), dice.log(1, 2e5), dice.log(1, 400)
        self.length, self.stress, self.conductivity = (
            s * u for s, u in zip(sizes, self.UNITS[self.units]))
        self.axes = [[float(i == j) for j in range(dim)] for i in range(dim)]
        self.shift = [0] * dim
        self.turned = not problem.axisymmetric and dice.chance(0.6)
        if self.turned:
            first, other = (unit([dice.gauss(0, 1) for _ in range(dim)]) for _ in range(2))
            second = [-first[1], first[0]] if dim == 2 else unit(cross(first, other))
            self.axes = [first, second] if dim == 2 else [first, second, cross(first, second)]
            self.shift = [dice.uniform(-5, 5) for _ in range(dim)]
        self.bodies = dice.sample(problem.bodies, len(problem.bodies))
        self.steps_per_phase = dice.choice([1, 1, 2, 3, 5] if problem.phases < 3 else [1, 1, 2])
        self.between = dice.choice(["all", ", ".join(body.name for body in self.bodies)])

    def turn(self, vector):
        return [dot(row, vector) for row in self.axes]

    def turn_back(self, vector, size):
        return [dot(column, vector) / size for column in zip(*self.axes)]

    def place(self, point):
        return [(x + s) * self.length for x, s in zip(self.turn(point), self.shift)]

    def text(self, value):
        if isinstance(value, Quantity):
            return str(value.value * self.length ** value.length * self.stress ** value.stress
                       * self.conductivity ** value.conductivity)
        if isinstance(value, Ramp):
            numbers = [self.text(Quantity(v, value.length, value.stress)) for v in value.values]
            if not any(value.values):
                return "0"
            rows = ", ".join(f"{time}: {number}" for time, number in enumerate(numbers, 1))
            return f"table(t, 0: 0, {rows})"
        if isinstance(value, Place):
            return self.text(self.place(value.point))
        if isinstance(value, Direction):
            return self.text(self.turn(value.vector))
        if isinstance(value, Arrow):
            return ", ".join(self.text(Quantity(x, value.length, value.stress))
                             for x in self.turn(value.vector))
        if isinstance(value, Weight):
            return ", ".join(f"{x * self.stress / self.length} * t"
                             for x in self.turn(value.vector))
        if isinstance(value, tuple):
            return value[0].format(*map(self.text, value[1:]))
        return ", ".join(map(repr, value)) if isinstance(value, list) else str(value)

    def section(self, title, keys):
        lines = [f"subsection {title}"]
        for key, value in keys.items():
            if isinstance(value, Ramp) and isinstance(value.values[0], list):
                for axis, values in zip("xyz", zip(*map(self.turn, value.values))):
                    lines.append(f"  set {key} {axis} = {self.text(value._replace(values=values))}")
            else:
                lines.append(f"  set {key} = {self.text(value)}")
        return "\n".join(lines) + "\nend\n"
