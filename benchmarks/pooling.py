#!/usr/bin/env python3
"""Sets `--method pooled` beside `--method gaussian`, in ESS a processor second on one thread.

A pooled run pays for its whole process. With --short, the gaussian run has a length of its own, and
pays only for the share of its simulations that followed warm-up, which favours it. Each result also
compares the two posteriors of the first seed. The problem `missing` instead times the default fit of
Faux Mesa, whole and with a tenth of its dyads unknown.
"""

import argparse
import json
import math
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from calibration import hide_dyads

DATA = Path(os.environ.get("DAAVM_DATA_DIR", "../shared/data"))
GWESP = "gwesp(0.25, fixed=TRUE)"
MESA_NODES = 205
SIMULATED = ["accepted", "rejected", "zero_likelihood", "runaway"]


def network(name: str, formula: str) -> list[str]:
    return ["ergm", str(DATA / f"{name}_edges.csv"), "--nodes", str(DATA / f"{name}_nodes.csv"),
            "--formula", f"{formula} + {GWESP}"]


MATCHES = 'nodematch("Grade") + nodematch("Race") + nodematch("Sex")'
PROBLEMS = {
    "heather": ["potts", str(DATA / "heather.csv"), "--colors", "2"],
    "mesa": network("faux_mesa", 'edges + nodematch("Grade", diff=TRUE) + gwdegree(0.25, fixed=TRUE)'),
    "mesa-18": network("faux_mesa", 'edges + nodefactor("Grade") + nodefactor("Race") + '
                       f'nodefactor("Sex") + {MATCHES} + absdiff("Grade") + degree(1:2)'),
    "magnolia": network("faux_magnolia", f"edges + {MATCHES}"),
    "rsv": ["points", str(DATA / "rsv_1a2a.tsv"), "--window", "disc:2000,2000,1350", "--model",
            "attraction-repulsion", "--range", "100"],
}


@dataclass(frozen=True)
class Run:
    fit: dict[str, Any]
    seconds: float

    @property
    def ess(self) -> float:
        return min(row["ess_bulk"] for row in self.fit["parameters"])

    @property
    def sampling_seconds(self) -> float:
        sampled = sum(self.fit["proposals"][outcome] for outcome in SIMULATED)
        return self.seconds * sampled / self.fit["simulations"]


def run(programs: Path, problem: list[str], *options: object) -> Run:
    words = [str(programs / f"daavm-{problem[0]}"), "fit", *problem[1:], *map(str, options)]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([*words, "--threads", "1", "--json", "--quiet"], capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode != 0:
        sys.exit(done.stderr)
    result = Run(json.loads(done.stdout),
                 after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    print(f"  {' '.join(map(str, options))}: {result.fit['method']}, inner {result.fit['inner']}, "
          f"ESS {result.ess:.0f} in {result.seconds:.1f} s", flush=True)
    return result


def agreement(pooled: Run, screened: Run) -> str:
    pairs = list(zip(pooled.fit["parameters"], screened.fit["parameters"]))
    in_errors = max(abs(a["mean"] - b["mean"]) / math.hypot(a["mcse"], b["mcse"]) for a, b in pairs)
    in_sds = max(abs(a["mean"] - b["mean"]) / b["sd"] for a, b in pairs)
    ratios = [a["sd"] / b["sd"] for a, b in pairs]
    return (f"largest gap {in_sds:.2f} sd and {in_errors:.1f} errors, "
            f"ratios of the sds {min(ratios):.2f} to {max(ratios):.2f}")


def compare_methods(name: str, options: argparse.Namespace) -> None:
    def runs(method: str, length: str, seeds: int) -> list[Run]:
        return [run(options.programs, PROBLEMS[name], "--method", method, *length.split(), "--seed", seed)
                for seed in range(1, seeds + 1)]

    full = f"--ess {options.ess}"
    pooled = runs("pooled", full, options.seeds)
    screened = runs("gaussian", options.short or full, options.gaussian_seeds or options.seeds)
    fast = statistics.median(each.ess / each.seconds for each in pooled)
    slow = statistics.median(each.ess / (each.sampling_seconds if options.short else each.seconds)
                             for each in screened)
    print(f"{name}: gaussian {slow:.3g}, pooled {fast:.3g}, {fast / slow:.1f} times; "
          f"{agreement(pooled[0], screened[0])}")


def compare_missing(options: argparse.Namespace) -> None:
    whole = PROBLEMS["mesa"]
    seconds: list[list[float]] = []
    with tempfile.TemporaryDirectory() as folder:
        edges = Path(folder) / "edges.csv"
        for seed in range(1, options.seeds + 1):
            edges.write_text(Path(whole[1]).read_text().replace('"', ""))
            hide_dyads(edges, MESA_NODES, 0.1, random.Random(seed))
            partial = [whole[0], str(edges), *whole[2:], "--missing", "unknown"]
            seconds.append([run(options.programs, problem, "--seed", seed).seconds
                            for problem in (whole, partial)])
    seen, unseen = map(statistics.median, zip(*seconds))
    print(f"missing: whole {seen:.1f} s, a tenth unknown {unseen:.1f} s, {unseen / seen:.1f} times")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    names = [*PROBLEMS, "missing"]
    parser.add_argument("--problems", nargs="+", choices=names, default=names)
    parser.add_argument("--ess", type=int, default=2000)
    parser.add_argument("--short", metavar="LENGTH", help="such as '--ess 400' or '--draws 1200'")
    parser.add_argument("--seeds", type=int, default=3, help="each figure is their median")
    parser.add_argument("--gaussian-seeds", type=int, help="if fewer")
    parser.add_argument("--programs", type=Path, default=Path("build/bin"))
    options = parser.parse_args()
    for name in options.problems:
        if name == "missing":
            compare_missing(options)
        else:
            compare_methods(name, options)


if __name__ == "__main__":
    main()
