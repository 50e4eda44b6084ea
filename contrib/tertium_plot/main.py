"""The program: which drawings to make, and what to say when one fails."""

import sys
import warnings
from argparse import Namespace

from .base import InputError, MissingPackage, NothingToDraw
from .drawings import Drawings
from .options import USUAL_DRAWINGS, parse_options
from .report.page import write_report


def requested_drawings(options: Namespace) -> list[str]:
    """Those that the user has asked for, by name or by an option that serves nothing else."""
    requested = list(options.draw or [])
    if options.line is not None:
        requested.append("profile")
    if options.plane is not None:
        requested.append("arc")
    if options.columns:
        requested.append("columns")
    if not options.draw and not options.report and (options.fields or options.steps):
        requested.append("fields")
    return requested


def draw(options: Namespace) -> None:
    drawings = Drawings(options)
    requested = requested_drawings(options)
    skipped = []
    if options.report:
        file = (options.output or options.folder) / (options.prefix + "report.html")
        write_report(drawings, file)
        print(file, flush=True)
    usual = [] if options.draw or options.report or options.plane is not None else USUAL_DRAWINGS
    for name in dict.fromkeys(requested + usual):
        try:
            for file_name, write in drawings.files(name):
                file = (options.output or options.folder / "plots") / (options.prefix + file_name)
                file.parent.mkdir(parents=True, exist_ok=True)
                write(file)
                print(file, flush=True)
        except NothingToDraw:
            if name in requested:
                raise
            skipped.append(name)
    if skipped:
        print(f"The run has nothing for: {', '.join(skipped)}. Name one in --draw to see why.")


def main(arguments: list[str]) -> int:
    # A character that the font lacks shows as a box, which says enough.
    warnings.filterwarnings("ignore", "Glyph .* missing from")
    try:
        draw(parse_options(arguments))
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
    except MissingPackage as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"Error: A file cannot be written: {error}.", file=sys.stderr)
        return 1
    return 0
