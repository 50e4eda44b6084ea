"""The folder of a run, as far as the options ask for it."""

from functools import cached_property
from pathlib import Path
from typing import Optional, Sequence

import numpy as np

from .base import NothingToDraw
from .fields import FIELDS, SURFACE_FIELDS, Field, find_field
from .parts import choose, read_parts
from .series import Step, read_series
from .state import State, join, read_piece, read_state
from .table import read_table


class Results:
    def __init__(self, folder: Path, parts: Sequence[str] = (), facing: Optional[str] = None,
                 medium: Optional[str] = None) -> None:
        """States hold only the `parts` named, if any. Surfaces hold only the faces of those that
        are `facing` that part across that `medium`."""
        self.folder = folder
        self.table = read_table(folder)
        self.parts = read_parts(folder)
        self.media = [name.removesuffix(".open_share") for name in self.table.columns
                      if name.endswith(".open_share")]
        self.chosen_parts = self.numbers_of(list(parts))
        self.faced_parts = self.numbers_of([facing] if facing else [])
        self.chosen_media = [self.media.index(name) + 1
                             for name in choose([medium] if medium else [], self.media, "medium")]
        self.last_read: Optional[tuple[Step, State]] = None

    def numbers_of(self, names: list[str]) -> list[int]:
        choose(names, [part.name for part in self.parts], "part")
        return [part.number for part in self.parts if part.name in names]

    def name_of(self, number: int) -> str:
        return next((part.name for part in self.parts if part.number == number), "")

    @cached_property
    def series(self) -> list[Step]:
        return read_series(self.folder / "solution.pvd",
                           "The fields were not written: set 'Output/Write fields' to true.")

    @cached_property
    def surface_series(self) -> list[Step]:
        return read_series(self.folder / "surface.pvd",
                           "It needs a third medium and 'Output/Write fields'.")

    def state(self, step: Step) -> State:
        if self.last_read is None or self.last_read[0] != step:
            self.last_read = None  # Two large states might not fit in memory.
            self.last_read = step, self.of_chosen_parts(read_state(step.file))
        return self.last_read[1]

    def surface(self, step: Step, averaged: bool = True) -> State:
        """Unless it is averaged, each face has its own points, and so its own values at an edge."""
        surface = self.of_chosen_parts(read_piece(step.file))
        if self.chosen_media:
            surface = surface.only(np.isin(surface.arrays["third_medium"][:, 0], self.chosen_media))
        if self.faced_parts:
            surface = surface.only(np.isin(surface.other_parts, self.faced_parts))
        return join([surface]) if averaged else surface

    def surface_at(self, number: int) -> Optional[State]:
        """That of a step, if it has one; not averaged."""
        try:
            return next((self.surface(step, False) for step in self.surface_series
                         if step.number == number), None)
        except NothingToDraw:
            return None

    def of_chosen_parts(self, state: State) -> State:
        return state.only(np.isin(state.parts, self.chosen_parts)) if self.chosen_parts else state

    def fields(self, names: list[str]) -> dict[str, Field]:
        """Any array of the files will do as a name."""
        known = {**FIELDS, **SURFACE_FIELDS}
        return {name: known.get(name) or find_field(name, self.state(self.series[-1]))
                for name in names}

    def is_thermal(self, state: State) -> bool:
        temperature = FIELDS["temperature"].values(state)
        return bool(temperature.min() < temperature.max()
                    or any(flow.any() for flow in self.table.by_owner("heat_flow").values()))

    def usual_fields(self) -> dict[str, Field]:
        """Those that an engineer would look at, as far as the run has them."""
        last = self.state(self.series[-1])
        names = ["von_mises", "principal_stress_1", "principal_stress_3", "displacement",
                 "principal_strain_1", "principal_strain_3", "plastic_strain"]
        if self.is_thermal(last):
            names += ["temperature", "heat_flux"]
        fields = {name: FIELDS[name] for name in names if FIELDS[name].array in last.arrays}
        if self.media:
            fields["contact_pressure"] = SURFACE_FIELDS["contact_pressure"]
        return fields
