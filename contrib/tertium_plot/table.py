"""Reading results.csv."""

import difflib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .base import Floats, InputError
from .csv_files import read_rows


@dataclass
class Table:
    """The columns by name. Empty and infinite cells are NaN, which leaves a gap in a curve."""

    columns: dict[str, Floats]

    def column(self, name: str) -> Floats:
        if name not in self.columns:
            closest = difflib.get_close_matches(name, self.columns, cutoff=0)
            raise InputError(f"results.csv has no column '{name}'. The closest are: "
                             f"{', '.join(closest)}.")
        return self.columns[name]

    def by_owner(self, quantity: str) -> dict[str, Floats]:
        """Each column NAME.quantity that holds a number, by NAME."""
        suffix = "." + quantity
        return {name.removesuffix(suffix): values for name, values in self.columns.items()
                if name.endswith(suffix) and not np.isnan(values).all()}


def read_table(folder: Path) -> Table:
    file = folder / "results.csv"
    if not folder.is_dir():
        raise InputError(f"There is no folder {folder}. Give the output folder of a run.")
    if not file.is_file():
        raise InputError(f"{folder} has no results.csv. Give the output folder of a run.")
    rows = read_rows(file)
    try:
        values = np.array([[float(cell or "nan") for cell in row] for row in rows[1:]])
    except ValueError as error:
        raise InputError(f"{file} is truncated or damaged: {error}.") from error
    if not {"step", "t"} <= set(rows[0]):
        raise InputError(f"{file} is not from tertium: it lacks the columns step and t.")
    if len(rows) == 1:
        raise InputError(f"{file} has no results: the run has not finished a step.")

    values[np.isinf(values)] = np.nan
    return Table(dict(zip(rows[0], values.T)))
