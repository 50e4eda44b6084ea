"""Random problems are solved rightly, and the sweep notices a result that is not."""
import csv
import os
import shutil
from collections import Counter

import pytest

from families import FAMILIES, family_of
from judge import differences, faults_of
from results import State, read_states
from running import LOUD, OK, SILENT, Program, assess, pose, solve, try_problem
from sweep import line_of, sweep

PROGRAM = Program(os.environ["TERTIUM"])
QUICK = range(len(FAMILIES))
STACK = pose("stack", 0)[:2]


@pytest.mark.parametrize("seed", QUICK, ids=lambda seed: f"{family_of(seed)}_{seed}")
def test_a_random_problem(tmp_path, seed):
    outcome = try_problem(PROGRAM, family_of(seed), seed, tmp_path)
    assert outcome.verdict == OK, outcome.reason


@pytest.mark.parametrize("family, seed", [
    ("rolling", 50397),  # A step of Newton's method throws the roller out.
    ("bolted_3d", 110110),  # A plane of symmetry through the bolt lies nearly along two axes.
    ("leaves", 2168),  # Both tips of an edge cell are clamped.
    ("leaves", 60338), ("leaves", 60368),  # They just miss each other.
    ("leaves", 70898),  # The edge of their contact creeps along as the medium softens.
    ("leaves", 90998),  # The medium pushes their clamps apart far harder than the load does.
    ("thermal", 70848), ("thermal", 80271),  # The heat that the contact passes opens it.
    ("rolling", 2037), ("rolling", 3023)])  # The roller has no load until the lid arrives.
def test_a_problem_with_a_trap(tmp_path, family, seed):
    outcome = try_problem(PROGRAM, family, seed, tmp_path)
    assert outcome.verdict == OK, outcome.reason


@pytest.mark.long
@pytest.mark.parametrize("seed", [50039, 50789])
def test_roundoff_in_a_narrow_gap_does_not_stall_newton(tmp_path, seed):
    outcome = try_problem(PROGRAM, "hot_forming", seed, tmp_path)
    assert outcome.verdict == OK, outcome.reason
    assert outcome.iterations <= 600


@pytest.mark.long
def test_none_of_500_problems_is_silently_wrong():
    outcomes = list(sweep(PROGRAM, range(10000, 10500), jobs=2))
    report = "\n".join(line_of(*entry) for entry in outcomes if entry[-1].verdict != OK)
    counts = Counter(outcome.verdict for _, _, outcome in outcomes)
    assert counts[SILENT] == 0, report
    assert counts[OK] >= 475, report  # A program that refused every problem would never be wrong.


@pytest.fixture(scope="module")
def solved_stack(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stack")
    outcome = solve(PROGRAM, *STACK, "stack", folder)
    assert outcome.verdict == OK and not outcome.reason, outcome.reason
    return folder


def scale_columns(folder, prefix, factor):
    path = folder / "stack" / "results.csv"
    with open(path, newline="") as file:
        rows = list(csv.DictReader(file))
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows({key: float(value) * factor if key.startswith(prefix) else value
                          for key, value in row.items()} for row in rows)


@pytest.mark.parametrize("prefix, factor, fault", [("lid.force_", 1.002, "the sum of the forces"),
                                                   ("floor.force_", 1.005, "the floor's force"),
                                                   ("lid.u_", 1.02, "the shortening")])
def test_a_damaged_column_is_caught(tmp_path, solved_stack, prefix, factor, fault):
    folder = shutil.copytree(solved_stack, tmp_path / "damaged")
    scale_columns(folder, prefix, factor)
    outcome = assess(*STACK, "stack", folder)
    assert outcome.verdict == SILENT and fault in outcome.reason

    with open(folder / "stack.log", "a") as log:
        log.write("Warning: The result is in doubt.\n")
    assert assess(*STACK, "stack", folder).verdict == LOUD


def test_a_part_that_sinks_into_another_is_caught(solved_stack, monkeypatch):
    problem, frame = STACK
    states, deformed = read_states(problem, frame, solved_stack / "stack"), State.deformed

    def sunk(state):
        position = deformed(state)
        return lambda body, node: [x - (body is problem.bodies[-1]) * shift
                                   for x, shift in zip(position(body, node), (0.01, 0.5))]
    monkeypatch.setattr(State, "deformed", sunk)
    [fault] = faults_of(problem, frame, states)
    assert "the intrusion" in fault


def test_frames_that_disagree_are_caught():
    problem, frame, _ = pose("punch", 0)

    def ends(force):
        return [State(problem, frame, {"floor.force_x": force, "floor.force_y": force}, None)]
    assert not list(differences(problem, ends(1), ends(1.005)))
    assert list(differences(problem, ends(1), ends(1.02)))
