"""The states that a .pvd file lists."""

import re
from dataclasses import dataclass
from pathlib import Path

from .base import InputError, NothingToDraw
from .state import read_xml


@dataclass(frozen=True)
class Step:
    number: int  # As in results.csv.
    time: float
    file: Path

    @property
    def label(self) -> str:
        return f"t = {self.time:.4g}"


def read_series(file: Path, hint: str) -> list[Step]:
    """`hint` tells the user why a run may have no such series."""
    steps = []
    for entry in read_xml(file).iter("DataSet") if file.exists() else ():
        name = entry.get("file", "")
        try:
            (number,) = re.findall(r"-(\d+)\.p?vtu$", name)
            steps.append(Step(int(number), float(entry.get("timestep", "")), file.parent / name))
        except ValueError as error:
            raise InputError(f"{file} is damaged at its entry '{name}'.") from error
    if not steps:
        raise NothingToDraw(f"{file} is missing or lists no states. {hint}")
    return steps


def select_steps(series: list[Step], numbers: list[int]) -> list[Step]:
    """The steps of these numbers, or the last one if there are none."""
    by_number = {step.number: step for step in series}
    for number in numbers:
        if number not in by_number:
            raise InputError(f"There is no step {number}. The fields were written for steps "
                             f"{series[0].number} to {series[-1].number}.")
    return [by_number[number] for number in numbers] or series[-1:]


def thin_out(series: list[Step], count: int) -> list[Step]:
    """At most `count` evenly spaced steps, with the first and the last."""
    count = min(count, len(series))
    return [series[round(k * (len(series) - 1) / max(count - 1, 1))] for k in range(count)]
