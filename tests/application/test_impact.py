"""Inertia with contact, friction, plasticity and heat."""
import math

import numpy as np
import pytest
from pytest import approx

from inertia_support import (WAVE_SPEED, energy_left, greatest_rise, held, in_load_steps, stacked,
                             with_floor)
from support import CASES, assert_rows, changed, expected_rows, run, run_with_break

DYNAMICS = CASES / "dynamics"
EXPECTED = {case: rows for case, rows in expected_rows(DYNAMICS).items()
            if case.stem != "belleville"}


@pytest.mark.parametrize("ranks", [1, pytest.param(2, marks=pytest.mark.long)])
@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case.stem)
def test_expected_values(tmp_path, case, ranks):
    assert_rows(EXPECTED[case], run(case, tmp_path, ranks=ranks))


def falling_bar(gap=0.001, speed=0.1, **loading):
    return changed(with_floor(stacked(f"floor: 1: 1, gap: {gap}: 0, bar: 1: 20", **loading)), {
        "Solid soft": {"Initial velocity": f"0, {-speed}"},
        "Probe middle": {"Point": f"0.5, {1.5 + gap}"}})


@pytest.mark.parametrize("is_drawn", [False, True])
def test_the_moment_of_impact_is_found_after_a_long_flight(tmp_path, is_drawn):
    case = falling_bar(gap=0.5, end_time=5 + 1 / WAVE_SPEED)
    if is_drawn:
        case = changed(case, {"Mesh": {"Layers": "floor: 1: 1, gap: 0.5: 1, bar: 1: 20"},
                              "Third medium air": {"Between": None, "Regions": "gap"}})
    result = run(case, tmp_path)
    assert result["floor.force_y"] == approx(0.1 * WAVE_SPEED, rel=0.02)
    assert result["middle.u_y"] == approx(-0.5 - 0.05 / WAVE_SPEED, abs=2e-5)


def test_a_bullet_does_not_pass_a_foil(tmp_path):
    """It comes from a thousand times its length, within one reported step."""
    case = changed(falling_bar(gap=1000, speed=10, end_time=200), {
        "Mesh": {"Layers": "floor: 0.001: 1, gap: 1000: 0, bar: 1: 10"},
        "Solid soft": {"Stiffness damping": 1e-4}, "Probe middle": {"Point": "0.5, 1000.5"}})
    assert -150 < run(case, tmp_path)["middle.u_y"] < 0


def test_a_ceiling_is_hit_at_the_top_of_a_throw(tmp_path):
    """Without it, the bar would be back where it was."""
    case = changed(falling_bar(gap=0.45, speed=1, end_time=2), {
        "Solid soft": {"Youngs modulus": 1e6, "Body force": "0, 1", "Stiffness damping": 1e-6}})
    flight = 2 - 2 * (1 - math.sqrt(0.1))
    assert run(case, tmp_path)["middle.u_y"] == approx(flight + flight ** 2 / 2, rel=0.03)


STEEL = ["Solid ball/Youngs modulus=2e11", "Solid ball/Density=7800",
         "Solid ball/Body force=0, -7800 * 9.81"]


@pytest.mark.parametrize("settings", [[], pytest.param(STEEL, marks=pytest.mark.long)],
                         ids=["rubber", "steel"])
def test_a_ball_bounces_ten_times_and_never_higher(tmp_path, settings):
    result = run(DYNAMICS / "bouncing_ball.prm", tmp_path, settings)

    # In flight, the centre has the energy of the highest point.
    height, speed = 0.1 + result.column("centre.u_y"), result.column("centre.v_y")
    tops = [height[k] + speed[k] ** 2 / (2 * 9.81) for k in range(1, len(height) - 1)
            if height[k - 1] < height[k] >= height[k + 1]]
    assert len(tops) >= 10 and np.all(np.diff([0.1, *tops]) < 0)
    assert tops[9] > 0.09
    assert greatest_rise(energy_left(result)) < 2e-4 * result.column("energy.kinetic").max()


def test_a_block_that_is_dropped_comes_to_rest(tmp_path):
    case = changed(falling_bar(gap=0.1, speed=0, end_time=5), {
        "Mesh": {"Layers": "floor: 1: 1, gap: 0.1: 0, bar: 1: 4"},
        "Solid soft": {"Body force": "0, -10", "Stiffness damping": 0.005}})
    result = run(case, tmp_path)
    assert result["floor.force_y"] == approx(10, rel=1e-3)
    assert result["middle.u_y"] == approx(-0.1 - 10 * 0.375 / 1e4, abs=1e-6)
    assert result["energy.dissipated"] + result["energy.numerical"] == approx(1.002, rel=1e-3)


def test_a_hammer_that_is_driven_throws_a_bar_at_twice_its_speed(tmp_path):
    case = changed(falling_bar(gap=0.01, speed=0, end_time=0.2), {
        "Solid hard": {"Density": 1000}, "Boundary floor": {"Displacement y": "0.1 * t"}})
    result = run(case, tmp_path)
    assert result["middle.u_y"] == approx(0.2 * (0.1 - 1 / WAVE_SPEED), rel=0.025)
    assert not result.doubts


def test_a_stiff_block_on_a_shaker_presses_with_its_acceleration(tmp_path):
    lift = "0.1 * (1 - cos(4 * (t - 1)))^2 * (t > 1)"
    case = in_load_steps(falling_bar(gap=0, speed=0), rest={},
                         shake={"Inertia": "true", "Steps": 5})
    result = run(changed(case, {
        "Mesh": {"Layers": "floor: 1: 1, gap: 0: 0, bar: 1: 2"},
        "Solid soft": {"Youngs modulus": 1e8, "Body force": "0, -10"},
        "Boundary floor": {"Displacement y": lift}}), tmp_path)
    phases = 4 * (result.column("t") - 1)
    assert result.column("air.contact_force") == approx(
        10 + 3.2 * (np.cos(phases) - np.cos(2 * phases)), rel=0.01)
    assert result["iterations"] < 3000


def test_a_pressed_spring_throws_itself_off_when_it_is_let_go(tmp_path):
    case = in_load_steps(falling_bar(gap=0, speed=0), press={},
                         fly={"Inertia": "true", "Duration": 0.1})
    result = run(changed(case, {
        "Mesh": {"Layers": "floor: 1: 1, gap: 0: 0, bar: 1: 50"},
        "Boundary press": {"Faces": "y_max", "Displacement x": 0, "Pressure": 10,
                           "During": "press"}}), tmp_path)
    speed = 10 / WAVE_SPEED
    assert result["middle.u_y"] == approx(speed * (0.1 - 1 / WAVE_SPEED), rel=0.02)
    total = energy_left(result) + result.column("energy.numerical")
    assert total == approx(speed ** 2 / 2, rel=0.003)


def test_the_energy_of_a_skid_becomes_heat(tmp_path):
    thermal = {"Conductivity": 1e3, "Heat capacity": 0.5}
    case = changed(with_floor(stacked("floor: 0.2: 1, gap: 0: 0, bar: 0.2: 1", width=10, cells=4,
                                      end_time=0.5, time_tolerance=1e-3)), {
        "Solid soft": {"Youngs modulus": 1e8, "Initial velocity": "1, 0", "Body force": "0, -10",
                       **thermal},
        "Solid hard": {"Density": 1, **thermal},
        "Third medium air": {"Friction coefficient": 0.5, "Conductivity": 1},
        "Probe middle": {"Point": "5, 0.3"}})
    result = run(case, tmp_path)
    assert result["middle.u_x"] == approx(0.1, rel=0.005)
    assert result["middle.temperature"] == approx(0.5 / (2 * 0.5), rel=0.01)


def test_a_plastic_impact_warms_the_bar_behind_its_front(tmp_path):
    """The wave stops the bar with the stress Y + ρ c (v − Y/ρc₀), and c = √(E H/ρ (E + H))."""
    speed, yielding, plastic_speed = 0.3, 10, WAVE_SPEED / 2
    stress = yielding + plastic_speed * (speed - yielding / WAVE_SPEED)
    flow = (stress - yielding) / (1e4 / 3)
    case = changed(falling_bar(gap=0, speed=speed, end_time=0.008, time_tolerance=1e-3), {
        "Geometry": "plane stress",
        "Mesh": {"Extent": 0.01, "Layers": "floor: 1: 1, gap: 0: 0, bar: 1: 80"},
        "Solid soft": {"Model": "J2 plasticity", "Yield stress": f"{yielding} + 1e4 / 3 * ep",
                       "Heat capacity": 1e-3, "Conductivity": 1e-9},
        "Boundary floor": {"Temperature": 0}, "Third medium air": {"Conductivity": 1e-15},
        "Probe middle": {"Point": "0.005, 1.2"}})
    result = run(case, tmp_path)
    assert result["floor.force_y"] == approx(0.01 * stress, rel=0.03)
    assert result["middle.temperature"] == approx((stress + yielding) / 2 * flow / 1e-3, rel=0.1)


def test_a_run_resumes_in_the_middle_of_an_impact(tmp_path):
    case = changed(falling_bar(end_time=0.04, steps=4), {
        "Mesh": {"Cells": 2}, "Third medium air": {"Friction coefficient": 0.2},
        "Solid soft": {"Poisson ratio": 0.2, "Stiffness damping": 1e-5}})
    whole, broken = run(case, tmp_path / "whole"), run_with_break(case, tmp_path / "broken", 2)
    for name in "middle.u_y", "middle.v_y", "energy.kinetic", "energy.dissipated":
        assert broken.column(name) == approx(whole.column(name), rel=1e-4, abs=1e-8)


def test_load_steps_hand_the_motion_on(tmp_path):
    whole = run(falling_bar(end_time=0.04, steps=2), tmp_path / "whole")
    half = {"Inertia": "true", "Duration": 0.02}
    parts = run(in_load_steps(falling_bar(), first=half, second=half), tmp_path / "parts")
    assert parts.column("middle.u_y") == approx(whole.column("middle.u_y"), abs=2e-5)


def test_a_finished_run_resumes_with_a_load_step_that_has_inertia(tmp_path):
    case = changed(falling_bar(gap=0, speed=0), {
        "Solid soft": {"Body force": "0, -10", "Heat capacity": 1, "Initial velocity": "0, 2"}})
    run(in_load_steps(case, rest={}), tmp_path)
    result = run(in_load_steps(case, rest={}, jump={"Inertia": "true", "Duration": 0.2}), tmp_path,
                 options=["--resume"])
    assert result["middle.u_y"] == approx(0.2, rel=0.005)
    first, second = result.records("balances.csv")
    assert first["energy"] == "" and float(second["energy"]) < 0.01


def test_parts_that_overlap_are_not_thrown_apart_in_silence(tmp_path):
    result = run(falling_bar(gap=-0.001, speed=0, end_time=0.01), tmp_path, status=1)
    assert "The parts overlap as the motion begins" in result.message and not result.rows


def test_a_support_that_jumps_gets_a_warning_unless_it_is_ramped(tmp_path):
    case = stacked("bar: 1: 10")
    case = changed(in_load_steps(case, pull={"Inertia": "true", "Duration": 0.01}),
                   {"Boundary end": {**held(case, Faces="y_max"), "Displacement y": 1e-3}})
    assert "jumps by 0.001" in run(case, tmp_path / "sudden").warnings[0]
    assert not run(case, tmp_path / "ramped", ["Load step pull/Ramp=true"]).warnings


@pytest.mark.parametrize("changes, words", [
    ({"Solid soft": {"Density": None}}, "Solid 'soft' needs a 'Density' for 'Inertia'"),
    ({"Boundary floor": {"Displacement x": None}}, "Solid 'hard' needs a 'Density'"),
    ({"Loading": {"Inertia": None}}, "or set 'Inertia = true'"),
    ({"Solid soft": {"Initial velocity": "1"}}, "'Initial velocity' needs 2 formulas"),
    ({"Solid soft": {"Initial velocity": "t, 0"}}, "Bad value for 'Initial velocity'"),
    ({"Solid soft": {"Initial velocity": "1 / x, 0"}}, "'Initial velocity'"),
    ({"Solid soft": {"Mass damping": -1}}, "Bad value for 'Mass damping'")])
def test_bad_input(tmp_path, changes, words):
    message = run(changed(falling_bar(), changes), tmp_path, status=2).message
    assert words in message and "case.prm:" in message


def test_keys_that_need_inertia_say_so(tmp_path):
    case = changed(falling_bar(gap=0), {"Loading": None, "Solid soft": {"Density": None}})
    assert "has no effect, since no load step has 'Inertia'" in run(case, tmp_path).stdout
