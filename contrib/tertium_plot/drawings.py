"""From the options and a run's folder to the files of each drawing."""

from argparse import Namespace
from functools import cached_property, partial
from pathlib import Path
from typing import Callable, Iterator

from matplotlib.figure import Figure
from PIL.Image import Image

from .arc import arc_rows, draw_arcs, find_arcs
from .averaged import write_averaged
from .base import InputError, NothingToDraw
from .contact import draw_along_surfaces
from .csv_files import write_rows
from .curves import ALL_CHARTS, chosen_columns
from .fields import CONTACT_PRESSURE, FRICTION_FIELDS, Field, colour_scale
from .figures import save, to_image
from .peaks import describe, find_peaks, highest, peak_rows
from .pictures import common_window, draw_scene, values_in_window
from .profile import cut, draw_profiles, profile_rows
from .results import Results
from .scene import Style, make_scene
from .series import Step, select_steps, thin_out

Files = Iterator[tuple[str, Callable[[Path], None]]]  # The name of each, and what writes it.


def chart(name: str, figure: Figure) -> Files:
    yield f"{name}.png", partial(save, [to_image(figure)])


def numbered(name: str, step: Step, steps: list[Step]) -> str:
    return f"{name}-{step.number}" if len(steps) > 1 else name


class Drawings:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.results = Results(options.folder, options.parts, options.facing, options.contact)
        self.named_fields = self.results.fields(options.fields or [])

    def files(self, drawing: str) -> Files:
        if draw := ALL_CHARTS.get(drawing):
            return chart(drawing, draw(self.results.table, self.options.width))
        return {"fields": self.fields, "contact_pressure": self.contact_pressure,
                "friction": self.friction, "animation": self.animation, "profile": self.profile,
                "arc": self.arc, "peaks": self.peaks, "averaged": self.averaged,
                "columns": self.columns}[drawing]()

    @cached_property
    def steps(self) -> list[Step]:
        return select_steps(self.results.series, self.options.steps)

    @cached_property
    def chosen_fields(self) -> dict[str, Field]:
        return self.named_fields or self.results.fields(
            ["temperature", "von_mises", "heat_flux"]
            if self.results.is_thermal(self.results.state(self.steps[-1])) else ["von_mises"])

    def pictures(self, field: Field, steps: list[Step]) -> list[Image]:
        """They share one window and one colour scale."""
        options = self.options
        # Deformed, two surfaces in contact would show through each other.
        magnification = 0 if field.is_on_surfaces else options.magnify
        style = Style(options.medium, options.edges, magnification, options.view)
        scenes = []
        for step in steps:
            state = self.results.surface(step) if field.is_on_surfaces else self.results.state(step)
            if options.medium == "mesh" and (state.dimension == 3 or magnification != 1):
                # A meshed medium has its place only in the true shape, and in 3D is just slivers.
                state = state.only(state.parts >= 0)
            scenes.append(make_scene(state, field.values(state), style,
                                     with_medium_in_scale=not field.has_outliers))
        window = common_window(scenes, options.zoom)
        scale = colour_scale(field, [scene.scale_values if options.zoom is None
                                     else values_in_window(scene, window) for scene in scenes],
                             options.range)
        note = {0: ", undeformed", 1: ""}.get(magnification, f", displacement × {magnification:g}")
        return [to_image(draw_scene(scene, window, scale, label=field.label, view=options.view,
                                    title=step.label + note, width=options.width))
                for step, scene in zip(steps, scenes)]

    def stills(self, name: str, field: Field, steps: list[Step]) -> Files:
        for step, image in zip(steps, self.pictures(field, steps)):
            yield numbered(name, step, steps) + ".png", partial(save, [image])

    def fields(self) -> Files:
        for name, field in self.chosen_fields.items():
            yield from (self.on_surfaces(field) if field.is_on_surfaces
                        else self.stills(name, field, self.steps))

    def animation(self) -> Files:
        if len(self.results.series) < 2:
            raise NothingToDraw("An animation needs two states or more: raise 'Loading/Steps'.")
        name, field = next(iter(self.chosen_fields.items()))
        if field.is_on_surfaces and self.results.state(self.steps[-1]).dimension == 2:
            raise NothingToDraw(f"In 2D, {name} is a curve. Give several --steps to compare them.")
        series = self.results.surface_series if field.is_on_surfaces else self.results.series
        yield f"{name}.gif", partial(save, self.pictures(field, thin_out(series,
                                                                         self.options.frames)))

    def contact_pressure(self) -> Files:
        return self.on_surfaces(CONTACT_PRESSURE)

    def friction(self) -> Files:
        if not any(force.any() for force in self.results.table.by_owner("friction_force").values()):
            raise NothingToDraw("The run has no friction: give a medium a 'Friction coefficient'.")
        for field in FRICTION_FIELDS:
            yield from self.on_surfaces(field)

    def on_surfaces(self, field: Field) -> Files:
        steps = select_steps(self.results.surface_series, self.options.steps)
        surfaces = {step.label: self.results.surface(step) for step in steps}
        name = "contact_gap" if field.array == "gap" else field.array  # gap.png is a chart.
        if surfaces[steps[0].label].dimension == 2:
            return self.stills(name, field, steps)
        return chart(name, draw_along_surfaces(surfaces, field, self.options.zoom,
                                               self.options.width))

    def profile(self) -> Files:
        fields, line = self.chosen_fields, self.options.line
        for name, field in fields.items():
            if field.is_on_surfaces:
                raise InputError(f"{name} exists only on surfaces. Use --draw arc, not --line.")
        profiles = {}
        for step in self.steps:
            state = self.results.state(step)
            profiles[step] = [cut(state, field.values(state), line) for field in fields.values()]
        yield from chart("profile", draw_profiles(
            {step.label: own[0] for step, own in profiles.items()}, line,
            next(iter(fields.values())).label, self.options.width))
        if self.options.csv:
            yield "profile.csv", partial(write_rows, profile_rows(profiles, line, list(fields)))

    def arc(self) -> Files:
        fields = self.named_fields or {"contact_pressure": CONTACT_PRESSURE}
        arcs = [arc for step in select_steps(self.results.surface_series, self.options.steps)
                for arc in find_arcs(self.results, step, list(fields.values()), self.options.plane)]
        yield from chart("arc", draw_arcs(arcs, next(iter(fields.values())).label,
                                          self.options.width))
        if self.options.csv:
            yield "arc.csv", partial(write_rows, arc_rows(arcs, list(fields)))

    def peaks(self) -> Files:
        fields = self.named_fields or self.results.usual_fields()
        steps = self.steps if self.options.steps else self.results.series
        peaks = [peak for step in steps for peak in find_peaks(self.results, step, fields)]
        print(describe(highest(peaks)))
        yield "peaks.csv", partial(write_rows, peak_rows(
            peaks, self.results.state(steps[-1]).dimension))

    def averaged(self) -> Files:
        for step in self.steps:
            state = self.results.state(step)
            yield (numbered("averaged", step, self.steps) + ".vtu",
                   partial(write_averaged, state.only(state.parts >= 0)))

    def columns(self) -> Files:
        return chart("columns", chosen_columns(self.results.table, self.options.columns,
                                               self.options.against, self.options.width))
