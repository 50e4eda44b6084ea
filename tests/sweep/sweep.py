#!/usr/bin/python3
"""Solves random, well-posed contact problems with Tertium's defaults, and checks the results.

The problems have the seeds SEED ... SEED + COUNT - 1, and take the families in turn. A family and a
seed fix a problem, so `--family NAME --seed N --count 1 --keep DIR` repeats it and keeps its files.

Each problem gets random units, a place, an orientation and an order of its parts. Every state must
balance its forces and keep its surfaces out of each other. The results must also match a closed
form or, where there is none, those of the same problem in another frame.

The verdicts are ok, failed-loudly (an error, or a wrong result with a warning), SILENTLY-WRONG and
timeout. The exit status is 0 if all are ok.
"""
import argparse
import shutil
import statistics
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from families import FAMILIES, family_of
from running import OK, VERDICTS, Program, try_problem


def sweep(program, seeds, family=None, keep=None, jobs=1):
    """Yields the family, the seed and the outcome of each problem, in the order of the seeds."""
    def attempt(seed):
        name = family or family_of(seed)
        with tempfile.TemporaryDirectory() as scratch:
            outcome = try_problem(program, name, seed, keep or Path(scratch))
        return name, seed, outcome._replace(ends=None)  # The states hold their whole meshes.

    with ThreadPoolExecutor(jobs) as pool:
        yield from pool.map(attempt, seeds)


def line_of(family, seed, outcome):
    return (f"{family:13} {seed:6} {outcome.verdict:14} {outcome.iterations or '-':>5}  "
            f"{outcome.reason}").rstrip()


def summarize(outcomes):
    print(f"\n{'family':14}", *VERDICTS, "median iterations", "most", sep="  ")
    for family, some in [*outcomes.items(), ("all", sum(outcomes.values(), []))]:
        counts = Counter(outcome.verdict for outcome in some)
        iterations = [outcome.iterations for outcome in some if outcome.verdict == OK] or [0]
        columns = [f"{counts[verdict]:{max(3, len(verdict))}}" for verdict in VERDICTS]
        print(f"{family:13}", *columns, f"{statistics.median(iterations):17.0f}",
              f"{max(iterations):4}", sep="  ")


def positive(text):
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is less than 1")
    return int(text)


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("--program", required=True, help="the tertium executable")
    add("--seed", type=int, default=0, help="the first seed")
    add("--count", type=positive, default=len(FAMILIES), help="the number of problems")
    add("--family", choices=FAMILIES, help="only this family")
    add("--keep", type=Path, metavar="DIR", help="a folder that keeps the files of each problem")
    add("--ranks", type=positive, default=1, help="the number of MPI ranks of each run")
    add("--jobs", type=positive, default=1, help="the number of problems that run at once")
    add("--timeout", type=float, default=Program._field_defaults["timeout"],
        help="the seconds that one run may take")
    options = parser.parse_args()
    if not shutil.which(options.program):
        parser.error(f"cannot run {options.program}")
    return options


def main():
    options = parse_options()
    path = Path(shutil.which(options.program)).absolute()
    program = Program(path, options.ranks, options.timeout)
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    seeds, outcomes = range(options.seed, options.seed + options.count), defaultdict(list)
    for family, seed, outcome in sweep(program, seeds, options.family, options.keep, options.jobs):
        outcomes[family].append(outcome)
        print(line_of(family, seed, outcome), flush=True)
    summarize(outcomes)
    return any(outcome.verdict != OK for some in outcomes.values() for outcome in some)


if __name__ == "__main__":
    sys.exit(main())
