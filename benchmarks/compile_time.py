#!/usr/bin/env python3
"""Times the compilation of the own-model example beside a release's, in processor seconds."""

import argparse
import resource
import statistics
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXAMPLE = "examples/library/counts.cpp"
COMPILED = ["-DDAAVM_COMPILED", "-DEIGEN_MAX_ALIGN_BYTES=64", "-DEIGEN_MAX_STATIC_ALIGN_BYTES=16"]


def processor_seconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", default="e5d5367", help="the commit to compare with")
    parser.add_argument("--compiler", default="g++")
    parser.add_argument("--eigen", default="/usr/include/eigen3")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "-C", ROOT, "archive", options.against, "include", EXAMPLE],
                                 check=True, capture_output=True).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        ways = {options.against: (Path(folder), []), "header-only": (ROOT, []),
                "daavm::compiled": (ROOT, COMPILED)}
        times: dict[str, list[float]] = {name: [] for name in ways}
        for _ in range(options.rounds):
            for name, (tree, flags) in ways.items():
                times[name].append(processor_seconds(
                    [options.compiler, "-std=c++20", "-O2", *flags, f"-I{tree}/include",
                     f"-isystem{options.eigen}", "-c", str(tree / EXAMPLE), "-o", f"{folder}/out.o"]))
    baseline = statistics.median(times[options.against])
    for name, seconds in times.items():
        median = statistics.median(seconds)
        print(f"{name:16} {median:5.1f} s  {median / baseline:4.0%}")


if __name__ == "__main__":
    main()
