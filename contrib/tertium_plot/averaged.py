"""A state with its values averaged at the nodes, as a file for ParaView."""

from pathlib import Path

import meshio
import numpy as np

from .fields import principal_values
from .state import State


def write_averaged(state: State, file: Path) -> None:
    arrays = dict(state.arrays)
    for name, tensor in (("principal_stresses", "cauchy_stress"),
                         ("principal_strains", "log_strain")):
        if tensor in arrays:
            arrays[name] = principal_values(arrays[tensor])
    meshio.vtu.write(str(file), meshio.Mesh(
        state.points.astype(np.float32), list(state.cells.items()),
        {name: (values if values.shape[1] > 1 else values[:, 0]).astype(np.float32)
         for name, values in arrays.items()}))
