"""Small cases that once gave a wrong answer in silence, or were refused."""
import csv
import math

import numpy as np
import pytest
from pytest import approx

from support import CASES, run
from test_mesh_files import measures

FIELD = CASES / "field"
with open(FIELD / "expected.csv", newline="") as file:
    EXPECTED = list(csv.DictReader(file))


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["case"])
def test_values(tmp_path, row):
    value = run(FIELD / f"{row['case']}.prm", tmp_path).rows[int(row["step"]) - 1][row["column"]]
    assert value == approx(float(row["value"]), abs=float(row["tolerance"]))


@pytest.mark.parametrize("name", ["calculix_all_msh.msh", "msh_version_1.msh", "unv_file.unv"])
def test_files(name):
    assert measures(FIELD / name)["Total"] == approx(2)


def test_a_crash_of_gmsh(tmp_path):
    (tmp_path / "crash.geo").write_text('Mesh.Algorithm = 8;\nSystem "kill -SEGV $PPID";\n')
    message = run({"Mesh": {"File": tmp_path / "crash.geo"}}, tmp_path, ranks=2, status=2).message
    assert "crash.geo: Gmsh crashed" in message and "Mesh.Algorithm = 8 in line 1" in message


@pytest.mark.parametrize("name, settings, words", [
    ("reference_temperature_left_out", [], "expands, but has no 'Reference temperature'"),
    ("shrink_fit_temperature_ignored", [], "'Initial temperature'"),
    ("thermal_shock_undershoot", [], "too coarse for so sudden a change"),
    ("heat_only_needs_mechanics", ["Loading/Time tolerance=1e-3"], "'Time tolerance' at"),
    ("heat_only_needs_mechanics", ["Boundary hot/Ambient temperature=5"], "has no effect")])
def test_notices(tmp_path, name, settings, words):
    assert words in run(FIELD / f"{name}.prm", tmp_path, settings).stdout


def test_the_saved_defaults_are_no_idle_keys(tmp_path):
    first = run(FIELD / "heat_only_needs_mechanics.prm", tmp_path)
    assert "Notice" not in run(first.folder / "parameters.prm", tmp_path / "again").stdout


@pytest.mark.parametrize("settings", [[], ["Mesh/Cell type=simplex"], ["Mesh/Degree=2"]])
def test_a_shock_stays_within_its_bounds(tmp_path, settings):
    result = run(FIELD / "thermal_shock_undershoot.prm", tmp_path, settings, ranks=2)
    for state in range(4):
        temperature = result.fields(state)["temperature"]
        assert 20 - 0.02 * 800 < temperature.min() and temperature.max() < 820.001
        assert temperature.min() > 20 - 0.005 * 800 or "goes the wrong way" in result.stdout


@pytest.mark.parametrize("mesh",
                         [{"Layers": "bar: 0.1: 40"}, {"Layers": "bar: 0.1: 10", "Degree": 2}])
def test_nafems_t3(tmp_path, mesh):
    result = run({
        "Mesh": {"Extent": 0.01, "Cells": 1, **mesh},
        "Solid bar": {"Regions": "bar", "Conductivity": 35, "Heat capacity": 440.5,
                      "Density": 7200},
        "Boundary cold": {"Faces": "y_min", "Temperature": 0},
        "Boundary hot": {"Faces": "y_max", "Temperature": "100 * sin(pi * t / 40)"},
        "Probe p": {"Point": "0, 0.08"}, "Loading": {"End time": 32}}, tmp_path)
    assert result["p.temperature"] == approx(36.6, abs=0.1)


@pytest.mark.parametrize("pulse, energy", [
    ("1e8 * (t > 33.3) * (t < 33.305)", 5e5), ("1e8 * exp(-((t - 61.7) / 0.002)^2)",
                                               2e5 * np.pi**0.5),
    ("1e11 * (t > 7) * (t < 7.000005)", 5e5), ("table(t, 70: 0, 70.001: 1e8, 70.004: 0)", 2e5)])
def test_short_pulses(tmp_path, pulse, energy):
    result = run({
        "Mesh": {"Extent": 1, "Cells": 1, "Layers": "a: 0.02: 5"},
        "Solid a": {"Regions": "a", "Conductivity": 50, "Heat capacity": 460, "Density": 7800},
        "Boundary face": {"Faces": "y_max", "Heat flux": pulse},
        "Postprocessor all": {"Model": "statistics"}, "Loading": {"End time": 100}}, tmp_path)
    assert result["all.mean_temperature"] == approx(energy / (0.02 * 7800 * 460), rel=3e-3)


def test_a_checkpoint_of_linear_cells_goes_on_with_them(tmp_path):
    file = FIELD / "quadratic_mesh_solved_linear.prm"
    run(file, tmp_path, ["Mesh/Degree=1"])
    resumed = run(file, tmp_path, ["Loading/End time=2", "Loading/Steps=2"], options=["--resume"])
    assert "cells of degree 1" in resumed.stdout and len(resumed.rows) == 2
    assert resumed.rows[0]["tip.u_z"] < 0.05


@pytest.mark.parametrize("geometry, mesh", [
    ("plane strain", {"Serendipity": "true"}), ("plane strain", {"Cell type": "simplex"}),
    ("axisymmetric", {})])
def test_flat_quadratic_cells_follow_a_shock(tmp_path, geometry, mesh):
    """The surface of a half-space is raised by 1."""
    result = run({
        "Geometry": geometry,
        "Mesh": {"Extent": 1, "Cells": 2, "Layers": "a: 1: 16", "Degree": 2, **mesh},
        "Solid a": {"Regions": "a", "Conductivity": 1, "Heat capacity": 1, "Density": 1},
        "Boundary hot": {"Faces": "y_min", "Temperature": 1},
        "Load step sudden": {"Duration": 0.01, "Ramp": "false"}}, tmp_path)
    fields = result.fields()
    assert fields["temperature"] == approx(
        [math.erfc(y / 0.2) for y in fields["points"][:, 1]], abs=0.005)
