"""Cases with inertia, and what is read from their results."""
import numpy as np

from support import ELEMENTS, changed, listed

# Waves go at 100 in it.
SOFT = {"Youngs modulus": 1e4, "Poisson ratio": 0, "Density": 1}
WAVE_SPEED = 100


def stacked(layers, element="Q1", width=1, cells=1, **loading):
    """Layers along the last axis. The solid `soft` fills the one called bar."""
    dimension, keys = ELEMENTS[element]
    return {"Dimension": dimension,
            "Mesh": {"Extent": listed([width] * (dimension - 1)),
                     "Cells": listed([cells] * (dimension - 1)), "Layers": layers, **keys},
            "Solid soft": {"Regions": "bar", **SOFT},
            "Loading": {"Inertia": "true",
                        **{key.replace("_", " ").capitalize(): v for key, v in loading.items()}}}


def held(case, **place):
    return {**place, **{f"Displacement {axis}": 0 for axis in "xyz"[:case["Dimension"]]}}


def with_floor(case, **medium):
    """Its layer called floor stands still."""
    return changed(case, {
        "Solid hard": {"Regions": "floor", "Youngs modulus": 1e6, "Poisson ratio": 0},
        "Boundary floor": held(case, Regions="floor"),
        "Third medium air": medium or {"Between": "all"}})


def in_load_steps(case, **steps):
    """Each is given by its keys, and has no inertia unless those say so."""
    return changed(case, {"Loading": None,
                          **{f"Load step {name}": keys for name, keys in steps.items()}})


def rising_zeros(result, column, level=0):
    times, values = result.column("t"), result.column(column) - level
    return np.array([np.interp(0, values[k:k + 2], times[k:k + 2]) for k in range(len(times) - 1)
                     if values[k] < 0 <= values[k + 1]])


def energy_left(result):
    """What the parts have, less the work that they were given."""
    return (result.column("energy.kinetic") + result.column("energy.strain")
            - result.column("energy.work"))


def greatest_rise(values):
    return np.max(values - np.minimum.accumulate(values))
