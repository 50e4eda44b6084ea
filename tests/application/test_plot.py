"""tertium-plot, on small cases whose fields have closed forms."""

import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence
from scipy.optimize import brentq

from support import run

CONTRIB = Path(__file__).resolve().parents[2] / "contrib"
sys.path.insert(0, str(CONTRIB))
contact, curves, fields, main, pictures, profile, raster, scene, series, state, table = (
    importlib.import_module(f"tertium_plot.{name}") for name in
    "contact curves fields main pictures profile raster scene series state table".split())

# A block 2 wide and 1 high on a gap of 0.25. It moves and conducts along the last axis only.
CASE = """
set Dimension = {dimension}
subsection Mesh
  {mesh}
end
subsection Solid rubber
  set Regions       = block
  set Bulk modulus  = 20
  set Shear modulus = 10
  set Conductivity  = 100
end
subsection Third medium air
  set Regions              = gap
  set Stiffness            = 0.01
  set Conductivity         = 1
  set Maximum conductivity = 1
end
subsection Boundary sides
  set Faces          = x_min, x_max
  set Displacement x = 0
end
subsection Boundary -floor, "$\\cold$"
  set Faces          = {axis}_min
  set Displacement {axis} = 0
  set Temperature    = 20
end
subsection Boundary _top
  set Faces          = {axis}_max
  set Displacement {axis} = -0.4 * t
  set Temperature    = 100
end
subsection Probe underside
  set Point = {probe}
end
subsection Loading
  set Steps = 3
end
"""

# The same in 2D, with triangles for the gap and quadrilaterals for the block.
MIXED_MESH = """
Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {2, 0.25, 0}; Point(4) = {0, 0.25, 0};
Point(5) = {2, 1.25, 0}; Point(6) = {0, 1.25, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {3, 5}; Line(6) = {5, 6}; Line(7) = {6, 4};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Curve Loop(2) = {-3, 5, 6, 7}; Plane Surface(2) = {2};
Transfinite Curve{1:7} = 3; Transfinite Surface{1, 2}; Recombine Surface{2};
Physical Surface("gap") = {1}; Physical Surface("block") = {2};
"""

FLIGHT = """
subsection Mesh
  set Extent = 2
  set Cells  = 2
  set Layers = block: 1: 1
end
subsection Solid rubber
  set Regions          = block
  set Bulk modulus     = 20
  set Shear modulus    = 10
  set Density          = 3
  set Body force       = 0, -6
  set Initial velocity = 0, 5
end
subsection Probe corner
  set Point = 0, 0
end
subsection Loading
  set Inertia = true
  set Steps   = 3
end
"""


def solve(folder, *assignments, dimension=2, launcher=(), mesh=None):
    layers = "set Extent = {}\nset Cells = {}\nset Layers = gap: 0.25: 1, block: 1: 2".format(
        *[("2", "4"), ("2, 2", "2, 2")][dimension - 2])
    text = CASE.format(dimension=dimension, axis="yz"[dimension - 2], mesh=mesh or layers,
                       probe=["1, 0.25", "1, 1, 0.25"][dimension - 2])
    if dimension == 3:
        text += "subsection Boundary walls\nset Faces = y_min, y_max\nset Displacement y = 0\nend\n"
    (folder / "case.prm").write_text(text)
    subprocess.run([*launcher, os.environ["TERTIUM"], folder / "case.prm", "--output",
                    folder / "out", *(f"--set={assignment}" for assignment in assignments)],
                   check=True, stdin=subprocess.DEVNULL)
    return folder / "out"


class Exact:
    """Both layers carry the same stress and the same heat flux."""

    def __init__(self, t):
        def stress(stretch, bulk, shear):
            return (bulk * np.log(stretch) / stretch
                    + 2 / 3 * shear * stretch ** (-5 / 3) * (stretch ** 2 - 1))
        self.height = 1.25 - 0.4 * t
        self.gap = brentq(lambda gap: stress(gap / 0.25, 0.01, 0.01)
                          - stress(self.height - gap, 20, 10), 1e-6, 0.25)
        stretch = self.height - self.gap
        self.pressure = -stress(stretch, 20, 10)
        self.von_mises = 10 * stretch ** (-5 / 3) * (1 - stretch ** 2)
        self.heat_flux = 80 / (self.gap + stretch / 100)
        self.temperatures = [20, 20 + self.heat_flux * self.gap, 100]


@pytest.fixture(scope="module")
def block(tmp_path_factory):
    return solve(tmp_path_factory.mktemp("block"))


def read(folder, name="solution", step=-1):
    return state.read_state(series.read_series(folder / f"{name}.pvd", "")[step].file)


def plot(*arguments):
    return main.main([str(argument) for argument in arguments])


def areas(triangles):
    spans = triangles[:, 1:] - triangles[:, :1]
    return np.linalg.norm(np.cross(spans[:, 0], spans[:, 1]), axis=1) / 2


def check_against_closed_form(folder, dimension):
    exact, last = Exact(1), read(folder)
    solid = ~last.in_medium
    assert fields.FIELDS["von_mises"].values(last)[solid] == pytest.approx(exact.von_mises, 1e-4)
    assert fields.FIELDS["heat_flux"].values(last) == pytest.approx(exact.heat_flux, 1e-4)
    assert fields.CONTACT_PRESSURE.values(read(folder, "surface")) == pytest.approx(
        exact.pressure, 1e-4)

    # Inner faces would add to the area, and inner edges to the outline.
    temperature = fields.FIELDS["temperature"].values(last)
    seen = scene.make_scene(last, temperature, scene.Style(), False)
    height = exact.height - exact.gap
    outline = np.linalg.norm(np.diff(seen.lines["outline"], axis=1), axis=2).sum()
    assert (areas(seen.triangles).sum(), outline) == pytest.approx(
        (2 * height, 4 + 2 * height) if dimension == 2 else (8 + 8 * height, 16 + 4 * height), 1e-5)

    for start, end in ([0.1, 0.3, 0], [1.9, 1.2, 1.25]), ([0, 0, 0], [0, 0, 1.25]):
        cut = profile.cut(last, temperature, np.array([start, end])[:, 3 - dimension:])
        assert cut.values == pytest.approx(
            np.interp(cut.shares, [0, 0.2, 1], exact.temperatures), abs=0.01)
        assert list(cut.in_medium) == list(cut.shares.mean(axis=1) < 0.2)
        for share in np.linspace(0, 1, 50):
            assert ((cut.shares[:, 0] <= share) & (share <= cut.shares[:, 1])).any()


@pytest.mark.parametrize("degree", [1, 2])
@pytest.mark.parametrize("shape", ["box", "simplex"])
@pytest.mark.parametrize("dimension", [2, 3])
def test_each_cell_type(tmp_path, dimension, shape, degree):
    folder = solve(tmp_path, f"Mesh/Cell type={shape}", f"Mesh/Degree={degree}", "Loading/Steps=1",
                   dimension=dimension)
    check_against_closed_form(folder, dimension)


def test_mixed_cells(tmp_path):
    (tmp_path / "mixed.geo").write_text(MIXED_MESH)
    folder = solve(tmp_path, mesh="set File = mixed.geo")
    assert set(read(folder).cells) == {"triangle", "quad"}
    check_against_closed_form(folder, 2)


@pytest.mark.parametrize("dimension, shape", [(2, "simplex"), (3, "box")])
def test_bare_parts_that_touch_stay_apart(tmp_path, dimension, shape):
    """The two halves of one region have nodes in the same places, and are pulled apart."""
    up = "xyz"[dimension - 1]
    folder = solve(tmp_path, "Mesh/Layers=block: 1: 2, gap: 0: 0, block: 1: 2", "Mesh/Degree=2",
                   f"Mesh/Cell type={shape}", "Third medium air/Regions=",
                   "Third medium air/Between=all", "Third medium air/Stiffness=",
                   f"Boundary _top/Displacement {up}=0.2 * t", dimension=dimension)
    last = read(folder)
    assert last.in_medium.any()
    rise = last.arrays["displacement"][:, dimension - 1]
    line = np.array([[0.3] * (dimension - 1) + [height] for height in (0, 2)])
    cut = profile.cut(last, rise, line)
    assert cut.values.mean(axis=1) == pytest.approx(0.2 * (cut.shares.mean(axis=1) > 0.5), abs=1e-3)
    assert plot(folder, "--draw", "fields,contact_pressure,animation") == 0


def test_pieces_of_two_ranks_join(tmp_path):
    folder = solve(tmp_path, "Loading/Steps=1", dimension=3, launcher=["mpirun", "-n", "2"])
    assert len(list(folder.glob("solution-*.vtu"))) == 2
    check_against_closed_form(folder, 3)
    assert plot(folder, "--draw", "fields,contact_pressure", "--edges", "--width", 300) == 0


def drawn(figure):
    return {line.get_label(): line.get_xydata() for line in figure.axes[0].lines}


def test_curves_show_the_closed_form(block):
    results = table.read_table(block)
    times = [1 / 3, 2 / 3, 1]
    exact = [Exact(t) for t in times]
    floor, top = r'-floor, "\$\cold\$"', "\N{ZERO WIDTH SPACE}_top"
    expected = {
        "force": {f"{floor}, y": [2 * e.pressure for e in exact],
                  f"{top}, y": [-2 * e.pressure for e in exact]},
        "heat_flow": {floor: [-2 * e.heat_flux for e in exact],
                      top: [2 * e.heat_flux for e in exact]},
        "gap": {"air": [e.gap for e in exact]},
        "probes": {"underside": [e.temperatures[1] for e in exact]}}
    for chart, lines in expected.items():
        figure = curves.CHARTS[chart](results, 400)
        assert [text.get_text() for text in figure.axes[0].get_legend().texts] == list(lines)
        for label, values in lines.items():
            assert drawn(figure)[label] == pytest.approx(np.column_stack([times, values]), 1e-5)
    (load_gap,) = drawn(curves.load_gap(results, 400)).values()
    assert load_gap == pytest.approx(np.array([[e.gap, 2 * e.pressure] for e in exact]), 1e-5)

    (points,) = drawn(contact.draw_along_surfaces({"t": read(block, "surface")},
                                                  contact.CONTACT_PRESSURE, None, 400)).values()
    x, pressure = points[~np.isnan(points[:, 0])].T
    assert (x.min(), x.max()) == pytest.approx((0, 2), abs=1e-6)
    assert pressure == pytest.approx(exact[-1].pressure, 1e-5)


def test_curves_of_a_flight(tmp_path):
    """The block of mass 6 is thrown up at a speed of 5, against a gravity of 2."""
    (tmp_path / "case.prm").write_text(FLIGHT)
    run(tmp_path / "case.prm", tmp_path)
    results = table.read_table(tmp_path / "out")
    speed = 5 - 2 * results.column("t")
    lines = {**drawn(curves.velocity(results, 400)), **drawn(curves.energy(results, 400))}
    assert lines["corner, y"][:, 1] == pytest.approx(speed, 1e-5)
    assert lines["kinetic"][:, 1] == pytest.approx(3 * speed ** 2, 1e-5)
    assert lines["work of loads and supports"][:, 1] == pytest.approx(3 * speed ** 2 - 75, 1e-3)


def test_separate_surfaces_get_a_curve_each():
    parts = contact.connected_parts(np.array([[0, 1], [5, 4], [2, 3], [2, 1], [6, 5]]))
    assert sorted(sorted(set(part.ravel())) for part in parts) == [[0, 1, 2, 3], [4, 5, 6]]


def test_empty_and_infinite_cells_leave_gaps(tmp_path):
    (tmp_path / "results.csv").write_text(
        "step,t,a.min_gap,b.min_gap\n1,1,inf,inf\n2,2,3,\n3,3,,\n")
    np.testing.assert_equal(drawn(curves.gap(table.read_table(tmp_path), 400)),
                            {"a": [[1, np.nan], [2, 3], [3, np.nan]]})
    assert plot(tmp_path) == 0
    assert [file.name for file in (tmp_path / "plots").iterdir()] == ["gap.png"]


def test_pixels_have_the_colour_of_the_temperature_at_their_place(block):
    exact, last, field = Exact(1 / 3), read(block, step=0), fields.FIELDS["temperature"]
    seen = scene.make_scene(last, field.values(last), scene.Style(medium="filled"), True)
    scale = fields.colour_scale(field, [seen.scale_values])
    figure = pictures.draw_scene(seen, pictures.common_window([seen], None), scale, label="",
                                 title="", view=(0, 0), width=800)
    figure.canvas.draw()
    pixels = np.asarray(figure.canvas.buffer_rgba())[::-1]
    for band in 3, 10, 20:
        share = (band + 0.5) / fields.BANDS
        y = np.interp(20 + 80 * share, exact.temperatures, [0, exact.gap, exact.height])
        column, row = figure.axes[0].transData.transform((0.7, y)).astype(int)
        assert pixels[row, column] / 255 == pytest.approx(scale.mappable.cmap(share), abs=0.01)


def test_nearer_faces_hide_faces_and_lines():
    # Two triangles over the whole picture, whose heights cross at x = 9.5.
    corners = np.array([[-1, -1], [60, -1], [-1, 60]])
    triangles = np.array([np.column_stack([corners, slope * (corners[:, 0] - 9.5)])
                          for slope in (1, -1)])
    image = raster.rasterize(triangles, triangles[:, :, 1], 20, 10)
    row, column = np.mgrid[:10, :20]
    assert (image.triangle == (column < 9.5)).all()
    assert image.value == pytest.approx(row) and image.height == pytest.approx(abs(column - 9.5))
    (part,) = raster.visible_parts(np.array([[[0.0, 5, 3], [19, 5, 3]]]), image)
    assert part[:, 0] == pytest.approx([6.5, 12.5], abs=2)


def test_colour_scale_ignores_outliers_of_gradients_only():
    values = [np.append(np.linspace(1, 2, 1000), [1e6, np.nan])]
    stress = fields.colour_scale(fields.FIELDS["von_mises"], values)
    assert stress.mappable.get_clim() == pytest.approx((1, 2), 0.01) and stress.overflow == "max"
    assert fields.colour_scale(fields.FIELDS["temperature"], values).mappable.get_clim() == (1, 1e6)


def test_squeezed_medium_stays_out_of_the_stress_scale(block):
    last = read(block)
    seen = scene.make_scene(last, fields.FIELDS["von_mises"].values(last),
                            scene.Style(medium="filled"), False)
    assert seen.scale_values == pytest.approx(Exact(1).von_mises, 1e-4)


def test_animation_keeps_one_scale(block, tmp_path):
    assert plot(block, "--draw=animation", "--fields=von_mises", "--output", tmp_path) == 0
    frames = [np.asarray(frame.convert("RGB"))
              for frame in ImageSequence.Iterator(Image.open(tmp_path / "von_mises.gif"))]
    stresses = np.array([Exact(t).von_mises for t in (1 / 3, 2 / 3, 1)])
    colours = fields.colour_scale(fields.FIELDS["von_mises"], [stresses]).mappable.to_rgba(stresses)
    centres = np.array([frame[len(frame) // 2, 350] for frame in frames])
    assert centres / 255 == pytest.approx(colours[:, :3], abs=0.02)


def test_script_draws_everything_without_a_display(block):
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    result = subprocess.run([sys.executable, CONTRIB / "tertium-plot", block], env=environment,
                            capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")
    names = "force gap heat_flow probes load_gap temperature von_mises heat_flux contact_pressure"
    files = list((block / "plots").iterdir())
    assert {file.name for file in files} == {"temperature.gif", "contact.png",
                                             *(f"{name}.png" for name in names.split())}
    assert max(file.stat().st_size for file in files) < 100_000


def test_options_choose_the_files(block, tmp_path):
    assert plot(block, "--draw=fields", "--fields=u_y", "--steps=1,3", "--line=1,0:1,1.25",
                "--column=air.min_gap", "--zoom=0,0:1,1", "--prefix=a-", "--width=320",
                "--output", tmp_path) == 0
    assert {file.name: Image.open(file).width for file in tmp_path.iterdir()} == dict.fromkeys(
        ["a-u_y-1.png", "a-u_y-3.png", "a-profile.png", "a-columns.png"], 320)


def test_missing_packages_are_named():
    result = subprocess.run([sys.executable, "-S", "-E", CONTRIB / "tertium-plot", "."],
                            capture_output=True, text=True)
    assert result.returncode == 1
    assert "apt install python3-numpy python3-matplotlib python3-meshio" in result.stderr


def check_refusal(capsys, message, *arguments):
    assert plot(*arguments) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("Error: ") and message in line


@pytest.mark.parametrize("name", ["results.csv", "solution.pvd", "solution-00003.pvtu",
                                  "solution-00003.0.vtu", "surface/surface-00003.vtu"])
def test_truncated_or_missing_file(block, tmp_path, capsys, name):
    file = shutil.copytree(block, tmp_path / "copy") / name
    arguments = tmp_path / "copy", "--draw=contact_pressure,fields", "--width=200"
    file.write_bytes(file.read_bytes()[:-30])
    check_refusal(capsys, f"{name} is truncated", *arguments)
    file.unlink()
    check_refusal(capsys, name, *arguments)


@pytest.mark.parametrize("option, message", [
    ("--steps=4", "steps 1 to 3"), ("--fields=stress", "none of temperature"),
    ("--line=3,0:3,1", "misses the mesh"), ("--line=0,0,0:1,1,1", "needs 2 coordinates"),
    ("--line=1,0", "invalid line"), ("--column=air.gap", "air.min_gap"),
    ("--range=2,1", "--range"), ("--magnify=nan", "--magnify"), ("--draw=profile", "needs --line")])
def test_bad_option(block, capsys, option, message):
    check_refusal(capsys, message, block, option)


def test_no_results(tmp_path, capsys):
    check_refusal(capsys, "no folder", tmp_path / "absent")
    check_refusal(capsys, "no results.csv", tmp_path)
    (tmp_path / "results.csv").write_text("step,t,iterations\n")
    check_refusal(capsys, "has not finished a step", tmp_path)


def test_fields_not_written(tmp_path, capsys):
    folder = solve(tmp_path, "Output/Write fields=false")
    check_refusal(capsys, "Write fields", folder, "--fields=temperature")
    assert plot(folder, "--width=200") == 0
    assert "nothing for: fields" in capsys.readouterr().out


def test_unwritable_output(block, capsys):
    assert plot(block, "--output", block / "results.csv") == 1
    assert "cannot be written" in capsys.readouterr().err
