"""The scalar fields that can be drawn, and their colour scales."""

from dataclasses import dataclass
from typing import Optional

import matplotlib
import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize

from .base import Floats, InputError
from .state import State

# Bands show isolines, and keep the files small.
BANDS = 24


def principal_values(tensors: Floats) -> Floats:
    return np.linalg.eigvalsh(np.nan_to_num(tensors).reshape(-1, 3, 3))[:, ::-1]


@dataclass(frozen=True)
class Field:
    label: str
    array: str
    colours: str = "viridis"
    component: Optional[int] = None  # Without one, a vector gives its magnitude.
    has_outliers: bool = True  # Gradients do, at corners and in flattened cells.
    principal: Optional[int] = None  # That value of a tensor, from the greatest down.
    is_on_surfaces: bool = False

    @property
    def peak_sign(self) -> int:
        return -1 if self.principal == 2 or self.array == "gap" else 1

    def values(self, state: State) -> Floats:
        if self.array not in state.arrays:
            raise InputError(f"The results have no field '{self.array}'.")
        array = state.arrays.get("tertium_" + self.array, state.arrays[self.array]).astype(float)
        if self.principal is not None:
            return principal_values(array)[:, self.principal]
        if self.component is None and array.shape[1] > 1:
            return np.linalg.norm(array, axis=1)
        return array[:, self.component or 0]


FIELDS = {
    "temperature": Field("temperature", "temperature", "inferno", has_outliers=False),
    "von_mises": Field("von Mises stress", "von_mises"),
    "heat_flux": Field("heat flux", "heat_flux", "plasma"),
    "displacement": Field("displacement", "displacement", "cividis", has_outliers=False),
    "speed": Field("speed", "velocity", "cividis", has_outliers=False),
    "pressure": Field("pressure", "pressure"),
    "J": Field("volume ratio J", "J", "cividis"),
    **{f"u_{x}": Field(f"displacement {x}", "displacement", "cividis", i, has_outliers=False)
       for i, x in enumerate("xyz")},
    "plastic_strain": Field("plastic strain", "plastic_strain"),
}
for kind, label, array in (("stress", "Cauchy stress", "cauchy_stress"),
                           ("strain", "logarithmic strain", "log_strain")):
    FIELDS |= {f"{kind}_{x}{y}": Field(f"{label} {x}{y}", array, component=3 * i + j)
               for i, x in enumerate("xyz") for j, y in enumerate("xyz") if i <= j}
    FIELDS |= {f"principal_{kind}_{k + 1}": Field(f"{word} principal {kind}", array, principal=k)
               for k, word in enumerate(("greatest", "middle", "least"))}

SURFACE_FIELDS = {array: Field(label, array, has_outliers=False, is_on_surfaces=True)
                  for array, label in (
    ("contact_pressure", "contact pressure"), ("shear_traction", "shear traction"),
    ("slip", "slip"), ("contact_status", "0 open, 1 stuck, 2 sliding"), ("gap", "gap"),
    ("contact_heat_flux", "heat flux into the solid"))}
CONTACT_PRESSURE = SURFACE_FIELDS["contact_pressure"]
FRICTION_FIELDS = [SURFACE_FIELDS[name] for name in ("shear_traction", "slip", "contact_status")]


def find_field(name: str, state: State) -> Field:
    """One that a plugin has added."""
    others = [own for own, values in state.arrays.items() if values.shape[1] <= 3]
    if name not in others:
        raise InputError(f"--fields: '{name}' is none of "
                         f"{', '.join(dict.fromkeys([*FIELDS, *SURFACE_FIELDS, *others]))}.")
    return Field(name, name)


def robust_limits(values: Floats) -> tuple[float, float]:
    """The extremes, unless the outermost 1% of the values would take over a third of the scale."""
    least, low, high, most = np.quantile(values, [0, 0.01, 0.99, 1])
    reach = (high - low) / 2 or np.inf
    return low if least < low - reach else least, high if most > high + reach else most


@dataclass
class ColourScale:
    mappable: ScalarMappable
    overflow: str  # The ends that values pass, as a colour bar's `extend`.


def colour_scale(field: Field, states: list[Floats],
                 limits: Optional[tuple[float, float]] = None) -> ColourScale:
    """One scale for the values of all the states."""
    states = [values[np.isfinite(values)] for values in states]
    states = [values for values in states if len(values)] or [np.zeros(1)]
    least = min(float(values.min()) for values in states)
    most = max(float(values.max()) for values in states)
    low, high = limits or (least, most)
    if not limits and field.has_outliers:
        lows, highs = zip(*map(robust_limits, states))
        low, high = min(lows), max(highs)
    # The files hold single precision, whose noise must not fill the scale of a uniform field.
    size = max(abs(low), abs(high))
    if not limits and high - low <= 1e-5 * size:
        low, high = low - (0.01 * size or 1), high + (0.012 * size or 1.2)

    # The darkest colours would hide the outlines.
    colours = ListedColormap(matplotlib.colormaps[field.colours](np.linspace(0.15, 1, BANDS)))
    overflow = ["neither", "min", "max", "both"][int(least < low) + 2 * int(most > high)]
    return ColourScale(ScalarMappable(Normalize(low, high), colours), overflow)
