"""Bare parts: contact through a medium that the program meshes."""
import re

import meshio
import numpy as np
import pytest
from pytest import approx

from between_support import BETWEEN, unlike_blocks
from support import (CASES, ELEMENTS, EXAMPLES, assert_rows, changed, confined_stress,
                     expected_rows, run)

SLIDING, EVERYDAY = ({case.stem: rows for case, rows in expected_rows(folder).items()}
                     for folder in (BETWEEN, CASES / "everyday"))


@pytest.mark.parametrize("name, ranks", [("ironing", 1), ("snap_fit", 2), ("overlap", 1),
                                         pytest.param("cap_3d", 2, marks=pytest.mark.long)])
def test_sliding(tmp_path, name, ranks):
    folder = EXAMPLES if name == "snap_fit" else BETWEEN
    assert_rows(SLIDING[name], run(folder / f"{name}.prm", tmp_path, ranks=ranks))


@pytest.mark.parametrize("name", EVERYDAY)
def test_everyday_cases_with_no_medium_drawn(tmp_path, name):
    text = (CASES / "everyday" / f"{name}.prm").read_text()
    text = re.sub(r"set Regions *= gap", "set Between = all", text)
    text = re.sub(r"(gap: [\d.]+): 1", r"\1: 0", text)
    text = text.replace(f"{name}.geo", f"{BETWEEN / name}.geo")
    (tmp_path / "case.prm").write_text(text)
    rigid_stop = ["Solid b/Regions=b, stop", "Boundary stop/Faces=", "Boundary stop/Regions=stop"]
    result = run(tmp_path / "case.prm", tmp_path, rigid_stop * (name == "thermostat"))
    assert_rows(EVERYDAY[name], result)


@pytest.mark.parametrize("element, gap, ranks", [(element, 0, 1) for element in ELEMENTS] + [
    ("Q1", 0.1, 3), ("T2", -0.1, 2), ("H1", -0.05, 2), ("H20", 0.1, 2), ("Tet1", -0.3, 3)])
def test_patch(tmp_path, element, gap, ranks):
    case, up = unlike_blocks(element, gap)
    travel = 0.1 + max(gap, 0)
    result = run(changed(case, {"Boundary top": {f"Displacement {up}": f"-{travel} * t"}}),
                 tmp_path, ranks=ranks)
    stress = confined_stress(1 - (travel - gap) / 2)
    assert result[f"top.force_{up}"] == approx(stress, rel=1e-3)
    fields = result.fields()
    normal = fields["cauchy_stress"].reshape(-1, 9)[fields["medium"] == 0, 4 * "xyz".index(up)]

    # The medium may shift the stress by its tolerance, but it must leave it even.
    for values in normal, -result.surface()["contact_pressure"]:
        assert values == approx(result[f"top.force_{up}"], rel=0.01 if gap else 6e-5)
    assert (fields["medium"] == 1).any()


def test_hertz_sphere_on_quadratic_tetrahedra(tmp_path):
    result = run({
        "Dimension": 3,
        "Mesh": {"File": BETWEEN / "ball.geo", "Degree": 2},
        "Solid steel": {"Regions": "block, ball", "Youngs modulus": 210000, "Poisson ratio": 0.3},
        "Third medium air": {"Between": "block, ball"},
        "Boundary side": {"Faces": "x_min", "Displacement x": 0},
        "Boundary front": {"Faces": "y_min", "Displacement y": 0},
        "Boundary bottom": {"Faces": "z_min", "Displacement z": 0},
        "Boundary top": {"Faces": "z_max", "Displacement z": "-0.024 * t"}}, tmp_path, ranks=2)
    force, modulus = -4 * result["top.force_z"], 210000 / (2 * (1 - 0.3**2))
    peak = (6 * force * modulus**2 / (np.pi**3 * 10**2)) ** (1 / 3)
    assert result["air.max_pressure"] == approx(peak, rel=0.02)


def fit_pressure():
    """Lamé's, for an interference of 0.01 between tubes that are held at radii 5 and 16."""
    shear, lame = 210000 / 2.6, 210000 * 0.3 / (1.3 * 0.4)

    def compliance(held):
        return (10 - held**2 / 10) / (2 * (lame + shear) + 2 * shear * held**2 / 100)
    return 0.01 / (compliance(5) - compliance(16))


@pytest.mark.parametrize("degree, steps", [(1, 8), (2, 12)])
def test_a_shaft_turns_once_in_its_bush(tmp_path, degree, steps):
    turned = {"Displacement x": "x * (cos(2 * pi * t) - 1) - y * sin(2 * pi * t)",
              "Displacement y": "x * sin(2 * pi * t) + y * (cos(2 * pi * t) - 1)"}
    result = run({
        "Mesh": {"File": BETWEEN / "shaft.geo", "Degree": degree,
                 "Geometry parameters": f"order = {degree}"},
        "Solid steel": {"Regions": "shaft, bush", "Youngs modulus": 210000, "Poisson ratio": 0.3},
        "Third medium oil": {"Between": "shaft, bush"},
        "Boundary bore": {"Where": "x^2 + y^2 < 26", **turned},
        "Boundary rim": {"Where": "x^2 + y^2 > 250", "Displacement x": 0, "Displacement y": 0},
        "Loading": {"Steps": steps}}, tmp_path)
    for step in range(steps):
        surface = result.surface(step)
        assert surface["contact_pressure"] == approx(fit_pressure(), rel=0.02)

        # A torque would twist the bush. It is held against that of a friction coefficient of 1.
        x, y, _ = surface["points"].T
        u, v, _ = surface["displacement"].T
        twist = ((x * v - y * u) / 10)[np.hypot(x, y) < 10.005].mean()
        assert abs(twist) < 3e-4 * fit_pressure() * 10 * (1 - 10**2 / 16**2) / (2 * 210000 / 2.6)
    assert np.abs(surface["displacement"]).max() < 0.01


def test_results_do_not_depend_on_the_steps(tmp_path):
    forces = [run(BETWEEN / "ironing.prm", tmp_path / str(steps),
                  ["Loading/End time=2", f"Loading/Steps={steps}"]).rows[-1] for steps in (1, 7)]
    for column in "die.force_x", "die.force_y":
        assert forces[0][column] == approx(forces[1][column], abs=1e-3 * 0.295)


def test_one_long_step_does_not_jump_a_thin_part(tmp_path):
    """A rigid punch starts 5 from a strip that is 0.1 thick, and pushes its tip by 1."""
    geometry = tmp_path / "parts.geo"
    geometry.write_text('''SetFactory("OpenCASCADE");
        Rectangle(1) = {0, 0, 0, 20, 0.1}; Disk(2) = {30, 5.6, 0, 0.5}; Mesh.MeshSizeMax = 0.1;
        Physical Surface("strip") = {1}; Physical Surface("punch") = {2};''')
    result = run({
        "Mesh": {"File": geometry, "Degree": 2},
        "Solid steel": {"Regions": "strip, punch", "Youngs modulus": 2e5, "Poisson ratio": 0},
        "Third medium air": {"Between": "all"},
        "Boundary clamp": {"Faces": "x_min", "Displacement x": 0, "Displacement y": 0},
        "Boundary punch": {"Regions": "punch", "Displacement x": "-12 * t",
                           "Displacement y": "-5.5 * t"}}, tmp_path)
    assert result["punch.force_y"] == approx(-3 * 2e5 * 0.1**3 / 12 * 0.5 / 18**3, rel=0.01)


def test_a_perforated_block_is_crushed_in_self_contact(tmp_path):
    result = run(EXAMPLES / "perforated_block.prm", tmp_path)
    assert not result.doubts
    assert result["air.max_pressure"] > 0.05 and result["iterations"] < 400
    assert result["top.force_y"] == approx(-result["bottom.force_y"])

    # Of the points of a fine grid, next to none may lie in two cells.
    mesh = meshio.read(result.folder / "solution-00010.0.vtu")
    nodes = (mesh.points + mesh.point_data["displacement"])[:, :2] @ [1, 1j]
    parts = mesh.cells_dict["triangle6"][:, [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]]
    grid = np.add.outer(np.linspace(-1, 4, 300), 1j * np.linspace(0, 1.5, 100)).ravel()
    layers = sum(np.all([((b - a).conjugate() * (grid - a)).imag > 0
                         for a, b in zip(corners, np.roll(corners, -1))], axis=0)
                 for corners in nodes[parts.reshape(-1, 3)])
    assert (layers > 1).sum() < 2e-3 * (layers > 0).sum()


def test_a_sharp_tip_stays_out_of_a_coarse_face(tmp_path):
    """A rigid knife pushes a cantilever down in the middle of a face."""
    geometry = tmp_path / "parts.geo"
    geometry.write_text('''SetFactory("OpenCASCADE");
        Rectangle(1) = {0, -1, 0, 100, 1}; Transfinite Curve{1, 3} = 21;
        Transfinite Curve{2, 4} = 2; Transfinite Surface{1}; Recombine Surface{1};
        Rectangle(2) = {92, 0, 0, 9, 9}; Rotate{{0, 0, 1}, {92, 0, 0}, Pi / 4}{Surface{2};}
        Physical Surface("beam") = {1}; Physical Surface("knife") = {2};''')
    result = run({
        "Mesh": {"File": geometry, "Degree": 2},
        "Solid steel": {"Regions": "beam, knife", "Youngs modulus": 2e5, "Poisson ratio": 0},
        "Third medium air": {"Between": "all"},
        "Boundary clamp": {"Faces": "x_min", "Displacement x": 0, "Displacement y": 0},
        "Boundary knife": {"Regions": "knife", "Displacement x": 0, "Displacement y": "-t"}},
        tmp_path)
    assert result["knife.force_y"] == approx(-3 * 2e5 / 12 / 92**3, rel=3e-3)
