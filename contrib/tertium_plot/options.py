"""The command line."""

import argparse
from pathlib import Path
from typing import Callable, NoReturn

import numpy as np

from .base import Floats, InputError
from .curves import CHARTS
from .fields import FIELDS
from .scene import Style

USUAL_DRAWINGS = [*CHARTS, "fields", "contact_pressure", "friction", "animation"]
DRAWINGS = [*USUAL_DRAWINGS, "profile", "columns"]


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def names_from(valid: list[str]) -> Callable[[str], list[str]]:
    def names(text: str) -> list[str]:
        chosen = [name.strip() for name in text.split(",")]
        for name in chosen:
            if name not in valid:
                raise argparse.ArgumentTypeError(f"'{name}' is none of {', '.join(valid)}")
        return list(dict.fromkeys(chosen))
    return names


def whole_number_in(least: int, most: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not text.isdecimal() or not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"'{text}' is no whole number from {least} to {most}")
        return int(text)
    return whole_number


# argparse names the function in its message when one of these raises ValueError.
def number(text: str) -> float:
    if not abs(float(text)) < 1e30:
        raise ValueError
    return float(text)


def steps(text: str) -> list[int]:
    return list(dict.fromkeys(map(int, text.split(","))))


def pair(text: str) -> tuple[float, float]:
    first, second = map(number, text.split(","))
    return first, second


def limits(text: str) -> tuple[float, float]:
    low, high = pair(text)
    if low >= high:
        raise ValueError
    return low, high


def line(text: str) -> Floats:
    start, end = ([number(word) for word in point.split(",")] for point in text.split(":"))
    if len(start) != len(end) or start == end:
        raise ValueError
    return np.array([start, end])


def rectangle(text: str) -> Floats:
    corners = line(text)
    if corners.shape != (2, 2) or (corners[0] == corners[1]).any():
        raise ValueError
    return corners


def parse_options(arguments: list[str]) -> argparse.Namespace:
    parser = Parser(prog="tertium-plot", usage="%(prog)s DIR [OPTION]...",
                    description="Draws the results of a tertium run.",
                    epilog="Join a value that starts with a minus sign by '=': --line=-1,0:1,0")
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR", help="the output folder of the run")
    add("--output", type=Path, metavar="FOLDER", help="where the pictures go (DIR/plots)")
    add("--prefix", default="", metavar="TEXT", help="put before each file name")
    add("--draw", type=names_from(DRAWINGS), metavar="LIST",
        help=f"some of {', '.join(DRAWINGS)} (all that the run has)")
    add("--fields", type=names_from(list(FIELDS)), metavar="LIST",
        help=f"some of {', '.join(FIELDS)} (the first three). The first is used for the "
             "animation and the profile")
    add("--steps", type=steps, default=[], metavar="LIST",
        help="for the fields, the contact pressure and the profile (the last)")
    add("--line", type=line, metavar="X,Y[,Z]:X,Y[,Z]",
        help="draw a profile between these undeformed points")
    add("--column", action="append", dest="columns", metavar="NAME",
        help="draw this column of results.csv; may be repeated")
    add("--against", default="t", metavar="NAME", help="the abscissa for --column (t)")
    add("--medium", choices=["mesh", "filled", "none"], default=Style.medium,
        help="how to draw the third medium (mesh)")
    add("--edges", action="store_true", help="draw the edges of the coloured cells")
    add("--magnify", type=number, default=Style.magnification, metavar="FACTOR",
        help="scale the displacement; 0 shows the undeformed mesh (1)")
    add("--range", type=limits, metavar="LOW,HIGH", help="the ends of the colour scale")
    add("--zoom", type=rectangle, metavar="X,Y:X,Y", help="in 2D, two corners of the part to show")
    add("--view", type=pair, default=Style.view, metavar="AZIMUTH,ELEVATION",
        help="in 3D, where to look from, in degrees ({},{})".format(*Style.view))
    add("--width", type=whole_number_in(200, 4000), default=800, metavar="PIXELS",
        help="of each picture (800)")
    add("--frames", type=whole_number_in(2, 500), default=24, metavar="COUNT",
        help="the most states in an animation (24)")
    options = parser.parse_args(arguments)

    for drawing, option, value in (("profile", "--line", options.line),
                                   ("columns", "--column", options.columns)):
        if drawing in (options.draw or []) and value is None:
            parser.error(f"--draw {drawing} needs {option}")
    return options
