"""Reading and writing CSV files as tertium does."""

import csv
import io
import re
from pathlib import Path
from typing import Sequence, Union

from .base import InputError

Cell = Union[str, float]
Rows = list[Sequence[Cell]]  # The first is the head.

# An apostrophe goes before what a spreadsheet would take for a formula.
FORMULA = r"(?=[-=+@\t\r])"


def read_rows(file: Path) -> list[list[str]]:
    try:
        text = file.read_bytes().decode("utf-8-sig", errors="replace")
        rows = [row for row in csv.reader(io.StringIO(text, newline="")) if row]
        if not text.endswith("\n") or len({len(row) for row in rows}) != 1:
            raise ValueError("a row is incomplete")
    except OSError as error:
        raise InputError(f"{file} cannot be read: {error.strerror}.") from error
    except (ValueError, csv.Error) as error:
        raise InputError(f"{file} is truncated or damaged: {error}.") from error
    return [[re.sub("^'" + FORMULA, "", cell) for cell in row] for row in rows]


def read_records(file: Path, texts: Sequence[str], numbers: Sequence[str]) -> list[dict[str, str]]:
    """The rows by column, of a file that a run need not have. It must have the columns named, and
    all but the `texts` must hold numbers."""
    if not file.is_file() or file.stat().st_size == 0:
        return []
    head, *rows = read_rows(file)
    records = [dict(zip(head, row)) for row in rows]
    try:
        if missing := {*texts, *numbers} - set(head):
            raise ValueError(f"it lacks the column {min(missing)}")
        for record in records:
            for name in set(head) - set(texts):
                float(record[name] or "nan")
    except ValueError as error:
        raise InputError(f"{file} is damaged or not from tertium: {error}.") from error
    return records


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return re.sub("^" + FORMULA, "'", cell)
    return f"{cell:.7g}" if cell == cell else ""


def write_rows(rows: Rows, file: Path) -> None:
    with file.open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream, lineterminator="\n", quoting=csv.QUOTE_MINIMAL).writerows(
            map(text_of, row) for row in rows)
