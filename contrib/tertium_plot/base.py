"""What all modules share."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Flags = NDArray[np.bool_]


class InputError(Exception):
    """Bad input. The program prints the message and exits with status 2."""


class NothingToDraw(InputError):
    """The run lacks what a picture shows. That is an error only if the user asked for it."""


class MissingPackage(Exception):
    """The program prints the message and exits with status 1."""
