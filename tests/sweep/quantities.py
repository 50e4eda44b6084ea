"""Values in reduced units, to which a frame gives its own."""
from collections import namedtuple

# A number with a unit, given as the powers of the frame's units of length, stress and conductivity.
Quantity = namedtuple("Quantity", "value length stress conductivity", defaults=(0, 0, 0))
# A load that is linear in t between the values at evenly spaced times, and 0 at t = 0.
Ramp = namedtuple("Ramp", "values length stress", defaults=(0, 0))
# A point, and a direction.
Place = namedtuple("Place", "point")
Direction = namedtuple("Direction", "vector")
# A vector with a unit, as in Quantity.
Arrow = namedtuple("Arrow", "vector length stress", defaults=(0, 0))
# A force per volume that grows with t.
Weight = namedtuple("Weight", "vector")


def stress(value):
    return Quantity(value, stress=1)


def moves(*values):
    return Ramp(values, length=1)


def loads(*values):
    return Ramp(values, stress=1)


def elastic(young, poisson):
    return {"Youngs modulus": stress(young), "Poisson ratio": poisson}


def moving(density, velocity, gravity=None):
    """Time has the same unit in all frames."""
    keys = {"Density": Quantity(density, -2, 1), "Initial velocity": Arrow(velocity, 1)}
    if gravity:
        keys["Body force"] = Arrow([density * g for g in gravity], -1, 1)
    return keys


def plastic(yielding, hardening):
    return {"Model": "J2 plasticity", **elastic(1, 0.3),
            "Yield stress": ("{} + {} * ep", stress(yielding), stress(hardening))}
