"""Constants that follow the temperature, tables, and runs with one field alone."""
import numpy as np
import pytest
from pytest import approx

from between_support import unlike_blocks
from support import changed, run
from test_solids import bar

HOT = {"Youngs modulus": "table(theta, 20: 2e5, 420: 1.6e5)", "Poisson ratio": "0.3 + 1e-4 * theta",
       "Thermal expansion": "1e-5 + 5e-9 * (theta - 20)", "Reference temperature": 20}
ROD = {"Mesh": {"Extent": 1, "Cells": 2, "Layers": "bar: 1: 2"},
       "Solid s": {"Regions": "bar", "Conductivity": 20},
       "Boundary cold": {"Faces": "y_min", "Temperature": 300},
       "Boundary hot": {"Faces": "y_max", "Temperature": 400}}


@pytest.mark.parametrize("element, geometry", [("H1", ""), ("Q1", "plane stress"),
                                               ("T2", "axisymmetric")])
def test_a_held_bar_is_given_its_temperature(tmp_path, element, geometry):
    case, area, up = bar(element, {**HOT, "Model": "J2 plasticity", "Yield stress": 1e4}, 0,
                         geometry, Steps=2)
    case["Boundary warm"] = {"Regions": "a", "Temperature": "20 + 400 * t"}
    result = run(case, tmp_path)
    assert "given temperatures" in result.stdout
    assert result.column(f"top.force_{up}") / area == approx(
        [-1.8e5 * 1.1e-5 * 200, -1.6e5 * 1.2e-5 * 400], rel=1e-7)
    assert result["end.u_x"] == approx(np.expm1(1.342 * 1.2e-5 * 400), rel=1e-7)


def test_a_given_field_bends_a_free_bar_without_stress(tmp_path):
    case, _, _ = bar("Q2", {"Youngs modulus": 1e5, "Poisson ratio": 0.3,
                            "Thermal expansion": 1e-6}, 0, "plane stress")
    case = changed(case, {"Boundary top": None, "Boundary x": {"Faces": None, "Point": "0, 0"},
                          "Boundary warm": {"Regions": "a", "Temperature": "10 * x"}})
    result = run(case, tmp_path)
    assert [result["end.u_x"], result["end.u_y"]] == approx([0, 1e-5], abs=1e-9)
    assert result.fields()["von_mises"].max() < 1e-4


def test_a_constant_that_leaves_its_range_is_named(tmp_path):
    case, _, _ = bar("Q1", {**HOT, "Youngs modulus": "1000 - theta"}, 1e-3, Steps=2)
    case["Boundary warm"] = {"Regions": "a", "Temperature": "20 + 1200 * t"}
    result = run(case, tmp_path, status=1)
    assert "In Solid 'a'" in result.message and "'Youngs modulus' is -" in result.message
    assert len(result.rows) == 1
    message = run(case, tmp_path, ["Solid a/Reference temperature=2000"], status=2).message
    assert "case.prm:" in message and "'Reference temperature'" in message


def test_latent_heat_is_not_stepped_over(tmp_path):
    case = changed(ROD, {
        "Boundary cold": None, "Boundary hot": None, "Probe p": {"Point": "0, 0"},
        "Solid s": {"Density": 2, "Heat source": 400,
                    "Heat capacity": "table(theta, 50: 1, 50.1: 1001, 50.2: 1)"},
        "Loading": {"Time tolerance": 0, "Steps": 3}})
    assert run(case, tmp_path)["p.temperature"] == approx(100, rel=1e-7)


@pytest.mark.parametrize("settings, ranks", [([], 1), (["Solver/Linear solver=amg"], 2),
                                             (["Solver/Linear solver=monolithic"], 1)])
def test_conduction_needs_no_mechanics(tmp_path, settings, ranks):
    result = run(ROD, tmp_path, settings, ranks)
    assert result["hot.heat_flow"] == approx(2000)
    assert " 3 free unknowns" in result.stdout and not result.fields()["displacement"].any()


@pytest.mark.parametrize("gap, resistance", [(0, 1 / 50), (-0.01, 1 / 50), (0.1, 0.1 / 2)])
def test_conduction_alone_crosses_a_joint(tmp_path, gap, resistance):
    case = changed(unlike_blocks("Q1", gap)[0], {
        "Solid rubber": {"Bulk modulus": None, "Shear modulus": None}, "Boundary x_walls": None,
        "Third medium air": {"Conductivity": 2, "Conductivity model": "contact conductance",
                             "Conductance": 50},
        "Boundary bottom": {"Displacement y": None, "Temperature": 0},
        "Boundary top": {"Temperature": 1}})
    assert run(case, tmp_path)["top.heat_flow"] == approx(1 / (0.02 + resistance), rel=1e-4)


def test_a_load_calls_for_moduli(tmp_path):
    message = run(ROD, tmp_path, ["Boundary hot/Pressure=1"], status=2).message
    assert "has no elastic constants, which 'Pressure'" in message


def ramp(folder, formula, status=0):
    case = changed(ROD, {"Boundary hot": {"Temperature": formula}, "Probe p": {"Point": "0, 1"},
                         "Loading": {"End time": 3, "Steps": 3}})
    return run(case, folder, status=status)


@pytest.mark.parametrize("content, encoding, column", [
    ("0,0\n1.5,1500.75\n2,-2\n", "ascii", ""),
    ("Zeit;Wärme\r\n0;0\r\n1,5;1.500,75\r\n2;-2\r\n;\r\n", "cp1252", ""),
    ('"t, s",x,"Heat ""in"""\r\n0,7,0\r\n1.5,7,"1,500.75"\r\n2,7,-2', "utf-8-sig", ", 3"),
    ("t\tx\theat\n(s)\t\t(K)\n0\t7\t0\n1,5E+00\t7\t1 500,75\n2\t7\t−2\n", "utf-16",
     ', "Heat"'),
    ('sep=,\n0,0\n"1,5","1500,75"\n2,-2\n', "ascii", ""),
    ("# t heat\n0   0\n 1.5 1500.75\n2 -2\n", "ascii", "")])
def test_tables_as_spreadsheets_save_them(tmp_path, content, encoding, column):
    (tmp_path / "my  load, (1).csv").write_bytes(content.encode(encoding))
    result = ramp(tmp_path, f'1 + table(t, "my  load, (1).csv"{column})')
    assert result.column("p.temperature") == approx([1001.5, -1, -1])
    again = run(result.folder / "parameters.prm", tmp_path / "elsewhere")
    assert again.column("p.temperature") == approx([1001.5, -1, -1])


def test_a_table_of_two_arguments(tmp_path):
    result = ramp(tmp_path, "table(t, 2 * y, 0: 0: 0, 2: 0: 4, 0: 8: 8, 4: 8: 16)")
    assert result.column("p.temperature") == approx([4, 6, 6.5])


@pytest.mark.parametrize("formula, content, words", [
    ("0: 0, 1: 5", "", "Write table(t, 0: 0"),
    ("load.csv", "", "A file goes in a table"),
    ("table(t, 0: 0, 1: 0,5)", "", "The row '5' is not 2 numbers"),
    ("table(t, 1: 0, 0: 5)", "", "The row '0: 5' is out of order"),
    ("table(0: 0, 1: 5)", "", "one or two arguments"),
    ('table(t, "none.csv")', "", "none.csv"),
    ('table(t, "load.csv")', "t,a,b\n0,1,2\n", "Valid here: a, b"),
    ('table(t, "load.csv")', "0,1\n1,5%\n", "load.csv:2: '5%' is not a number"),
    ('table(t, "load.csv")', "0,1\n1,\n2,3\n", "load.csv:2: Column 2 is empty"),
    ('table(t, "load.csv")', "0;1\n1;2.500\n", "load.csv:2: A mark before three digits"),
    ('table(t, "load.csv")', "0;1,5\n1;2.5\n", "load.csv:2: '2.5' is not a number"),
    ('table(t, "load.csv")', "t,a\n", "no line that starts with a number")])
def test_bad_tables(tmp_path, formula, content, words):
    (tmp_path / "load.csv").write_text(content)
    message = ramp(tmp_path, formula, status=2).message
    assert words in message and "case.prm:" in message
