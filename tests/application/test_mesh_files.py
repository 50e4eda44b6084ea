"""Users' mesh files, in every format."""
import gzip
import os
import random
import re
import subprocess
from pathlib import Path

import meshio
import numpy as np
import pytest
from pytest import approx

from support import CASES, run

SWEPT = CASES / "files" / "swept.geo"
CALCULIX_TESTS = Path("/usr/share/doc/calculix-ccx-test/examples/test")
FORMATS = ["msh1", "msh22", "msh3", "msh40", "msh41", "unv", "bdf", "inp", "vtk", "mesh"]
BRICK = """*Node
1
2, 2
3, 2., 1.0+0
4, , 1
5, 9, 9, 9
5, 0, 0, 1
6, 2, 0, 1., 0.5
7, 2, 1, 1
8, 0, 1, 1
"""


def describe(file, status=0):
    done = subprocess.run([os.environ["TERTIUM"], "--describe-mesh", file], capture_output=True,
                          text=True, errors="replace", timeout=100)
    assert status is None or done.returncode == status, done.stderr
    return done


def measures(file):
    """The volume or area of each group, by its label, and of all."""
    text = describe(file).stdout
    found = re.findall(r"^  (\S+).*: \d+ (?:cell|face)[^,]*, \w+ (\S+)$", text, re.M)
    return {name: float(value) for name,
            value in found + re.findall(r"^(Total) \w+: (\S+)", text, re.M)}


def saved(folder, kind, *options, **constants):
    """Under a name that says nothing of its format."""
    numbers = [word for name, value in constants.items()
               for word in ("-setnumber", name, str(value))]
    file = folder / f"mesh.{kind[:3] if kind.startswith('msh') else kind}"
    subprocess.run(["gmsh", "-3", SWEPT, *numbers, "-format", kind, *options, "-o", file,
                    "-string", "Mesh.SaveGroupsOfElements = 1;"], check=True, capture_output=True)
    return file.rename(folder / "mesh.dat")


@pytest.mark.parametrize("kind, options", [
    *((kind, []) for kind in FORMATS), ("msh41", ["-part", "3"]), ("msh22", ["-part", "3"])])
def test_formats_are_told_by_content(tmp_path, kind, options):
    found = measures(saved(tmp_path, kind, *options, wedges=int(kind != "mesh")))
    chord = 8 * np.sin(np.pi / 16)
    assert found["Total"] == approx(3 * chord, rel=1e-5)
    if kind != "vtk":
        assert found.get("inner", found.get("1")) == approx(1.25 * chord, rel=1e-5)
    if kind in ("msh22", "msh40", "msh41", "unv"):
        assert found["bore"] == approx(32 * np.sin(np.pi / 32))


@pytest.mark.parametrize("kind, options", [
    ("unv", []), ("vtk", ["-bin"]), ("bdf", ["-string", "Mesh.BdfFieldFormat = 2;"])])
def test_quadratic_cells_stay_curved(tmp_path, kind, options):
    # Each of the 8 arcs is a parabola, which adds 2/3 of its chord times its height.
    half = np.pi / 32
    sector = 8 * np.sin(half) * (np.cos(half) + 4 / 3 * (1 - np.cos(half)))
    found = measures(saved(tmp_path, kind, *options, order=2, wedges=0))
    assert found["Total"] == approx(6 * sector, rel=1e-7)


@pytest.mark.parametrize("binary", [False, True])
def test_version_5_of_vtk(tmp_path, binary):
    meshio.vtk.write(tmp_path / "a.vtk", meshio.Mesh(np.diag([1., 2, 3, 0])[:, :3],
                                                     [("tetra", [[0, 1, 2, 3]])]), binary=binary)
    assert b"Version 5.1" in (tmp_path / "a.vtk").read_bytes()
    assert measures(tmp_path / "a.vtk")["Total"] == approx(1)


@pytest.mark.parametrize("degree", [1, 2])
def test_notices_tell_what_a_deck_loses(tmp_path, degree):
    (tmp_path / "a.inp").write_text(
        BRICK + "*Element, type=C3D8I, elset=a\n1, 1, 2, 3, 4, 5, 6, 7, 8\n*Tie, name=glue\n")
    text = run({"Dimension": 3, "Mesh": {"File": "a.inp", "Degree": degree},
                "Solid steel": {"Regions": "a", "Youngs modulus": 1, "Poisson ratio": 0},
                "Boundary wall": {"Faces": "x_min", **{f"Displacement {x}": 0 for x in "xyz"}}},
               tmp_path).stdout
    assert re.search(r"Notice: .*\*Tie at .*a.inp:13", text)
    assert bool(re.search(r"Notice: .*C3D8I.*a.inp:11.*Degree = 2", text)) == (degree == 1)


@pytest.mark.parametrize("kind", ["unv", "mesh", "msh40"])
def test_a_truncated_file_is_no_smaller_mesh(tmp_path, kind):
    file = saved(tmp_path, kind, wedges=0)
    file.write_text("\n".join(file.read_text().splitlines()[:-8]))
    assert "truncated" in describe(file, status=2).stderr


def test_a_universal_file_from_windows(tmp_path):
    text = (CASES / "field" / "unv_file.unv").read_text()
    (tmp_path / "a.unv").write_text(text, encoding="utf-16", newline="\r\n")
    assert measures(tmp_path / "a.unv")["Total"] == approx(2)


@pytest.mark.parametrize("name, start", [("a.msh", ""), ("a.msh", "$MeshFormat\n3 0 8\n"),
                                         ("a.unv", "    -1\n"), ("a.bdf", "BEGIN BULK\n"),
                                         ("a.vtk", "# vtk DataFile\n"), ("a.med", ""),
                                         ("a.stl", ""), ("a.geo", "$NOD\n")])
def test_no_mesh_file_is_run_as_a_script(tmp_path, name, start):
    script = f'Printf("ran") > "{tmp_path / "ran"}";\n'
    (tmp_path / name).write_text(start + script)
    (tmp_path / f"{name}.opt").write_text(script)
    describe(tmp_path / name, status=2)
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("kind, constants, ranks", [
    ("geo", {"order": 2, "incomplete": 0}, 2), ("inp", {"order": 2}, 1), ("geo", {"order": 1}, 1)])
def test_lames_tube_on_wedges_and_hexahedra(tmp_path, kind, constants, ranks):
    mesh = {"File": saved(tmp_path, kind, **constants)} if kind == "inp" else {
        "File": SWEPT, "Geometry parameters": ", ".join(f"{k} = {v}" for k, v in constants.items())}
    result = run({
        "Dimension": 3, "Mesh": mesh,
        "Solid steel": {"Regions": "inner, outer", "Youngs modulus": 1e5, "Poisson ratio": 0},
        **{f"Boundary {axis}": {"Faces": f"{axis}_min", f"Displacement {axis}": 0}
           for axis in "xyz"},
        "Boundary bore": {"Faces": "bore", "Pressure": 1}, "Probe bore": {"Point": "1, 0, 1"}},
        tmp_path, ranks=ranks)
    assert f"of degree {constants['order']}" in result.stdout and "are split into" in result.stdout
    assert result["bore.u_x"] == approx(5 / 3e5, rel=1e-3 if constants["order"] == 2 else 0.015)


@pytest.mark.parametrize("order", [1, 2])
def test_patch_of_wedges_hexahedra_and_tetrahedra(tmp_path, order):
    result = run({
        "Dimension": 3,
        "Mesh": {"File": SWEPT,
                 "Geometry parameters": f"tetrahedra = 1, order = {order}, size = 1"},
        "Solid steel": {"Regions": "inner, outer, cap", "Conductivity": 2},
        "Boundary outside": {"Where": 1, "Temperature": "x + 2 * y + 3 * z"}}, tmp_path)
    assert abs(result.fields()["heat_flux"] - [-2, -4, -6]).max() < (1e-5 if order == 1 else 1e-2)


@pytest.mark.parametrize("text, expected", [
    ("*Element, type=C3D8I, elset=a\n1, 1, 2, 3, 4\n5, 6, 7, 8\n", {"a": 2}),
    ("*Element, type=C3D8, elset=a\n1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,\n"
     "*Element, type=D\n2, 0, 1, 2\n*Element, type=B31\n3, 1, 7\n", {"a": 2}),
    ("*Surface, name=slope\nb, S5\n*Surface, name=end\nb, S1\n*Elset, elset=b\n1\n"
     "*Element, type=C3D6\n1, 1, 2, 3, 5, 6, 7\n", {"Total": 1, "slope": 5**0.5, "end": 1}),
    ("*Element, type=C3D8\n1, 1, 2, 3, 3, 5, 6, 7, 7\n2, 1, 5, 7, 3, 4, 8, 8, 4\n"
     "*Surface, name=slope\n1, S6\n", {"Total": 2, "slope": 5**0.5}),
    ("*Element, type=C3D8\n1, 1, 2, 4, 4, 5, 5, 5, 5\n", {"Total": 1 / 3}),
    ("*Element, type=CPS4\n1, 1, 2, 3, 3\n*Surface, name=slope\n1, S4\n",
     {"Total": 1, "slope": 5**0.5}),
    ("*Element, type=S4\n1, 1, 2, 3, 4\n*Surface, name=long\n1, S3\n*Surface, name=short\n1, S6\n"
     "*Surface, name=edge\n1, E2\n", {"long": 2, "short": 1, "edge": 1}),
    ("*Element, type=C3D8\n1, 1, 2, 3, 4, 5, 6, 7, 8\n*Surface, name=a\n1, S1\n1, S4\n"
     "*Surface, name=b\n1, S4\n1, S6\n" + "".join(
         f"*Surface, name={kind}, combine={kind}\na, b\n"
         for kind in ("union", "intersection", "difference")),
     {"union": 4, "intersection": 1, "difference": 2})])
def test_decks_mean_what_they_do_to_calculix(tmp_path, text, expected):
    (tmp_path / "all.msh").write_text(BRICK + text)
    found = measures(tmp_path / "all.msh")
    assert {name: found[name] for name in expected} == approx(expected)


@pytest.mark.long
@pytest.mark.skipif(not CALCULIX_TESTS.exists(), reason="calculix-ccx-test is not installed")
def test_all_of_calculixs_solid_meshes(tmp_path):
    for file in CALCULIX_TESTS.iterdir():
        opener = gzip.open if file.suffix == ".gz" else open
        with opener(file, "rb") as content:
            (tmp_path / file.name.removesuffix(".gz")).write_bytes(content.read())
    solid = re.compile(r"^\*element *,.*type *= *(d?c3d|cp[se]|cax)", re.I | re.M)
    decks = [deck for deck in tmp_path.glob("*.inp") if solid.search(deck.read_text("latin-1"))]
    assert len(decks) > 200
    assert [deck.name for deck in decks if describe(deck, None).returncode != 0] == []


@pytest.mark.parametrize("count", [1, pytest.param(25, marks=pytest.mark.long)])
@pytest.mark.parametrize("kind", FORMATS)
def test_damaged_files_never_crash(tmp_path, kind, count):
    whole = saved(tmp_path, kind, wedges=int(kind != "mesh")).read_bytes().split(b"\n")
    chance = random.Random(kind)
    for _ in range(count):
        lines = whole[:chance.randrange(len(whole))] if chance.random() < 0.15 else whole.copy()
        for _ in range(chance.randint(1, 3) if lines else 0):
            k = chance.randrange(min(len(lines), chance.choice([30, len(lines)])))
            words = re.split(rb"([ ,]+)", lines[k])
            words[chance.randrange(len(words))] = chance.choice(
                [b"", b"0", b"-1", b"7", b"99999999999", b"1e308", b"nan", b"*", b"$", b"\xff"])
            lines[k] = b"".join(words)
        (tmp_path / "damaged.dat").write_bytes(b"\n".join(lines))
        done = describe(tmp_path / "damaged.dat", None)
        assert done.returncode == 0 or (done.returncode == 2 and "damaged.dat" in done.stderr)
