"""The default solid law under an even strain."""
import math

from vectors import dot


def lame(young, poisson):
    """The bulk and the shear modulus."""
    return young / (3 - 6 * poisson), young / (2 + 2 * poisson)


def neo_hookean(bulk, shear, stretches):
    """The principal Cauchy stresses of the default law."""
    volume = math.prod(stretches)
    first = dot(stretches, stretches)
    return [(bulk * math.log(volume) + shear * volume ** (-2 / 3) * (s * s - first / 3)) / volume
            for s in stretches]


def root(function, low, high):
    """The zero of a rising function."""
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (low, middle) if function(middle) > 0 else (middle, high)
    return low


def confined_stretch(young, poisson, pressure):
    """The stretch of a block that is pressed between smooth walls."""
    return root(lambda s: neo_hookean(*lame(young, poisson), (s, 1, 1))[0] + pressure, 0.1, 1.5)
