"""The peak of each field in each part, with its place."""

from dataclasses import dataclass
from typing import Iterator

import numpy as np

from .base import Floats
from .csv_files import Rows
from .fields import Field
from .parts import parts_in
from .results import Results
from .series import Step


@dataclass(frozen=True)
class Peak:
    step: Step
    part: str
    name: str
    field: Field
    value: float
    place: Floats  # Undeformed.


def find_peaks(results: Results, step: Step, fields: dict[str, Field]) -> Iterator[Peak]:
    state, surface = results.state(step), results.surface_at(step.number)
    for name, field in fields.items():
        if (source := surface if field.is_on_surfaces else state) is None:
            continue
        values = field.values(source)
        for part in parts_in(source, results.parts):
            (points,) = np.nonzero((source.parts == part.number) & np.isfinite(values))
            if len(points) and not part.is_medium:
                best = points[np.argmax(field.peak_sign * values[points])]
                yield Peak(step, part.name, name, field, values[best],
                           source.points[best, :state.dimension])


def highest(peaks: list[Peak]) -> list[Peak]:
    """Of each field and part, over all states. Peaks of zero are left out."""
    best: dict[tuple[str, str], Peak] = {}
    for peak in peaks:
        known = best.setdefault((peak.name, peak.part), peak)
        if peak.field.peak_sign * (peak.value - known.value) > 0:
            best[peak.name, peak.part] = peak
    return [peak for peak in best.values() if peak.value != 0]


def peak_rows(peaks: list[Peak], dimension: int) -> Rows:
    return [["step", "t", "part", "field", "value", *"xyz"[:dimension]],
            *([peak.step.number, peak.step.time, peak.part, peak.name, peak.value, *peak.place]
              for peak in peaks)]


def place_text(place: Floats) -> str:
    unit = 10.0 ** (np.floor(np.log10(np.abs(place).max() or 1)) - 4)
    return "(" + ", ".join(f"{x:.5g}" for x in np.round(place / unit) * unit + 0.0) + ")"


def describe(peaks: list[Peak]) -> str:
    return "\n".join(f"{peak.field.label} in {peak.part}: {peak.value:.5g} at "
                     f"{place_text(peak.place)}, step {peak.step.number}" for peak in peaks)
