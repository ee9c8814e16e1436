#!/usr/bin/env python3
"""The processor time of a network sweep in two builds of daavm-ergm, run by turns.

Each simulates near the posterior's mean, 100 sweeps a draw. The figures are medians.
"""

import argparse
import os
import resource
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

INNER = 100


@dataclass(frozen=True)
class Problem:
    data: str
    formula: str
    theta: str
    draws: int
    directed: bool = False


PROBLEMS = [
    Problem("kapferer", "edges + gwdegree(0.25, TRUE) + gwesp(0.25, TRUE) + gwdsp(0.25, TRUE)",
            "-3.13,0.2,1.45,-0.096", 80),
    Problem("ecoli2", "edges + degree(2:5) + gwdegree(0.25, TRUE) + nodemix('self', levels2=-1)",
            "-5.8,-1.35,-2,-1.75,-2.3,2.3,1.55,1.2", 30),
    Problem("faux_dixon", "edges + mutual + absdiff('grade') + nodematch('race') + "
            "nodematch('sex') + nodematch('grade') + gwesp(0.1, TRUE)",
            "-5.318,1.861,-0.365,0.78,0.217,0.582,1.344", 4, directed=True),
    Problem("sampson", "edges + mutual + gwesp(0.5, TRUE)", "-1.8,2.3,0", 100, directed=True),
    Problem("florentine", "edges + triangle", "-1.7,0.15", 500),
    Problem("faux_mesa", "edges + nodematch('Grade', diff=TRUE) + gwdegree(0.25, TRUE) + "
            "gwesp(0.25, TRUE)", "-6.348,1.88,2.061,1.884,2.038,2.363,2.71,0.0536,1.533", 50),
    Problem("faux_magnolia", "edges + nodematch('Grade') + nodematch('Race') + nodematch('Sex') + "
            "gwesp(0.25, TRUE)", "-9.79,2.75,0.91,0.77,1.81", 5),
]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def microseconds(programs: Path, problem: Problem, seed: int) -> float:
    data = Path(os.environ.get("DAAVM_DATA_DIR", "../shared/data"))
    before = children_seconds()
    subprocess.run([programs / "daavm-ergm", "simulate", data / f"{problem.data}_edges.csv",
                    "--nodes", data / f"{problem.data}_nodes.csv", "--formula", problem.formula,
                    f"--theta={problem.theta}", f"--draws={problem.draws}", f"--inner={INNER}",
                    f"--seed={seed}", *(["--directed"] if problem.directed else [])],
                   check=True, stdout=subprocess.DEVNULL)
    return 1e6 * (children_seconds() - before) / (problem.draws * INNER)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the folder of the other build's programs")
    parser.add_argument("--programs", type=Path, default=Path("build/bin"))
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    print(f"{'microseconds':14}{'other':>9}{'this':>9}{'ratio':>7}")
    for problem in PROBLEMS:
        rounds = [[microseconds(programs, problem, seed)
                   for programs in (options.other, options.programs)]
                  for seed in range(1, options.rounds + 1)]
        other, this = (statistics.median(times) for times in zip(*rounds))
        print(f"{problem.data:14}{other:9.1f}{this:9.1f}{other / this:7.2f}", flush=True)


if __name__ == "__main__":
    main()
