"""Inertia without contact: vibrations, damping, free flight and rigid bodies, in closed form."""
import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.special import ellipk

from inertia_support import (WAVE_SPEED, energy_left, held, in_load_steps, rising_zeros, stacked)
from support import ELEMENTS, changed, listed, run

NO_FIELDS = {"Output": {"Write fields": "false", "Checkpoints": "false"}}
FREQUENCY = math.pi / 2 * WAVE_SPEED  # of a clamped bar of length 1


def ringing_bar(element="Q2", periods=1.25, steps=1):
    """It starts in its first mode, and swings by 1e-4."""
    cells = 4 if "Degree" in ELEMENTS[element][1] else 16
    case = stacked(f"bar: 1: {cells}", element, 0.1, end_time=periods * 2 * math.pi / FREQUENCY,
                   steps=steps)
    n, up = case["Dimension"], "xyz"[case["Dimension"] - 1]
    return up, changed(case, {
        "Solid soft": {"Initial velocity":
                       listed([0] * (n - 1) + [f"{1e-4 * FREQUENCY} * sin(pi * {up} / 2)"])},
        "Boundary root": held(case, Faces=f"{up}_min"),
        "Probe tip": {"Point": listed([0.05] * (n - 1) + [1])}})


@pytest.mark.parametrize("element", ELEMENTS)
def test_a_bar_rings_on_every_element(tmp_path, element):
    up, case = ringing_bar(element)
    result = run(case, tmp_path)
    assert result[f"tip.u_{up}"] == approx(1e-4, rel=0.005)
    assert result[f"tip.v_{up}"] == approx(0, abs=0.025 * 1e-4 * FREQUENCY)
    area = 0.1 ** (case["Dimension"] - 1)
    assert result["energy.strain"] == approx(area * (1e-4 * FREQUENCY) ** 2 / 4, rel=0.005)
    assert result[f"root.force_{up}"] == approx(-area * math.pi / 2, rel=0.01)


def test_the_error_is_of_second_order(tmp_path):
    def miss(n_steps):
        result = run(ringing_bar(periods=1)[1], tmp_path / str(n_steps), [
            "Mesh/Layers=bar: 1: 12", "Loading/Motion tolerance=0",
            f"Loading/Maximum time step={2 * math.pi / FREQUENCY / n_steps}"])
        return result["tip.u_y"] / 1e-4

    # TR-BDF2 lags by 0.0447 (ω Δt)² of the phase.
    assert [miss(40), miss(80)] == approx(
        [-2 * math.pi * 0.0447 * (2 * math.pi / n) ** 2 for n in (40, 80)], rel=0.1)


def test_a_cantilever_keeps_its_period_and_its_energy(tmp_path):
    period = 2 * math.pi / (1.8751 ** 2 * WAVE_SPEED * 0.01 / math.sqrt(12))
    case = stacked("bar: 1: 20", "Q2", 0.01)
    case = changed(in_load_steps(case, bend={}, ring={"Inertia": "true", "Duration": 10 * period,
                                                      "Steps": 200}),
                   {"Boundary root": held(case, Faces="y_min"), **NO_FIELDS,
                    "Boundary load": {"Faces": "x_min", "Force x": 1e-5, "During": "bend"},
                    "Probe tip": {"Point": "0.005, 1"}})
    result = run(case, tmp_path)
    zeros = rising_zeros(result, "tip.u_x")
    assert len(zeros) == 10 and (zeros[-1] - zeros[0]) / 9 == approx(period, rel=0.003)
    assert energy_left(result)[-1] == approx(energy_left(result)[0], rel=0.01)


def test_a_preload_does_not_hide_a_small_vibration(tmp_path):
    """A string, whose tension stores a thousand times the energy of its motion."""
    frequency = math.pi * WAVE_SPEED * math.sqrt(1e-3)
    case = stacked("bar: 1: 20", "Q2", 1e-4)
    case = changed(in_load_steps(case, pull={}, ring={
        "Inertia": "true", "Duration": 2.25 * 2 * math.pi / frequency}), {
        "Solid soft": {"Initial velocity": f"{4e-4 * frequency} * sin(pi * y), 0"},
        "Boundary root": held(case, Point="5e-5, 0"),
        "Boundary end": {"Point": "5e-5, 1", "Displacement x": 0, "Displacement y": 1e-3},
        "Probe middle": {"Point": "0, 0.5"}})
    assert run(case, tmp_path)["middle.u_x"] == approx(4e-4, rel=0.01)


@pytest.mark.parametrize("element, geometry, by_mass, by_stiffness", [
    ("Q2", "plane strain", 0.05, 0), ("T2", "plane stress", 0, 0.05),
    ("Q2", "axisymmetric", 0.02, 0.03), ("H2", "automatic", 0, 0.05)])
def test_rayleigh_damping(tmp_path, element, geometry, by_mass, by_stiffness):
    up, case = ringing_bar(element, periods=2.25)
    result = run(changed(case, {"Geometry": geometry, "Solid soft": {
        "Mass damping": 2 * by_mass * FREQUENCY,
        "Stiffness damping": 2 * by_stiffness / FREQUENCY}}), tmp_path, ranks=2)
    phase, root = 4.5 * math.pi, math.sqrt(1 - 0.05 ** 2)
    assert result[f"tip.u_{up}"] == approx(
        1e-4 / root * math.exp(-0.05 * phase) * math.sin(root * phase), rel=0.01)
    assert abs(result["energy.numerical"]) < 0.005 * result["energy.dissipated"]


def test_a_part_that_is_shaken_resists_with_its_mass(tmp_path):
    case = stacked("bar: 0.01: 1", end_time=1, steps=7)
    result = run(changed(case, {"Boundary shaker": {
        **held(case, Faces="y_min"), "Displacement y": "0.1 * (1 - cos(9 * t))^2"}}), tmp_path)
    phases = 9 * result.column("t")
    force = 0.01 * 0.1 * 81 * 2 * (np.cos(phases) - np.cos(2 * phases))
    assert result.column("shaker.force_y") == approx(force, abs=0.01 * abs(force).max())


SIDES, SPIN, DRIFT = np.array([1, 0.5, 0.2]), np.array([1.0, 2.0, 6.0]), np.array([3, 0, -1])
MOMENTS = SIDES.prod() * (SIDES @ SIDES - SIDES ** 2) / 12


def thrown_brick(**solid):
    """It turns ten times."""
    arm = [f"({axis} - {side / 2})" for axis, side in zip("xyz", SIDES)]
    velocity = [f"{DRIFT[i]} + {SPIN[i - 2]} * {arm[i - 1]} - {SPIN[i - 1]} * {arm[i - 2]}"
                for i in range(3)]
    corners = {f"Probe c{k}": {"Point": listed(point)}
               for k, point in enumerate([SIDES / 2, *(SIDES / 2 + np.diag(SIDES / 2))])}
    return changed(stacked("bar: 0.2: 1", "H1", end_time=20 * math.pi / np.linalg.norm(SPIN)), {
        "Mesh": {"Extent": "1, 0.5", "Cells": "2, 2"}, **corners,
        "Solid soft": {"Youngs modulus": 1e10, "Initial velocity": listed(velocity), **solid}})


@pytest.mark.parametrize("changes", [
    {}, {"Boundary rigid": {"Regions": "bar", "Attachment": "rigid"}},
    {"Solid soft": {"Stiffness damping": 1e-3}}], ids=["elastic", "rigid", "damped"])
def test_a_spinning_brick_keeps_its_momenta(tmp_path, changes):
    result = run(changed(thrown_brick(), changes), tmp_path, ranks=2)
    moves, speeds = (np.array([[result[f"c{k}.{kind}_{axis}"] for axis in "xyz"]
                               for k in range(4)]) for kind in "uv")
    assert speeds[0] == approx(DRIFT, abs=1e-6)
    assert moves[0] == approx(DRIFT * result["t"], abs=1e-5)
    axes = np.eye(3) + (moves[1:] - moves[0]) / (SIDES[:, None] / 2)
    rates = (speeds[1:] - speeds[0]) / (SIDES[:, None] / 2)
    momentum = SIDES.prod() * SIDES ** 2 / 12 @ np.cross(axes, rates)
    assert momentum == approx(MOMENTS * SPIN, abs=1e-5 * np.linalg.norm(MOMENTS * SPIN))
    assert result["energy.kinetic"] == approx(
        (MOMENTS @ SPIN ** 2 + SIDES.prod() * DRIFT @ DRIFT) / 2, rel=5e-4)

    def euler(_, state):
        spin, frame = state[:3], state[3:].reshape(3, 3)
        return [*np.cross(MOMENTS * spin, spin) / MOMENTS, *np.cross(spin @ frame, frame).ravel()]
    end = solve_ivp(euler, (0, result["t"]), [*SPIN, *np.eye(3).ravel()], rtol=1e-9).y[3:, -1]
    assert axes.ravel() == approx(end, abs=0.003 * 20 * math.pi)


@pytest.mark.parametrize("solver", ["direct", "amg"])
def test_a_grain_of_steel_flies_a_hundred_metres(tmp_path, solver):
    """Its weight is all but lost in the roundoff of its stiffness."""
    result = run(changed(stacked("bar: 1e-3: 2", "H2", 1e-3, 2, end_time=10), {
        "Solid soft": {"Youngs modulus": 2e11, "Poisson ratio": 0.3, "Density": 7800,
                       "Initial velocity": "10, 0, 30", "Body force": "0, 0, -7800 * 9.81"},
        "Solver": {"Linear solver": solver}, "Probe corner": {"Point": "0, 0, 0"}}), tmp_path)
    assert [result["corner.u_x"], result["corner.u_z"]] == approx([100, -190.5], rel=1e-4)
    assert not result.warnings


@pytest.mark.parametrize("modulus", [1, 1e8])
def test_a_rigid_pendulum_has_its_moment_of_inertia(tmp_path, modulus):
    """It falls from the horizontal, and is at its lowest after a quarter of the period."""
    frequency = math.sqrt(9.81 * 0.5 / (1 / 3 + 0.2 ** 2 / 12))
    case = stacked("bar: 1: 2", "T1", 0.2, end_time=ellipk(0.5) / frequency)
    result = run(changed(case, {
        "Solid soft": {"Youngs modulus": modulus, "Body force": "9.81, 0"},
        "Boundary hinge": held(case, Regions="bar", Attachment="rigid", Pivot="0.1, 0")}), tmp_path)
    assert result["hinge.rotation_z"] == approx(-math.pi / 2, rel=0.002)
    assert result["hinge.force_x"] == approx(-0.2 * (9.81 + 0.5 * 2 * frequency ** 2), rel=0.005)


def test_the_fields_have_the_velocity(tmp_path):
    fields = run(ringing_bar(periods=1)[1], tmp_path).fields()
    assert fields["velocity"][:, 1] == approx(
        1e-4 * FREQUENCY * np.sin(np.pi * fields["points"][:, 1] / 2), abs=1e-6 * FREQUENCY)
