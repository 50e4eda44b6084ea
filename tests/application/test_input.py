"""Bad input ends with status 2 and one message, before any solving; odd input just works."""
import os
import subprocess

import pytest

from support import ROOT, changed, pressed_block, run, text_of

SOLID, MEDIUM, TOP = "Solid rubber", "Third medium air", "Boundary top"

# the change, the text of the line at fault, and words that the message must hold
MISTAKES = [
    ({SOLID: {"Conductivty": 1}}, "Conductivty", ["Did you mean 'Conductivity'"]),
    ({SOLID: {"Regions": "blok"}}, "blok", ["'block'"]),
    ({TOP: {"Faces": "ymax"}}, "ymax", ["'y_max'"]),
    ({MEDIUM: {"Regularization": "auxilary fields"}}, "auxilary", ["'auxiliary fields'"]),
    ({"Bondary side": {"Faces": "x_min"}}, "Bondary", ["'Boundary side'"]),
    ({SOLID: {"Shear modulus": -10}}, "= -10", ["greater than 0"]),
    ({SOLID: {"Shear modulus": "10,5"}}, "10,5", ["with a point"]),
    ({SOLID: {"Conductivity": -1}}, "Conductivity = -1", ["greater than 0"]),
    ({SOLID: {"Youngs modulus": 5}}, "Youngs", ["pair"]),
    ({SOLID: {"Bulk modulus": None, "Shear modulus": None}}, SOLID, ["elastic constants"]),
    ({SOLID: {"Bulk modulus": None, "Shear modulus": None, "Youngs modulus": 1,
              "Poisson ratio": 0.5}}, "Poisson", ["below 0.5"]),
    ({SOLID: {"Conductivity": None}}, SOLID, ["'Conductivity'"]),
    ({SOLID: {"Body force": "0, -9,81"}}, "9,81", ["2 formulas"]),
    ({SOLID: {"Density": 1}}, "Density", ["Heat capacity"]),
    ({SOLID: {"Regions": "block, gap"}}, "Regions = gap", ["already belong to Solid 'rubber'"]),
    ({MEDIUM: None}, "Layers", ["'gap' has no material"]),
    ({MEDIUM: {"Conductivity model": "contact conductance", "Conductance table": "1: 2, 3"}},
     "Conductance table", ["'p: h'"]),
    ({TOP: {"Temperature": "100 * (t"}}, "(t", ["Temperature"]),
    ({TOP: {"Temperature": "100 / (x - 1)"}}, "(x - 1)", ["finite"]),
    ({TOP: {"Where": "x > 5"}}, "x > 5", ["selects no face"]),
    ({TOP: {"Traction y": 1}}, "Traction y", ["disagree"]),
    ({TOP: {"Emissivity": 0.5}}, "Emissivity", ["Ambient temperature"]),
    ({"Boundary lid": {"Faces": "y_max", "Where": "x > 0.8", "Temperature": 99}}, "= 99",
     ["Boundary 'top'", "100"]),
    ({"Boundary pin": {"Point": "1, 1.25", "Displacement x": 0.1}}, "x = 0.1", ["Boundary 'top'"]),
    ({"Boundary pin": {"Point": "0.02, 1", "Displacement x": 0}}, "0.02, 1", ["(0, 1)"]),
    ({"Probe far": {"Point": "0.5, 1.3"}}, "0.5, 1.3", ["outside", "(1, 1.25)"]),
    ({"Probe odd": {"Point": "0,5, 1"}}, "0,5, 1", ["2 coordinates"]),
    ({"Postprocessor p": {"Model": "statistics", "Domain": "ruber"}}, "ruber", ["'rubber'"]),
    ({TOP: {"Displacement x": None}, "Boundary bottom": {"Displacement x": None}}, MEDIUM,
     ["rigid body: translation in x."]),
    ({TOP: None, "Boundary bottom": {"Faces": None, "Point": "1, 0"}}, MEDIUM,
     ["rigid body: rotation about z."]),
    ({TOP: {"Temperature": None, "Heat flux": 1}, "Boundary bottom": {"Temperature": None}},
     MEDIUM, ["no steady temperature"]),
    ({"Mesh": {"Refinements": 12}}, "Refinements", ["cells"]),
    ({"Mesh": {"Serendipity": "true"}}, "Serendipity", ["Degree = 2"]),
]


def line_of(case, text):
    return next(n for n, line in enumerate(text_of(case).splitlines(), 1) if text in line)


@pytest.mark.parametrize("change, culprit, words", MISTAKES, ids=[row[1] for row in MISTAKES])
def test_mistakes(tmp_path, change, culprit, words):
    case = changed(pressed_block(), change)
    result = run(case, tmp_path, status=2)
    assert f"case.prm:{line_of(case, culprit)}: " in result.message
    assert all(word in result.message for word in words), result.message
    assert not result.folder.exists()


@pytest.mark.parametrize("index", [0, 2, 15, 19, 22, 25, 28])
def test_one_message_under_mpi_and_with_validate(tmp_path, index):
    case = changed(pressed_block(), MISTAKES[index][0])
    result = run(case, tmp_path, ranks=3, options=["--validate"], status=2)
    assert all(word in result.message for word in MISTAKES[index][2])


def test_a_medium_that_shares_no_nodes(tmp_path):
    nodes = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 1), (1, 1), (1, 2), (0, 2)]
    (tmp_path / "apart.inp").write_text(
        "*Node\n" + "".join(f"{n}, {x}, {y}\n" for n, (x, y) in enumerate(nodes, 1))
        + "*Element, type=CPE4, elset=gap\n1, 1, 2, 3, 4\n"
          "*Element, type=CPE4, elset=block\n2, 5, 6, 7, 8\n")
    case = {**pressed_block(), "Mesh": {"File": "apart.inp"}}
    assert "shares no nodes with any solid" in run(case, tmp_path, status=2).message


def test_a_file_as_windows_and_people_write_it(tmp_path):
    clean = run(pressed_block(), tmp_path / "clean")
    text = text_of(pressed_block()).replace("set ", "Set  ").replace("Bulk m", "BULK \t M")
    (tmp_path / "odd.prm").write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    assert run(tmp_path / "odd.prm", tmp_path / "odd").rows == clean.rows


def test_names_stay_text(tmp_path):
    point = {"Point": "0.3, 0.25"}
    result = run(changed(pressed_block(), {'Probe a,"b" <&>': point, "Probe =1+1": point}),
                 tmp_path / "a & <b>")
    assert result['a,"b" <&>.u_y'] == result["'=1+1.u_y"] == result["underside.u_y"]
    assert result.series()[0][1].exists()


def test_an_override_can_replace_the_mesh_source(tmp_path):
    result = run(pressed_block(), tmp_path, [
        f"Mesh/File={ROOT / 'tests/cases/ring.geo'}", "Mesh/Extent=", "Mesh/Cells=", "Mesh/Layers="
    ], options=["--validate"], status=2)
    assert "core" in result.message and "shell" in result.message


def test_the_parameter_reference_is_current():
    printed = subprocess.run([os.environ["TERTIUM"], "--print-parameters", "--markdown"],
                             capture_output=True, text=True, check=True).stdout
    assert (ROOT / "doc/reference/parameters.md").read_text(encoding="utf-8") == printed
