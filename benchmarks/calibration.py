#!/usr/bin/env python3
"""Simulation-based calibration of the programs' default fit.

Each trial draws theta from the prior, simulates data there, fits it, and notes the share of the
posterior that lies below theta. If the fit is right those ranks are uniform. The same trials are
then fitted with an inner chain that is too short, which must fail.

A short chain widens the posterior most across its narrowest direction, which the margins hardly
show. So with several parameters, theta's distance from the posterior's centre is ranked too.
"""

import argparse
import csv
import json
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

BINS = 10
LEVEL = 0.001  # For each test; there are 56 of a right fit.


@dataclass(frozen=True)
class Prior:
    name: str
    law: str
    a: float
    b: float

    def draw(self, rng: random.Random) -> float:
        laws = {"uniform": rng.uniform, "normal": rng.gauss, "lognormal": rng.lognormvariate,
                "beta": rng.betavariate,
                "gamma": lambda shape, rate: rng.gammavariate(shape, 1 / rate)}
        return laws[self.law](self.a, self.b)


@dataclass(frozen=True)
class Family:
    model: list[str]
    simulation: list[str]
    priors: list[Prior]
    too_short: list[str] | None = None
    trials: int = 200
    unknown_share: float = 0  # Of a network's dyads, hidden at random.


# The priors lie where the inner chains are slow, since elsewhere one cycle is nearly enough.
FAMILIES = {
    "potts": Family(["--colors", "4"], ["--size", "16", "--inner", "500"],
                    [Prior("theta", "uniform", 0.8, 1.3)], ["--inner", "1"], trials=600),
    "potts-field": Family(["--colors", "2", "--neighbours", "8", "--field", "~I(sin(x))"],
                          ["--size", "12", "--inner", "500"],
                          [Prior("theta", "uniform", 0, 0.4), Prior("field.2", "normal", 0, 0.2),
                           Prior("field.2.I(sin(x))", "normal", 0, 0.7)]),
    # The means' priors are so far apart that the classes' order cuts nothing off.
    "potts-hidden": Family(["--colors", "2", "--hidden", "normal"], ["--size", "12", "--inner", "500"],
                           [Prior("theta", "uniform", 0, 0.9), Prior("mean.1", "normal", 0, 0.3),
                            Prior("mean.2", "normal", 2.5, 0.3), Prior("sd.1", "lognormal", -0.2, 0.2),
                            Prior("sd.2", "lognormal", -0.2, 0.2)], trials=100),
    "ergm": Family(["--nodes", "16", "--directed", "--formula", "edges + mutual"], ["--inner", "500"],
                   [Prior("edges", "normal", -3.5, 0.5), Prior("mutual", "normal", 5.5, 0.8)],
                   ["--inner", "1"]),
    # Close to degenerate, to try the default. One sweep is nearly enough for most of these networks.
    "ergm-gwesp": Family(["--nodes", "25", "--formula", "edges + gwesp(0.25, fixed=TRUE)"],
                         ["--inner", "500"],
                         [Prior("edges", "normal", -4.5, 0.5),
                          Prior("gwesp.fixed.0.25", "normal", 2, 0.4)]),
    "ergm-missing": Family(["--nodes", "14", "--formula", "edges + gwesp(0.25, fixed=TRUE)",
                            "--missing", "unknown"], ["--inner", "500"],
                           [Prior("edges", "normal", -2.5, 0.5),
                            Prior("gwesp.fixed.0.25", "normal", 0.7, 0.4)], unknown_share=0.2),
    "ergm-decay": Family(["--nodes", "14", "--formula", "edges + gwesp"], ["--inner", "500"],
                         [Prior("edges", "normal", -2.5, 0.5), Prior("gwesp", "normal", 0.6, 0.25),
                          Prior("gwesp.decay", "gamma", 4, 8)]),
    "points": Family(["--window", "rect:0,1,0,1", "--model", "strauss", "--radius", "0.04"],
                     ["--inner", "500"],
                     [Prior("beta", "lognormal", 5.3, 0.4), Prior("gamma", "uniform", 0, 1)],
                     ["--inner", "1"]),
    "points-trend": Family(["--window", "rect:-1,1,0,1", "--model", "strauss", "--radius", "0.08",
                            "--trend", "~x"], ["--inner", "500"],
                           [Prior("beta", "lognormal", 3.7, 0.3), Prior("x", "normal", 0, 0.7),
                            Prior("gamma", "uniform", 0, 1)]),
    "points-types": Family(["--window", "rect:0,1,0,1", "--model", "strauss", "--marks", "type",
                            "--types", "a,b", "--radius", "0,0.08,0", "--edge", "periodic"],
                           ["--inner", "500"],
                           [Prior("beta.a", "lognormal", 3.7, 0.3),
                            Prior("beta.b", "lognormal", 3.2, 0.3),
                            Prior("gamma.a.b", "uniform", 0, 1)]),
    "sir": Family(["--population", "1000", "--infected", "10"], ["--times", "12"],
                  [Prior("beta", "lognormal", 0.3, 0.2), Prior("gamma", "lognormal", -0.9, 0.2),
                   Prior("rho", "beta", 4, 8)]),
    "sir-seir": Family(["--model", str(Path(__file__).resolve().with_name("seir.model"))],
                       ["--times", "10"],
                       [Prior("beta", "lognormal", 0.7, 0.25), Prior("sigma", "lognormal", 0, 0.3),
                        Prior("i0", "lognormal", 2.5, 0.4)]),
}


@dataclass(frozen=True)
class Result:
    rank: float
    covered: bool


def joint_result(columns: list[list[float]], truth: list[float]) -> Result:
    """Ranks the truth's Mahalanobis distance among the draws', by Gram-Schmidt."""
    standard: list[list[float]] = []
    for column, value in zip(columns, truth):
        residuals = column + [value]
        for earlier in standard:
            slope = statistics.covariance(residuals[:-1], earlier[:-1])
            residuals = [x - slope * z for x, z in zip(residuals, earlier)]
        law = statistics.NormalDist.from_samples(residuals[:-1])
        standard.append([law.zscore(x) for x in residuals])
    *distances, own = (math.hypot(*point) for point in zip(*standard))
    rank = sum(distance < own for distance in distances) / len(distances)
    return Result(rank, rank < 0.95)


def hide_dyads(edge_list: Path, nodes: int, share: float, rng: random.Random) -> None:
    """Rewrites an undirected edge list with NA at a share of its dyads."""
    ties = set(edge_list.read_text().split()[1:])
    dyads = [f"{a},{b}" for b in range(1, nodes + 1) for a in range(1, b)]
    hidden = set(rng.sample(dyads, round(share * len(dyads))))
    rows = [f"{dyad},{'NA' if dyad in hidden else int(dyad in ties)}" for dyad in dyads]
    edge_list.write_text("\n".join(["from,to,tie", *rows, ""]))


def run_trial(program: Path, family: Family, extra: list[str], seed: int) -> list[Result]:
    rng = random.Random(seed)
    truth = [prior.draw(rng) for prior in family.priors]
    priors = [f"--prior={p.name}={p.law}({p.a},{p.b})" for p in family.priors]
    with tempfile.TemporaryDirectory() as folder:
        def call(*arguments: str) -> str:
            done = subprocess.run([program, *arguments, *family.model, "--seed", str(seed)],
                                  cwd=folder, capture_output=True, text=True)
            if done.returncode != 0:
                sys.exit(f"seed {seed}: {done.stderr}")
            return done.stdout

        call("simulate", *family.simulation, "--theta=" + ",".join(map(repr, truth)),
             "--save", "data.csv")
        if family.unknown_share:
            nodes = int(family.model[family.model.index("--nodes") + 1])
            hide_dyads(Path(folder) / "data.csv", nodes, family.unknown_share, rng)
        fit = json.loads(call("fit", "data.csv", *priors, *extra, "--threads", "1", "--json",
                              "--quiet", "--out", "run"))
        with open(Path(folder) / "run" / "draws.csv", newline="") as file:
            draws = list(csv.DictReader(file))
    columns = [[float(row[prior.name]) for row in draws] for prior in family.priors]
    margins = [Result(sum(x < value for x in column) / len(column),
                      summary["hpd"][0] <= value <= summary["hpd"][1])
               for column, value, summary in zip(columns, truth, fit["parameters"])]
    return margins + ([joint_result(columns, truth)] if len(truth) > 1 else [])


def two_sided(z: float) -> float:
    return math.erfc(abs(z) / math.sqrt(2))


def uniformity_p(ranks: list[float]) -> float:
    """Pearson's test, by Wilson and Hilferty's cube root."""
    counts = [sum(min(int(rank * BINS), BINS - 1) == b for rank in ranks) for b in range(BINS)]
    expected = len(ranks) / BINS
    ratio = sum((count - expected) ** 2 / expected for count in counts) / (BINS - 1)
    variance = 2 / (9 * (BINS - 1))
    return math.erfc((ratio ** (1 / 3) - 1 + variance) / math.sqrt(2 * variance)) / 2


def centre_p(ranks: list[float]) -> float:
    """A posterior that is shifted moves the ranks' mean from a half."""
    return two_sided((statistics.fmean(ranks) - 0.5) * math.sqrt(12 * len(ranks)))


def spread_p(ranks: list[float]) -> float:
    """A posterior that is too wide crowds the ranks towards a half."""
    mean_square = sum((rank - 0.5) ** 2 for rank in ranks) / len(ranks)
    return two_sided((mean_square - 1 / 12) * math.sqrt(180 * len(ranks)))


def coverage_p(covered: int, trials: int) -> float:
    """The exact binomial test of 95%."""
    log_chances = [math.lgamma(trials + 1) - math.lgamma(k + 1) - math.lgamma(trials - k + 1) +
                   k * math.log(0.95) + (trials - k) * math.log(0.05) for k in range(trials + 1)]
    return sum(math.exp(chance) for chance in log_chances if chance <= log_chances[covered])


def is_calibrated(name: str, extra: list[str], options: argparse.Namespace) -> bool:
    family = FAMILIES[name]
    program = options.programs.resolve() / f"daavm-{name.partition('-')[0]}"
    with ThreadPoolExecutor(options.jobs) as pool:
        trials = list(pool.map(lambda seed: run_trial(program, family, extra, seed),
                               range(1, (options.trials or family.trials) + 1)))
    passed = True
    for quantity, results in zip([prior.name for prior in family.priors] + ["joint"], zip(*trials)):
        ranks = [result.rank for result in results]
        covered = sum(result.covered for result in results)
        tests = {"uniform": uniformity_p(ranks), "centre": centre_p(ranks),
                 "spread": spread_p(ranks), "coverage": coverage_p(covered, len(ranks))}
        passed &= min(tests.values()) >= LEVEL
        print(f"{name:18}{' '.join(extra) or 'default':16}{quantity:18}"
              f"covered {covered / len(ranks):.3f}  p: " +
              ", ".join(f"{test} {p:.2g}" for test, p in tests.items()), flush=True)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--trials", type=int, help="by default 200, and 600 for potts")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--programs", type=Path, default=Path("build/bin"))
    parser.add_argument("--method", help="calibrate this method alone, in place of the default")
    options = parser.parse_args()
    faults = []
    for name in options.families:
        if not is_calibrated(name, [f"--method={options.method}"] if options.method else [], options):
            faults.append(f"{name}: the {options.method or 'default'} fit is not calibrated")
        too_short = FAMILIES[name].too_short
        if too_short and not options.method and is_calibrated(name, too_short, options):
            faults.append(f"{name}: an inner chain that is too short went unseen")
    verdict = "Each default fit passed, and each short inner chain failed."
    print("\n".join(faults) or ("Each fit passed." if options.method else verdict))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
