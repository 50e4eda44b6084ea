"""Gathers what the page shows, and fills in its template."""

import base64
import importlib.util
import io
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, Iterator

from matplotlib.figure import Figure

from ..arc import draw_arcs, find_arcs
from ..base import MissingPackage, NothingToDraw
from ..csv_files import Cell, read_records
from ..curves import ALL_CHARTS
from ..drawings import Drawings
from ..fields import CONTACT_PRESSURE
from ..peaks import Peak, find_peaks
from ..results import Results
from .tables import check_rows, contact_peaks, contact_rows, last_values, peak_table
from .viewer_data import ViewerData

HERE = Path(__file__).parent
THREE_FILES = ["three.min.js", "examples/js/controls/OrbitControls.js"]


def read_libraries() -> list[str]:
    folder = Path(os.environ.get("TERTIUM_THREE_DIR", "/usr/share/javascript/three"))
    found = {"python3-jinja2": importlib.util.find_spec("jinja2") is not None,
             "libjs-three": all((folder / name).is_file() for name in THREE_FILES)}
    if missing := [package for package, is_there in found.items() if not is_there]:
        raise MissingPackage(f"A report needs Jinja, and three.js in {folder} or in "
                             f"TERTIUM_THREE_DIR. On Debian, run: sudo apt install "
                             f"{' '.join(missing)}")
    return [(folder / name).read_text(encoding="utf-8") for name in THREE_FILES]


def data_address(kind: str, stream: io.BytesIO) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(stream.getvalue()).decode()}"


def embedded(figure: Figure) -> str:
    stream = io.BytesIO()
    figure.savefig(stream, format="svg", metadata={"Date": None})
    return data_address("svg+xml", stream)


def charts(results: Results, width: int) -> Iterator[tuple[str, Figure]]:
    for name, draw in ALL_CHARTS.items():
        with suppress(NothingToDraw):
            if name != "load_gap":  # Once parts touch, it shows only the scatter of the gap.
                yield name, draw(results.table, width)
    with suppress(NothingToDraw):
        if results.state(results.series[-1]).dimension == 2:
            arcs = find_arcs(results, results.surface_series[-1], [CONTACT_PRESSURE], None)
            yield "arc", draw_arcs(arcs, CONTACT_PRESSURE.label, width)


def from_fields(drawings: Drawings) -> dict[str, Any]:
    """What needs the field files, of which it reads one at a time."""
    results = drawings.results
    fields = drawings.named_fields or results.usual_fields()
    viewer = ViewerData(results, fields, drawings.options.frames)
    peaks: list[Peak] = []
    for step in results.series:
        peaks += find_peaks(results, step, fields)
        if step in viewer.steps:
            viewer.add_state(step)
    still = io.BytesIO()
    first = next((field for field in fields.values() if not field.is_on_surfaces), None)
    if first:
        drawings.pictures(first, results.series[-1:])[0].quantize().save(still, "png")
    return {"viewer": viewer if viewer.fields else None, "peaks": peak_table(peaks),
            "still": data_address("png", still) if first else None,
            "n_states": len(results.series)}


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell + 0.0:.5g}" if cell == cell else ""


def write_report(drawings: Drawings, file: Path) -> None:
    libraries = read_libraries()
    import jinja2  # Nothing else needs it.

    results = drawings.results
    folder = results.folder
    settings = folder / "parameters.prm"
    contacts = contact_rows(results)
    content = {
        "title": folder.resolve().name.encode(errors="replace").decode(), "libraries": libraries,
        "parts": results.parts, "last_step": results.table.column("step")[-1],
        "last_time": results.table.column("t")[-1],
        "messages": read_records(folder / "messages.csv", ["kind", "text"], ["t"]),
        "settings": settings.read_text("utf-8", "replace") if settings.is_file() else "",
        "contacts": contacts, "contact_peaks": contact_peaks(contacts),
        "checks": check_rows(results), "values": last_values(results)}
    with suppress(NothingToDraw):
        content |= from_fields(drawings)
    content["charts"] = {name: embedded(figure)
                         for name, figure in charts(results, drawings.options.width)}

    templates = jinja2.Environment(loader=jinja2.FileSystemLoader(HERE), autoescape=True,
                                   trim_blocks=True, lstrip_blocks=True)
    templates.filters["cell"] = cell_text
    page = templates.get_template("page.html").render(content)
    file.parent.mkdir(parents=True, exist_ok=True)
    unfinished = file.with_name(file.name + ".partial")
    unfinished.write_text(page, encoding="utf-8")
    unfinished.replace(file)
