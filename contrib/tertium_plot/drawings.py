"""From the options and a run's folder to the images of each drawing."""

from argparse import Namespace
from functools import cached_property
from typing import Iterator

from matplotlib.figure import Figure
from PIL.Image import Image

from .base import NothingToDraw
from .contact import draw_along_surfaces
from .curves import CHARTS, chosen_columns
from .fields import CONTACT_PRESSURE, FIELDS, FRICTION_FIELDS, Field, colour_scale
from .figures import to_image
from .pictures import common_window, draw_scene, values_in_window
from .profile import cut, draw_profiles
from .scene import Style, make_scene
from .series import Step, read_series, select_steps, thin_out
from .state import read_state
from .table import read_table

Files = Iterator[tuple[str, list[Image]]]  # The name and the frames of each.


class Drawings:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.table = read_table(options.folder)

    def files(self, drawing: str) -> Files:
        if drawing in CHARTS:
            return self.chart(drawing, CHARTS[drawing](self.table, self.options.width))
        return {"fields": self.fields, "contact_pressure": self.contact_pressure,
                "friction": self.friction, "animation": self.animation, "profile": self.profile,
                "columns": self.columns}[drawing]()

    @cached_property
    def series(self) -> list[Step]:
        return read_series(self.options.folder / "solution.pvd",
                           "The fields were not written: set 'Output/Write fields' to true.")

    @cached_property
    def field_names(self) -> list[str]:
        if self.options.fields:
            return self.options.fields
        state = read_state(select_steps(self.series, self.options.steps)[-1].file)
        temperature = FIELDS["temperature"].values(state)
        is_thermal = (temperature.min() < temperature.max()
                      or any(flow.any() for flow in self.table.by_owner("heat_flow").values()))
        return ["temperature", "von_mises", "heat_flux"] if is_thermal else ["von_mises"]

    @staticmethod
    def chart(name: str, figure: Figure) -> Files:
        yield f"{name}.png", [to_image(figure)]

    def pictures(self, field: Field, steps: list[Step]) -> list[Image]:
        """They share one window and one colour scale."""
        options = self.options
        # Deformed, two surfaces in contact would show through each other.
        magnification = 0 if field in (CONTACT_PRESSURE, *FRICTION_FIELDS) else options.magnify
        style = Style(options.medium, options.edges, magnification, options.view)
        scenes = []
        for step in steps:
            state = read_state(step.file)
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
            yield f"{name}-{step.number}.png" if len(steps) > 1 else f"{name}.png", [image]

    def fields(self) -> Files:
        for name in self.field_names:
            yield from self.stills(name, FIELDS[name],
                                   select_steps(self.series, self.options.steps))

    def animation(self) -> Files:
        if len(self.series) < 2:
            raise NothingToDraw("An animation needs two states or more: raise 'Loading/Steps'.")
        name = self.field_names[0]
        yield f"{name}.gif", self.pictures(FIELDS[name], thin_out(self.series, self.options.frames))

    def contact_pressure(self) -> Files:
        return self.on_surfaces(CONTACT_PRESSURE)

    def friction(self) -> Files:
        if not any(force.any() for force in self.table.by_owner("friction_force").values()):
            raise NothingToDraw("The run has no friction: give a medium a 'Friction coefficient'.")
        for field in FRICTION_FIELDS:
            yield from self.on_surfaces(field)

    def on_surfaces(self, field: Field) -> Files:
        series = read_series(self.options.folder / "surface.pvd",
                             "It needs a third medium and 'Output/Write fields'.")
        steps = select_steps(series, self.options.steps)
        surfaces = {step.label: read_state(step.file) for step in steps}
        if surfaces[steps[0].label].dimension == 2:
            return self.stills(field.array, field, steps)
        return self.chart(field.array, draw_along_surfaces(surfaces, field, self.options.zoom,
                                                           self.options.width))

    def profile(self) -> Files:
        field = FIELDS[self.field_names[0]]
        profiles = {}
        for step in select_steps(self.series, self.options.steps):
            state = read_state(step.file)
            profiles[step.label] = cut(state, field.values(state), self.options.line)
        return self.chart("profile", draw_profiles(profiles, self.options.line, field.label,
                                                   self.options.width))

    def columns(self) -> Files:
        return self.chart("columns", chosen_columns(self.table, self.options.columns,
                                                    self.options.against, self.options.width))
