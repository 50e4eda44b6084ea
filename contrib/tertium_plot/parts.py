"""The parts of a model, and choosing among them."""

from dataclasses import dataclass
from pathlib import Path

from .base import InputError
from .csv_files import read_records
from .state import State


@dataclass(frozen=True)
class Part:
    number: int  # As in the arrays named `part`.
    name: str
    section: str = ""
    is_medium: bool = False


def read_parts(folder: Path) -> list[Part]:
    return [Part(int(float(row["part"] or 0)), row["name"], row["section"], row["medium"] == "1")
            for row in read_records(folder / "parts.csv", ["name", "section"], ["part", "medium"])]


def parts_in(state: State, known: list[Part]) -> list[Part]:
    """Those that a state has points of. The results of an earlier release have no names."""
    by_number = {part.number: part for part in known}
    return [by_number.get(number)
            or Part(number, f"region {number}", "", state.in_medium[state.parts == number].all())
            for number in sorted(set(state.parts.tolist())) if number >= 0]


def side_text(part: str, other_part: str) -> str:
    return f"{part}, facing {other_part}" if other_part else part


def choose(names: list[str], valid: list[str], kind: str) -> list[str]:
    for name in names:
        if name not in valid:
            raise InputError(f"There is no {kind} '{name}'. The run has: "
                             f"{', '.join(valid) or 'no such names'}.")
    return names
