"""Heat across a medium that the program meshes."""
import numpy as np
import pytest
from pytest import approx

from between_support import BETWEEN, unlike_blocks
from support import changed, confined_stress, run


def heated_blocks(element="Q1", gap=0, travel=0, **medium):
    """With k = 100 and 100 K across them, the blocks alone pass 5000."""
    case, up = unlike_blocks(element, gap)
    return changed(case, {
        "Third medium air": {"Conductivity": 0.1, **medium},
        "Boundary bottom": {"Temperature": 300},
        "Boundary top": {"Temperature": 400, f"Displacement {up}": f"{-travel} * t"}})


def flow(resistance, height=2):
    return 100 / (height / 100 + resistance)


def conductance(value):
    return {"Conductivity model": "contact conductance", "Conductance": value}


@pytest.mark.parametrize("element, gap, travel, ranks", [
    ("Q1", 0.05, 0, 1), ("T2", 0, -0.01, 2), ("H20", 3, 0, 1), ("Tet1", 0.05, 0.02, 2)])
def test_gas_conducts_across_the_true_gap(tmp_path, element, gap, travel, ranks):
    result = run(heated_blocks(element, gap, travel), tmp_path, ranks=ranks)
    assert result["top.heat_flow"] == approx(flow((gap - travel) / 0.1), rel=2e-3)
    assert result["air.min_gap"] == approx(gap - travel, rel=2e-3)


@pytest.mark.parametrize("element, gap, travel", [
    ("Q1", 0, 0), ("T1", 0.1, 0.12), ("H1", -0.02, 0)])
def test_a_closed_gap_has_no_resistance(tmp_path, element, gap, travel):
    result = run(heated_blocks(element, gap, travel), tmp_path)
    assert result["top.heat_flow"] == approx(flow(0, 2 + gap - travel), rel=2e-3)


@pytest.mark.parametrize("element, gas", [("Q2", 0), ("Tet1", 0.1)])
def test_a_conductance_follows_the_pressure(tmp_path, element, gas):
    result = run(heated_blocks(element, 0.01, 0.11, Conductivity=gas, **conductance("30 * p")),
                 tmp_path)
    assert result["top.heat_flow"] == approx(flow(-1 / (30 * confined_stress(0.95)), 1.9), rel=3e-3)


def test_cooper_mikic_yovanovich(tmp_path):
    rough = {"Conductivity model": "Cooper-Mikic-Yovanovich", "Roughness": 1e-3,
             "Asperity slope": 0.1, "Contact conductivity": 100, "Microhardness": 300,
             "Conductivity": 0}
    result = run(heated_blocks("T1", 0, 0.1, **rough), tmp_path)
    h = 1.25 * 100 * 0.1 / 1e-3 * (-confined_stress(0.95) / 300) ** 0.95
    assert result["top.heat_flow"] == approx(flow(1 / h, 1.9), rel=3e-3)


@pytest.mark.parametrize("medium", [conductance(10), conductance(1e4), {}],
                         ids=["rough", "smooth", "perfect"])
def test_a_rod_that_would_shrink_from_a_cold_wall_only_just_touches(tmp_path, medium):
    """Barber's rod is too long while it is insulated, and too short in full contact. So it passes
    the heat that gives it the mean temperature of 70 at which it fills the gap."""
    solid = {"Youngs modulus": 1e3, "Poisson ratio": 0, "Reference temperature": 0}
    result = run({
        "Mesh": {"Extent": 0.1, "Cells": 3, "Layers": "rod: 1: 8, gap: 7e-4: 0, wall: 0.2: 2"},
        "Solid rod": {"Regions": "rod", "Conductivity": 1, "Thermal expansion": 1e-5, **solid},
        "Solid wall": {"Regions": "wall", "Conductivity": 100, **solid},
        "Third medium air": {"Between": "all", "Conductivity": 0, **medium},
        "Boundary sides": {"Faces": "x_min, x_max", "Displacement x": 0},
        "Boundary hot": {"Faces": "y_min", "Displacement y": 0, "Temperature": "100 * t"},
        "Boundary cold": {"Faces": "y_max", "Displacement y": 0, "Temperature": 0}}, tmp_path)
    assert result["hot.heat_flow"] == approx(0.1 * 2 * (100 - 70), rel=0.01)
    assert abs(result["hot.force_y"]) < 1e-3 * 0.1 * 1e3 * 3e-4


def resting_parts(mesh, medium):
    held = {"Displacement x": 0, "Displacement y": 0}
    return {"Mesh": mesh,
            "Solid steel": {"Regions": "lower, upper", "Youngs modulus": 2e11, "Poisson ratio": 0.3,
                            "Conductivity": 20},
            "Third medium joint": {"Conductivity": 0, **conductance(2000), **medium},
            "Boundary cold": {"Faces": "y_min", "Temperature": 300, **held},
            "Boundary hot": {"Faces": "y_max", "Temperature": 400, **held}}


def layers(gap, cells):
    return {"Extent": 0.02, "Cells": 2,
            "Layers": f"lower: 0.01: 2, gap: {gap}: {cells}, upper: 0.01: 2"}


@pytest.mark.parametrize("mesh, medium", [({"File": BETWEEN / "touching.inp"}, {"Between": "all"}),
                                          (layers(1e-6, 0), {"Between": "lower, upper"}),
                                          (layers(1e-6, 1), {"Regions": "gap"})])
def test_a_conductance_acts_between_parts_that_only_rest(tmp_path, mesh, medium):
    result = run(resting_parts(mesh, medium), tmp_path)
    assert result["hot.heat_flow"] == approx(100 * 0.02 / (0.02 / 20 + 1 / 2000), rel=1e-5)
    assert "acts there with no load" in result.stdout and "never used" not in result.stdout
    assert abs(result["hot.force_y"]) < 1e-8 * 2e11 * 0.02


def test_it_stops_when_they_are_lifted_and_never_acts_across_a_clearance(tmp_path):
    lifted = run(resting_parts(layers(0, 0), {"Between": "all"}), tmp_path / "lifted",
                 ["Boundary hot/Displacement y=1e-5 * t"])
    apart = run(resting_parts(layers(1e-5, 0), {"Between": "all"}), tmp_path / "apart")
    assert abs(lifted["hot.heat_flow"]) < 0.01 and abs(apart["hot.heat_flow"]) < 0.01
    assert "never used" in apart.stdout


def test_touching_bodies_with_no_medium_are_said_to_exchange_nothing(tmp_path):
    case = changed(resting_parts({"File": BETWEEN / "touching.inp"}, {}),
                   {"Third medium joint": None})
    result = run(case, tmp_path)
    assert "'lower' and 'upper' touch" in result.stdout and "exchange nothing" in result.stdout


@pytest.mark.parametrize("gap, travel, medium", [
    (0, 1e-3, conductance(5)), (0, 1e-3, {}), (0.01, 0, {})], ids=["joint", "perfect", "open"])
def test_a_hot_block_slides_three_widths(tmp_path, gap, travel, medium):
    result = run({
        "Mesh": {"File": BETWEEN / "slider.geo", "Geometry parameters": f"gap = {gap}"},
        "Solid slab": {"Regions": "slab", "Youngs modulus": 1e3, "Poisson ratio": 0.3,
                       "Conductivity": 1e3},
        "Solid block": {"Regions": "block", "Youngs modulus": 1e3, "Poisson ratio": 0.3,
                        "Conductivity": 1},
        "Third medium air": {"Between": "all", "Conductivity": 0.03, **medium},
        "Boundary floor": {"Faces": "y_min", "Displacement x": 0, "Displacement y": 0,
                           "Temperature": 0},
        "Boundary top": {"Faces": "y_max", "Displacement x": "3 * t", "Displacement y": -travel,
                         "Temperature": 100},
        "Loading": {"Steps": 7}}, tmp_path)
    joint = 1 / medium["Conductance"] if medium else gap / 0.03
    assert result.column("top.heat_flow") == approx(100 / (0.5 + joint + 0.4e-3), rel=2e-3)
    assert np.ptp(result.column("top.heat_flow")) < 4e-4 * result["top.heat_flow"]
    assert np.abs(result.column("top.force_x")).max() < 0.01 * 1e3 * 1e-3


def test_gas_between_concentric_cylinders(tmp_path):
    geometry = tmp_path / "rings.geo"
    geometry.write_text('''SetFactory("OpenCASCADE");
        Disk(1) = {0, 0, 0, 1}; Disk(2) = {0, 0, 0, 2.5}; Disk(3) = {0, 0, 0, 2};
        BooleanDifference(4) = {Surface{2}; Delete;}{Surface{3}; Delete;};
        Physical Surface("rod") = {1}; Physical Surface("tube") = {4}; Mesh.MeshSizeMax = 0.15;''')
    held = {"Displacement x": 0, "Displacement y": 0}
    result = run({
        "Mesh": {"File": geometry},
        "Solid steel": {"Regions": "rod, tube", "Youngs modulus": 1, "Poisson ratio": 0.3,
                        "Conductivity": 1},
        "Third medium gas": {"Between": "all", "Conductivity": 1},
        "Boundary rod": {"Regions": "rod", "Temperature": 100, **held},
        "Boundary tube": {"Regions": "tube", "Temperature": 0, **held}}, tmp_path)
    assert result["rod.heat_flow"] == approx(2 * np.pi * 100 / np.log(2), rel=5e-3)


def test_faces_keep_their_loads_and_convection(tmp_path):
    face = {"Where": "abs(y - 1) < 1e-6", "Pressure": 0.5, "Convection coefficient": 20,
            "Ambient temperature": 350}
    result = run(changed(heated_blocks(gap=0.1, Conductivity=1e-6), {"Boundary face": face}),
                 tmp_path)
    assert result["bottom.force_y"] == approx(0.5, rel=1e-3)
    height = 1 + result.fields()["displacement"][result.fields()["region"] == 1, 1].min()
    assert result["bottom.heat_flow"] == approx(-50 / (1 / 20 + height / 100), rel=1e-3)


def test_two_bodies_that_touch_reach_their_contact_temperature(tmp_path):
    """While the heat has not reached their far ends, they meet at the mean by effusivity."""
    solid = {"Youngs modulus": 1e3, "Poisson ratio": 0, "Density": 1, "Heat capacity": 1}
    result = run({
        "Mesh": {"Extent": 0.1, "Cells": 1, "Degree": 2,
                 "Layers": "lower: 1: 20, gap: 0: 0, upper: 1: 25"},
        "Solid lower": {"Regions": "lower", "Conductivity": 1, "Initial temperature": 100, **solid},
        "Solid upper": {"Regions": "upper", "Conductivity": 0.25, "Initial temperature": 10,
                        **solid},
        "Third medium air": {"Between": "all", "Conductivity": 0.01},
        "Boundary ends": {"Faces": "y_min, y_max", "Displacement x": 0, "Displacement y": 0},
        "Probe below": {"Point": "0.05, 0.99999"},
        "Loading": {"End time": 0.03, "Steps": 2, "Time tolerance": 1e-4}}, tmp_path)
    assert result.column("below.temperature") == approx((100 + 0.5 * 10) / 1.5, abs=0.2)


def test_a_block_that_comes_from_afar_gets_its_gas_gap(tmp_path):
    solid = {"Youngs modulus": 1e3, "Poisson ratio": 0.3, "Conductivity": 1e4}
    result = run({
        "Mesh": {"File": BETWEEN / "slider.geo", "Geometry parameters": "gap = 0.1"},
        "Solid both": {"Regions": "slab, block", **solid},
        "Third medium air": {"Between": "all", "Conductivity": 0.03},
        "Boundary floor": {"Faces": "y_min", "Displacement x": 0, "Displacement y": 0,
                           "Temperature": 0},
        "Boundary top": {"Faces": "y_max", "Displacement x": "if(t < 1.5, 9, if(t < 2.5, 5.5, 0))",
                         "Displacement y": 0, "Temperature": 100},
        "Loading": {"End time": 3, "Steps": 3}}, tmp_path)
    assert result.column("top.heat_flow") == approx([0, 15, 30], abs=0.03)
