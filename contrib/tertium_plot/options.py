"""The command line."""

import argparse
from pathlib import Path
from typing import Callable, NoReturn

import numpy as np

from .base import Floats, InputError
from .curves import ASSEMBLY_CHARTS, CHARTS, MOTION_CHARTS
from .fields import FIELDS, SURFACE_FIELDS
from .scene import Style

USUAL_DRAWINGS = [*CHARTS, "fields", "contact_pressure", "friction", "animation", *MOTION_CHARTS]
DRAWINGS = [*USUAL_DRAWINGS, *ASSEMBLY_CHARTS, "profile", "arc", "peaks", "averaged", "columns"]


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def names(text: str) -> list[str]:
    return list(dict.fromkeys(name.strip() for name in text.split(",")))


def drawings(text: str) -> list[str]:
    for name in names(text):
        if name not in DRAWINGS:
            raise argparse.ArgumentTypeError(f"'{name}' is none of {', '.join(DRAWINGS)}")
    return names(text)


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


def plane(text: str) -> Floats:
    point, normal = ([number(word) for word in half.split(",")] for half in text.split(":"))
    if len(point) != 3 or len(normal) != 3 or not any(normal):
        raise ValueError
    return np.array([point, normal])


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
    add("--report", action="store_true", help="write DIR/report.html, which needs no other file")
    add("--output", type=Path, metavar="FOLDER", help="where the pictures go (DIR/plots)")
    add("--prefix", default="", metavar="TEXT", help="put before each file name")
    add("--draw", type=drawings, metavar="LIST",
        help=f"some of {', '.join(DRAWINGS)} (all that the run has)")
    add("--fields", type=names, metavar="LIST",
        help=f"some of {', '.join([*FIELDS, *SURFACE_FIELDS])}, or a plugin's (the first three). "
             "The first is used for the animation, the profile and the arc")
    add("--part", action="append", default=[], dest="parts", metavar="NAME",
        help="show only this part, and so only its side of a contact; may be repeated")
    add("--facing", metavar="NAME", help="show only the surfaces that lie opposite this part")
    add("--contact", metavar="NAME", help="show only the surfaces of this Third medium")
    add("--steps", type=steps, default=[], metavar="LIST",
        help="for the fields, the contact pressure and the profile (the last)")
    add("--line", type=line, metavar="X,Y[,Z]:X,Y[,Z]",
        help="draw a profile between these undeformed points")
    add("--plane", type=plane, metavar="X,Y,Z:NX,NY,NZ",
        help="draw the arc in which the plane with this undeformed point and normal cuts a contact")
    add("--csv", action="store_true", help="also write the numbers of the profile and the arc")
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
        help="the most states in an animation or a report (24)")
    options = parser.parse_args(arguments)

    for drawing, option, value in (("profile", "--line", options.line),
                                   ("columns", "--column", options.columns)):
        if drawing in (options.draw or []) and value is None:
            parser.error(f"--draw {drawing} needs {option}")
    if options.csv and options.line is None and options.plane is None and (
            "arc" not in (options.draw or [])):
        parser.error("--csv needs --line, --plane or --draw arc")
    return options
