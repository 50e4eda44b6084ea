"""The peak of each field in each part, with its place."""

from dataclasses import dataclass
from typing import Iterator

import numpy as np

from .base import Floats
from .csv_files import Rows
from .fields import Field
from .parts import parts_in, side_text
from .results import Results
from .series import Step


@dataclass(frozen=True)
class Peak:
    step: Step
    part: str
    other_part: str  # For a field on the surfaces.
    name: str
    field: Field
    value: float
    place: Floats  # Undeformed.

    @property
    def owner(self) -> str:
        return side_text(self.part, self.other_part)


def find_peaks(results: Results, step: Step, fields: dict[str, Field]) -> Iterator[Peak]:
    state, surface = results.state(step), results.surface_at(step.number)
    for name, field in fields.items():
        if (source := surface if field.is_on_surfaces else state) is None:
            continue
        values = field.values(source)
        for part in parts_in(source, results.parts):
            is_own = (source.parts == part.number) & np.isfinite(values) & (not part.is_medium)
            for other in np.unique(source.other_parts[is_own]):
                (points,) = np.nonzero(is_own & (source.other_parts == other))
                best = points[np.argmax(field.peak_sign * values[points])]
                yield Peak(step, part.name, results.name_of(other), name, field, values[best],
                           source.points[best, :state.dimension])


def highest(peaks: list[Peak]) -> list[Peak]:
    """Of each field and part, over all states. Those that are next to nothing are left out."""
    best: dict[tuple[str, str], Peak] = {}
    for peak in peaks:
        known = best.setdefault((peak.name, peak.owner), peak)
        if peak.field.peak_sign * (peak.value - known.value) > 0:
            best[peak.name, peak.owner] = peak
    sizes: dict[str, float] = {}
    for peak in best.values():
        sizes[peak.name] = max(sizes.get(peak.name, 0), abs(peak.value))
    return [peak for peak in best.values() if abs(peak.value) > 1e-6 * sizes[peak.name]]


def peak_rows(peaks: list[Peak], dimension: int) -> Rows:
    return [["step", "t", "part", "other_part", "field", "value", *"xyz"[:dimension]],
            *([peak.step.number, peak.step.time, peak.part, peak.other_part, peak.name,
               peak.value, *peak.place] for peak in peaks)]


def place_text(place: Floats) -> str:
    unit = 10.0 ** (np.floor(np.log10(np.abs(place).max() or 1)) - 4)
    return "(" + ", ".join(f"{x:.5g}" for x in np.round(place / unit) * unit + 0.0) + ")"


def describe(peaks: list[Peak]) -> str:
    return "\n".join(f"{peak.field.label} in {peak.owner}: {peak.value:.5g} at "
                     f"{place_text(peak.place)}, step {peak.step.number}" for peak in peaks)
