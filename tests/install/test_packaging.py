"""The Debian package, FetchContent, and what configuring says when something is lacking."""

import csv
import os
import re
import shutil
from pathlib import Path

import pytest

from install_support import BUILD, SOURCE, blocks, build_project, cached, run

HERE = Path(__file__).resolve().parent


@pytest.fixture(scope="module")
def deb(tmp_path_factory):
    if not shutil.which("dpkg-shlibdeps") or not cached("deal.II_DIR").startswith("/usr/share"):
        pytest.skip("a .deb needs Debian's own deal.II")
    folder = tmp_path_factory.mktemp("deb")
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder)
    (package,) = folder.glob("tertium_*.deb")
    return package


def test_deb_depends_on_what_it_uses(deb):
    depends = {item.split()[0] for item in run("dpkg-deb", "--field", deb, "Depends").split(",")}
    assert {"libdeal.ii-dev", "mpi-default-bin", "python3-matplotlib", "libc6"} <= depends
    for library in "libdeal.ii-9", "libmuparser", "libgmsh":
        assert any(name.startswith(library) for name in depends), library
    assert not any("gtest" in name or "tertium" in name for name in depends)
    run("dpkg-query", "--show", *depends)  # Fails on a name that is no package.


def test_deb_holds_a_working_program(deb, tmp_path):
    run("dpkg-deb", "--extract", deb, tmp_path)
    run(tmp_path / "usr/bin/tertium", tmp_path / "usr/share/tertium/prm/block.prm", "--validate",
        cwd=tmp_path)
    assert list(tmp_path.glob("usr/lib/**/cmake/Tertium/TertiumConfig.cmake"))


def test_the_tutorial_works_from_the_deb(deb, tmp_path):
    run("dpkg-deb", "--extract", deb, tmp_path)
    case = "\n".join(blocks("tutorial.md", "prm"))
    assert case == (SOURCE / "prm/bracket.prm").read_text()
    (tmp_path / "bracket.prm").write_text(case)
    commands = "".join(blocks("tutorial.md", "sh")).replace(" /usr/", " usr/")
    printed = run("env", f"PATH={tmp_path}/usr/bin:{os.environ['PATH']}", "sh", "-ec", commands,
                  cwd=tmp_path)

    page = (SOURCE / "doc/tutorial.md").read_text()
    assert re.search(r"^  14: .*", page, re.M)[0] in printed
    output = tmp_path / "output/bracket"
    with open(output / "results.csv") as file:
        rows = list(csv.DictReader(file))
    statics = re.findall(r"^\| `(\S+)` \| (\d) \| (\S+) \|$", page, re.M)
    assert len(statics) == 3
    for column, step, value in statics:
        assert float(rows[int(step) - 1][column]) == pytest.approx(float(value), rel=1e-3)
    assert "THREE" in (output / "report.html").read_text()
    assert {file.name for file in (output / "plots").iterdir()} == {
        "contact_pressure.png", "arc.png", "arc.csv", "peaks.csv"}


def test_fetch_content_from_a_local_repository(tmp_path):
    # A fresh repository, so that uncommitted changes and source archives are tested too.
    repository = tmp_path / "repository"
    for folder in "source", "include", "contrib/cmake":
        shutil.copytree(SOURCE / folder, repository / folder)
    shutil.copy(SOURCE / "CMakeLists.txt", repository)
    git = ["git", "-C", repository, "-c", "user.name=Tertium developers", "-c", "user.email=",
           "-c", "commit.gpgsign=false"]
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--message=Add the sources")

    same_objects = [f"-D{name}={cached(name)}"
                    for name in ("CMAKE_BUILD_TYPE", "TERTIUM_UNITY_BUILD", "TERTIUM_JOIN_PARTS",
                                 "deal.II_DIR")]
    build = build_project(HERE / "fetch_content", tmp_path / "build", *same_objects,
                          f"-DTERTIUM_URL=file://{repository}",
                          f"-DCMAKE_CXX_COMPILER_LAUNCHER={HERE / 'reuse_object.sh'}")
    assert run(build / "evaluate") == "42\n"


def test_configure_names_each_lacking_feature(tmp_path):
    real = Path(cached("deal.II_DIR"))
    shutil.copy(real / "deal.IIConfigVersion.cmake", tmp_path)
    (tmp_path / "deal.IIConfig.cmake").write_text(
        f'include("{real}/deal.IIConfig.cmake")\n'
        "set(DEAL_II_WITH_P4EST OFF)\nset(DEAL_II_WITH_METIS OFF)\n"
        "set(DEAL_II_GMSH_WITH_API OFF)\n")
    output = run("cmake", "-S", SOURCE, "-B", tmp_path / "build", f"-Ddeal.II_DIR={tmp_path}",
                 status=1)
    assert "DEAL_II_WITH_P4EST" in output and "DEAL_II_WITH_METIS" in output
    assert "DEAL_II_WITH_MPI" not in output and "DEAL_II_GMSH_WITH_API" not in output


def test_configure_goes_on_without_test_tools(tmp_path):
    output = run("cmake", "-S", SOURCE, "-B", tmp_path, f"-Ddeal.II_DIR={cached('deal.II_DIR')}",
                 "-DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON", "-DTERTIUM_PYTHON=false")
    assert "GoogleTest" in output and "pytest was not found" in output
