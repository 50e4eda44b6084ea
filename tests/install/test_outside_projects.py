"""The installed program, and projects that know only the installed CMake package."""

import csv
import re
import shutil

import meshio
import numpy as np
import pytest
from scipy.integrate import solve_bvp, trapezoid
from scipy.optimize import brentq

from install_support import BUILD, SOURCE, build_project, cached, run


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installation that has been moved, to a path with a space."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved prefix")


@pytest.fixture(scope="module")
def build_example(prefix, tmp_path_factory):
    """Builds a copy of an installed example, and returns its build folder."""
    def build(name):
        source = tmp_path_factory.mktemp(name) / name
        shutil.copytree(prefix / "share/tertium/contrib" / name, source)
        return build_project(source, source / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    return build


@pytest.fixture(scope="module")
def mooney_rivlin(build_example):
    """The plugin's shared library."""
    (library,) = build_example("mooney_rivlin").glob("*mooney_rivlin.so")
    return library


@pytest.fixture(scope="module")
def own_mesh(build_example):
    """The program that makes its own triangulation."""
    return build_example("own_mesh") / "own_mesh"


@pytest.fixture(scope="module")
def step_1(build_example):
    """The tutorial program."""
    return build_example("tutorial") / "step_1"


@pytest.fixture(scope="module")
def plugins(prefix, tmp_path_factory):
    """The folder with the plugins as a shared library, and linked into a program."""
    return build_project(SOURCE / "tests/install/plugins", tmp_path_factory.mktemp("plugins"),
                         f"-DCMAKE_PREFIX_PATH={prefix}")


@pytest.fixture(scope="module")
def thermostat(step_1):
    """What the tutorial program prints, and its results."""
    folder = step_1.parents[1]
    return run(step_1, cwd=folder), read_results(folder / "output")


def read_results(folder):
    with open(folder / "results.csv") as file:
        names, *rows = csv.reader(file)
    return dict(zip(names, np.array(rows, float).T))


def test_program_runs_an_installed_example(prefix, tmp_path):
    program = prefix / "bin/tertium"
    assert cached("CMAKE_PROJECT_VERSION") in run(program, "--version")
    run(program, prefix / "share/tertium/prm/block.prm", "--validate", cwd=tmp_path)


def test_program_loads_the_installed_library(prefix):
    libraries = run("ldd", prefix / "bin/tertium").splitlines()
    (line,) = [line for line in libraries if "libtertium" in line]
    assert str(prefix) in line


def test_headers_and_manual_are_installed(prefix):
    def headers(root):
        return {path.relative_to(root) for path in (root / "include").rglob("*.h")}
    assert headers(prefix) == headers(SOURCE)
    assert (prefix / "share/doc/tertium/doc/reference/installing.md").is_file()


def test_package_does_not_point_into_the_source_or_build_tree(prefix):
    text = "".join(path.read_text() for path in prefix.rglob("Tertium*.cmake"))
    assert "Tertium::tertium" in text
    assert f"{SOURCE}/" not in text and f"{BUILD}/" not in text


def test_plot_tool_finds_its_modules(prefix):
    assert "tertium-plot" in run(prefix / "bin/tertium-plot", "--help")


def test_mooney_rivlin(prefix, mooney_rivlin, tmp_path):
    assert "undefined symbol" not in run("ldd", "-r", mooney_rivlin)
    run(prefix / "bin/tertium", mooney_rivlin.parents[1] / "uniaxial.prm", "--output", tmp_path)
    results = read_results(tmp_path)
    c10, c01, bulk = 0.3, 0.1, 1000

    def kirchhoff_stresses(stretch, lateral):
        volume = stretch * lateral ** 2
        b = np.array([stretch, lateral, lateral]) ** 2 / volume ** (2 / 3)
        shear = 2 * c10 * b - 2 * c01 / b
        return shear - shear.mean() + bulk * np.log(volume)

    stretches = np.linspace(1.25, 3, 8)
    laterals = [brentq(lambda x: kirchhoff_stresses(s, x)[1], 0.3, 1) for s in stretches]
    assert 1 + results["corner.u_x"] == pytest.approx(laterals, 1e-6)
    assert results["top.force_z"] == pytest.approx(
        [kirchhoff_stresses(s, x)[0] / s for s, x in zip(stretches, laterals)], 1e-5)
    incompressible = 2 * (c10 + c01 / stretches) * (stretches - stretches ** -2)
    assert results["top.force_z"] == pytest.approx(incompressible, 2e-3)


def test_plugin_rejects_its_parameters_at_their_line(prefix, mooney_rivlin, tmp_path):
    case = mooney_rivlin.parents[1] / "uniaxial.prm"
    line = [text.strip()[:7] for text in case.read_text().splitlines()].index("set C10") + 1
    output = run(prefix / "bin/tertium", case, "--set", "Solid rubber/C01=-1", cwd=tmp_path,
                 status=2)
    assert f"uniaxial.prm:{line}: 'C10' plus 'C01'" in output


def test_foundation_carries_a_rail_as_beam_theory_says(prefix, build_example, tmp_path):
    case = build_example("foundation").parent / "rail.prm"
    run("mpirun", "-n", 2, prefix / "bin/tertium", case, "--output", tmp_path)
    results = read_results(tmp_path)
    beta = (10 / (4 * 1e5 / 12)) ** 0.25
    assert results["middle.u_y"] == pytest.approx([-beta / (2 * 10)], 0.005)
    assert results["bed.force_y"] == pytest.approx([0.5], 1e-6)


def test_weak_form_with_its_own_newton_method_finds_the_same_states(build_example):
    program = build_example("weak_form") / "step_2"
    printed = run("mpirun", "-n", 2, program, cwd=program.parents[1])
    least_J, differences = np.array(re.findall(r"J (\S+), difference (\S+)", printed), float).T
    assert len(differences) == 8 and max(differences) < 1e-6 and least_J[-1] < 0.1


def test_own_mesh(own_mesh, tmp_path):
    printed = dict(re.findall(r"^(.+): (\S+)$", run(own_mesh, cwd=tmp_path), re.M))
    a, b, c, clearance = 10, 20, 30, 0.01
    young, poisson, expansion, conductivity, hot = 200e3, 0.3, 12e-6, 0.05, 200

    # In plane strain, a free ring's bore and skin both expand by its mean temperature.
    def free_strain(inner, outer):
        r = np.linspace(inner, outer, 1000)
        temperature = hot * np.log(c / r) / np.log(c / a)
        return (1 + poisson) * expansion * trapezoid(temperature * r, r) / trapezoid(r, r)

    # Lamé's shrink fit.
    modulus = young / (1 - poisson ** 2)
    overlap = b * (free_strain(a, b) - free_strain(b, c)) - clearance
    pressure = modulus * overlap * (b**2 - a**2) * (c**2 - b**2) / (2 * b**3 * (c**2 - a**2))
    assert {name: float(value) for name, value in printed.items()} == pytest.approx({
        "contact pressure": pressure,
        "heat flow": 2 * np.pi * conductivity * hot / np.log(c / a),
        "widening of the bore":
            a * free_strain(a, b) - 2 * a * b**2 * pressure / (modulus * (b**2 - a**2))}, 0.01)


@pytest.mark.parametrize("linked", [False, True])
def test_plugins_of_the_other_kinds(prefix, plugins, tmp_path, linked):
    case = SOURCE / "tests/install/plugins/column.prm"
    assert "column" in run(prefix / "bin/tertium", case, "--validate", cwd=tmp_path, status=2)
    command = [plugins / "own_tertium"] if linked else [
        prefix / "bin/tertium", "--set", f"Plugin libraries={plugins / 'libplugins.so'}"]
    run(*command, case, "--output", tmp_path)

    def neo_hookean(stretch, bulk, shear):
        return (bulk * np.log(stretch) / stretch
                + 2 / 3 * shear * stretch ** (-5 / 3) * (stretch ** 2 - 1))

    def medium_stress(J):
        return neo_hookean(J, 0.01, 0.01) + 2 * (J - 1) + 3 * (J - 1) ** 3

    J = brentq(lambda J: medium_stress(J) - neo_hookean(1.2 - 0.5 * J, 20, 10), 0.01, 1)
    gap = 0.5 * J
    results = read_results(tmp_path)
    assert results["left.volume"] == pytest.approx([gap], 1e-6)
    assert results["top.force_y"] == pytest.approx([medium_stress(J)], 1e-6)
    assert results["top.heat_flow"] == pytest.approx(
        [50 / (gap / (0.1 / J ** 2) + (1.2 - gap) / 7)], 1e-6)


@pytest.mark.parametrize("cell_type, degree", [("box", 1), ("box", 2), ("simplex", 2)])
def test_history_and_a_plugins_fields_join_the_field_files(prefix, plugins, tmp_path, cell_type,
                                                           degree):
    run("mpirun", "-n", 2, prefix / "bin/tertium", SOURCE / "tests/install/plugins/fields.prm",
        "--set", f"Plugin libraries={plugins / 'libfields.so'}", "--output", tmp_path,
        "--set", f"Mesh/Cell type={cell_type}", "--set", f"Mesh/Degree={degree}")
    for rank in 0, 1:
        piece = meshio.read(tmp_path / f"solution-00002.{rank}.vtu")
        data = {name: values.squeeze() for name, values in piece.point_data.items()}
        assert data["peak"] == pytest.approx(1.4) and data["pair_2"] == pytest.approx(4)
        assert abs(data["last_F"] - [1, 0.1, 0, 0, 1.2, 0, 0, 0, 1]).max() < 1e-6
        assert data["deformed"] == pytest.approx(piece.points + data["displacement"], abs=1e-6)
        heights = piece.points[:, 1].reshape(-1, (degree + 1) ** 2 if cell_type == "box" else 6)
        assert data["height"] == pytest.approx(heights.mean(1).repeat(heights.shape[1]), abs=1e-6)


def test_a_plugins_error_on_one_rank_ends_the_job(prefix, plugins, tmp_path):
    assert "Error: Rank 1 alone has failed." in run(
        "mpirun", "-n", 2, prefix / "bin/tertium", SOURCE / "tests/install/plugins/fields.prm",
        "--set", f"Plugin libraries={plugins / 'libfields.so'}", "--output", tmp_path,
        "--set", "Extension output/Model=lone fault", status=1)


def test_linked_plugins_join_the_parameter_reference(plugins):
    assert "k = k_gas / J^n." in run(plugins / "own_tertium", "--print-parameters")


class Strip:
    """Timoshenko's bimetal beam in plane strain, with the tutorial's two layers of 0.5 mm."""

    moduli = np.array([100e3, 140e3]) / (1 - 0.3 ** 2)
    ratio = moduli[0] / moduli[1]
    curvature_per_degree = 24 * 1.3 * (19e-6 - 1.5e-6) / (14 + ratio + 1 / ratio)
    stiffness = moduli.sum() * 0.5 ** 3 / 12 + 0.5 ** 3 / (1 / moduli).sum()
    conductance = (0.11 + 0.013) * 0.5

    @classmethod
    def free_deflection(cls, x, warming):
        """At the last x."""
        return cls.curvature_per_degree * trapezoid(warming * (x[-1] - x), x)


def test_tutorial_strip_bends_like_a_cooled_fin_before_contact(thermostat):
    _, results = thermostat

    def fin(x, y):
        gap = 3 - 2 * np.exp(-((x - 20) / 2.5) ** 2)
        return [y[1], 3e-5 / gap / Strip.conductance * y[0]]

    x = np.linspace(0, 24, 200)
    warming, slope = solve_bvp(fin, lambda root, tip: [root[0] - 20, tip[1]], x,
                               np.zeros((2, len(x)))).sol(x)
    assert -results["tip.u_y"][0] == pytest.approx(Strip.free_deflection(x, warming), 0.01)
    # The fin leaves out that the gap narrows, and that heat spreads sideways in the air.
    assert results["heater.heat_flow"][0] == pytest.approx(-Strip.conductance * slope[0], 0.15)


def test_tutorial_strip_is_a_propped_beam_in_contact(thermostat):
    _, results = thermostat
    x = np.linspace(0, 20, 200)
    warming = np.linspace(300, results["tip.temperature"][-1] - 20, len(x))
    force = 3 * Strip.stiffness * (Strip.free_deflection(x, warming) - 1) / 20 ** 3
    assert results["sink.force_y"][-1] == pytest.approx(force, 0.05)
    assert results["heater.heat_flow"][-1] == pytest.approx(
        Strip.conductance * np.ptp(warming) / 20, 0.05)


def test_tutorial_balances_force_and_heat(thermostat):
    _, results = thermostat
    assert results["sink.heat_flow"] == pytest.approx(-results["heater.heat_flow"], 1e-4)
    assert results["sink.force_y"] == pytest.approx(-results["pin.force_y"], abs=1e-4)


def test_tutorial_shows_what_the_program_prints(thermostat):
    def table(text):
        rows = re.search(r"heat W/mm\n([-\d. \n]+)", text)[1]
        return np.array(rows.split(), float)
    page = (SOURCE / "doc/library/first_program.md").read_text()
    assert table(thermostat[0]) == pytest.approx(table(page), rel=2e-3, abs=2e-4)
