"""The installed program, and projects that know only the installed CMake package."""

import shutil

import pytest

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
    assert (prefix / "share/doc/tertium/doc/building.md").is_file()


def test_package_does_not_point_into_the_source_or_build_tree(prefix):
    text = "".join(path.read_text() for path in prefix.rglob("Tertium*.cmake"))
    assert "Tertium::tertium" in text
    assert f"{SOURCE}/" not in text and f"{BUILD}/" not in text


def test_plot_tool_finds_its_modules(prefix):
    assert "tertium-plot" in run(prefix / "bin/tertium-plot", "--help")


def test_mooney_rivlin(prefix, mooney_rivlin):
    assert "undefined symbol" not in run("ldd", "-r", mooney_rivlin)


def test_own_mesh(own_mesh, tmp_path):
    run(own_mesh, cwd=tmp_path)


def test_tutorial(step_1, tmp_path):
    run(step_1, cwd=tmp_path)
