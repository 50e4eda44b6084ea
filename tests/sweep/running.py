"""Runs the program on the problem of a family and a seed, and gives the verdict."""
import os
import re
import subprocess
import tempfile
from collections import namedtuple

from dice import Dice
from families import FAMILIES
from frames import Frame
from input_files import case_text, mesh_text
from judge import differences, faults_of, phase_ends
from results import read_states

VERDICTS = OK, LOUD, SILENT, TIMEOUT = "ok", "failed-loudly", "SILENTLY-WRONG", "timeout"

Program = namedtuple("Program", "path ranks timeout", defaults=(1, 110))
Outcome = namedtuple("Outcome", "verdict iterations reason ends", defaults=(None, "", None))


def pose(family, seed):
    """The problem, its frame, and a second frame for comparison."""
    dice = Dice(f"{family} {seed}")
    problem = FAMILIES[family](dice)
    return problem, Frame(dice, problem), Frame(dice, problem)


def description(family, problem, frame):
    return (f"{FAMILIES[family.removesuffix('_3d')].__doc__}\nIn reduced units: {problem.notes}\n"
            f"Degree {problem.degree}, simplices {[body.simplex for body in problem.bodies]}, "
            f"turned {frame.turned}, length {frame.length:.6g} {frame.units}, "
            f"stress {frame.stress:.6g}\n")


def execute(program, name, folder):
    """The exit status, or None if the time ran out."""
    command = ["mpirun", "-n", str(program.ranks)] * (program.ranks > 1)
    command += [program.path, f"{name}.prm", "--output", name]
    # Open MPI runs that share a temporary folder can remove it under each other.
    with open(folder / f"{name}.log", "w") as log, tempfile.TemporaryDirectory() as scratch:
        environment = {**os.environ, "TMPDIR": scratch, "OMPI_MCA_orte_tmpdir_base": scratch}
        process = subprocess.Popen(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL,
                                   stdout=log, stderr=log)
        try:
            return process.wait(program.timeout)
        except subprocess.TimeoutExpired:
            process.terminate()  # Killing mpirun would leave its ranks running.
            try:
                process.wait(5)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()
            return None


def alarms_of(name, folder):
    """A warning about the peak pressure on coarse cells excuses no other fault."""
    log = (folder / f"{name}.log").read_text()
    return re.findall(r"^\s*((?:Error|Warning):(?!.*has too few cells).*)", log, re.MULTILINE)


def assess(problem, frame, name, folder):
    """The outcome of a run that ended with status 0."""
    states, alarms = read_states(problem, frame, folder / name), alarms_of(name, folder)[:1]
    iterations = int(states[-1].row["iterations"])
    if faults := list(faults_of(problem, frame, states)):
        return Outcome(LOUD if alarms else SILENT, iterations, "; ".join(faults + alarms))
    return Outcome(OK, iterations, "".join(alarms), phase_ends(frame, states))


def solve(program, problem, frame, name, folder):
    (folder / f"{name}.msh").write_text(mesh_text(problem, frame))
    (folder / f"{name}.prm").write_text(case_text(problem, frame, name))
    status = execute(program, name, folder)
    if status is None:
        return Outcome(TIMEOUT)
    if status:
        return Outcome(LOUD, reason=f"status {status}: " + "".join(alarms_of(name, folder)[-1:]))
    return assess(problem, frame, name, folder)


def try_problem(program, family, seed, folder):
    problem, frame, twin_frame = pose(family, seed)
    name = f"{family}_{seed}"
    (folder / f"{name}.txt").write_text(description(family, problem, frame))
    outcome = solve(program, problem, frame, name, folder)
    if outcome.verdict != OK or not problem.invariants:
        return outcome
    twin = solve(program, problem, twin_frame, name + "_twin", folder)
    if twin.verdict != OK:
        return twin._replace(reason="in another frame, " + twin.reason)
    if faults := list(differences(problem, outcome.ends, twin.ends)):
        warning = outcome.reason or twin.reason
        return Outcome(LOUD if warning else SILENT, outcome.iterations,
                       "; ".join(filter(None, [*faults, warning])))
    return outcome
