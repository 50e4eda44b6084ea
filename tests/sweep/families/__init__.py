"""A family is a function from dice to a problem. Its docstring says what the problem is.

It poses the problem in reduced units, with a size and a softest modulus of about 1. Rolling the
dice in another order, or adding a family, changes the problems that the seeds stand for.
"""
from functools import partial

from families.assemblies import bolted, bonded, hinged, tumbling
from families.beams import bend, hairpin, leaves
from families.blocks import edge, punch, stack, thermal, wedge
from families.friction import drag, settle, stick
from families.inertia import collide, pendulum, shot, skid, spin_up
from families.loose_parts import loose_pin, rolling
from families.plasticity import hot_forming, indent, upset
from families.round_parts import hertz, iron, pin, release, shrink_fit, unstructured
from families.rubber import rubber_block, rubber_tyre

FAMILIES = {family.__name__: family for family in (
    stack, hertz, punch, wedge, edge, drag, stick, shrink_fit, leaves, bend, pin, settle, iron,
    hairpin, rubber_block, rubber_tyre, indent, upset, thermal, release)}
FAMILIES.update({family.__name__ + "_3d": partial(family, dim=3)
                 for family in (stack, hertz, punch, drag, stick, thermal)})
FAMILIES.update({family.__name__: family
                 for family in (unstructured, rolling, loose_pin, hot_forming)})
FAMILIES.update({family.__name__: family for family in (bonded, bolted, hinged, tumbling)})
FAMILIES.update({family.__name__ + "_3d": partial(family, dim=3)
                 for family in (bonded, bolted, tumbling)})
FAMILIES.update({family.__name__: family for family in (collide, skid, spin_up, pendulum, shot)})
FAMILIES.update({family.__name__ + "_3d": partial(family, dim=3) for family in (collide, skid)})


def family_of(seed):
    """Successive seeds take the families in turn."""
    return list(FAMILIES)[seed % len(FAMILIES)]
