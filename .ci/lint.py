#!/usr/bin/env python3
"""Checks the format, the direction of includes, clang-tidy, and that each header compiles alone.

Usage: lint.py BUILD_FOLDER [CHECK...], where the folder holds compile_commands.json.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LIBRARY = ROOT / "include" / "daavm"
COMPILERS = ("g++", "clang++")

# What each folder of the library may include, besides itself.
MAY_INCLUDE = {
    "core": set(),
    "simd": {"core"},
    "diagnostics": {"core"},
    "estimators": {"core", "diagnostics"},
    "sampler": {"core", "diagnostics", "estimators"},
    "surrogates": {"core", "diagnostics", "estimators", "sampler"},
    "io": {"core", "diagnostics"},
    "models": {"core", "simd", "diagnostics", "io"},
}

# Most of a check's time goes on these, so each is precompiled. A header is given only one that it
# includes anyway, which hides no missing include. Cheapest first.
PRECOMPILED = ("core/linalg.hpp", "core/gaussian.hpp", "core/model_calls.hpp",
               "diagnostics/summary.hpp", "estimators/search_space.hpp", "sampler/plan.hpp")

Command = list[str]


def run_all(commands: list[Command]) -> bool:
    def run(command: Command) -> bool:
        result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
        if result.returncode != 0:
            print(f"FAILED: {shlex.join(command)[:300]}\n{result.stdout}{result.stderr}", flush=True)
        return result.returncode == 0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return all(list(pool.map(run, commands)))


def sources(*folders: str) -> list[Path]:
    return sorted(path for folder in folders for path in (ROOT / folder).rglob("*")
                  if path.suffix in (".hpp", ".ipp", ".cpp", ".inc"))


def direct_includes(path: Path) -> list[str]:
    return re.findall(r'^#include "daavm/(.+)"', path.read_text(), re.MULTILINE)


@cache
def all_includes(path: Path) -> frozenset[str]:
    direct = direct_includes(path)
    return frozenset(direct).union(*(all_includes(LIBRARY / name) for name in direct))


def check_format(_build: Path) -> bool:
    files = sources("include", "examples", "tests", "benchmarks")
    return run_all([["clang-format", "--dry-run", "--Werror", *map(str, files)]])


def check_layers(_build: Path) -> bool:
    wrong = []
    for path in sources("include"):
        if "// A forwarding header" in path.read_text():
            continue
        layer = path.relative_to(LIBRARY).parts[0]
        for name in direct_includes(path) if layer in MAY_INCLUDE else []:
            if name.split("/")[0] not in MAY_INCLUDE[layer] | {layer}:
                wrong.append(f"FAILED: {path.relative_to(ROOT)} may not include {name}\n")
    print("".join(wrong), end="")
    return not wrong


def compile_commands(build: Path) -> list[dict[str, str]]:
    return json.loads((build / "compile_commands.json").read_text())


def check_tidy(build: Path) -> bool:
    files = sorted({entry["file"] for entry in compile_commands(build)},
                   key=lambda name: "unity" not in name)
    return run_all([["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", "-p", str(build),
                     "--extra-arg=-Werror", name] for name in files])


def check_headers(build: Path) -> bool:
    system = {folder for entry in compile_commands(build)
              for folder in re.findall(r"-isystem (\S+)", entry["command"])}
    flags = ["-std=c++20", "-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Werror", "-Iinclude",
             *(f"-isystem{folder}" for folder in sorted(system))]

    def stub(compiler: str, name: str, suffix: str) -> str:
        path = build / "headers" / compiler / (name.replace("/", "-") + suffix)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f'#include "daavm/{name}"\n')
        return str(path)

    precompile, check = [], []
    for compiler in COMPILERS:
        stubs = {name: stub(compiler, name, ".hpp") for name in PRECOMPILED}
        extra = ["-fpch-instantiate-templates"] if compiler == "clang++" else []
        precompile += [[compiler, *flags, *extra, "-x", "c++-header", path, "-o", path + ".gch"]
                       for path in stubs.values()]
        for header in (path for path in sources("include") if path.suffix == ".hpp"):
            usable = [name for name in PRECOMPILED if name in all_includes(header)]
            check.append([compiler, *flags, *(["-include", stubs[usable[-1]]] if usable else []),
                          "-fsyntax-only", stub(compiler, str(header.relative_to(LIBRARY)), ".cpp")])
    return run_all(precompile) and run_all(check)


def main() -> int:
    checks = {"format": check_format, "layers": check_layers, "tidy": check_tidy,
              "headers": check_headers}
    failed = [name for name in sys.argv[2:] or checks if not checks[name](Path(sys.argv[1]).resolve())]
    print("Lint failed: " + ", ".join(failed) if failed else "Lint passed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
