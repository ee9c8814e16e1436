#!/usr/bin/env python3
"""Checks the format, the direction of includes, clang-tidy, and that each header compiles alone.

Usage: lint.py BUILD_FOLDER [CHECK...], where the folder holds compile_commands.json.
"""

import graphlib
import re
import sys
from pathlib import Path

from compiler_checks import check_headers, check_tidy, report, run
from project import LIBRARY, ROOT, direct_includes, sources

# What each folder of the library may include, besides itself.
SAMPLING = {"core", "diagnostics", "estimators", "sampler"}
MAY_INCLUDE = {
    "core": set(),
    "simd": {"core"},
    "diagnostics": {"core"},
    "estimators": {"core", "diagnostics"},
    "sampler": {"core", "diagnostics", "estimators"},
    "setup": SAMPLING,
    "surrogates": SAMPLING | {"setup"},
    "pooled": SAMPLING | {"setup", "simd"},
    "io": {"core", "diagnostics"},
    "models": {"core", "simd", "diagnostics", "io"},
}
# The driver's `run` sets itself up and can add the evidence, but its header keeps its released path.
DRIVER = LIBRARY / "sampler" / "delayed_acceptance_avm.hpp"

STRING_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*"|//.*')
# Two dashes before a word, or at the end of a string to which a name is added. CSS has var(--name), and XML <!--.
FLAG = re.compile(r'(?<![\w!-])(?<!var\()--(?:[a-z]|"$)')


def check_format(_build: Path) -> bool:
    files = sources("include", "examples", "tests", "benchmarks")
    files += sources("bindings/r/src", suffixes=(".h", ".cpp"))
    return report([run(["clang-format", "--dry-run", "--Werror", *map(str, files)])])


def layer_of(path: Path) -> str:
    return "pooled" if path == DRIVER else path.relative_to(LIBRARY).parts[0]


def check_layers(_build: Path) -> bool:
    wrong = []
    for path in sources("include"):
        layer = layer_of(path)
        if layer in MAY_INCLUDE and "// A forwarding header" not in path.read_text():
            wrong += [f"FAILED: {path.relative_to(ROOT)} may not include {other.relative_to(LIBRARY)}\n"
                      for other in direct_includes(path)
                      if other.relative_to(LIBRARY).parts[0] not in MAY_INCLUDE[layer] | {layer}]
    return report(wrong)


def check_cycles(_build: Path) -> bool:
    """Header-only, a cycle through an .ipp breaks whichever of its headers is included first."""
    graph = {path: [other for other in direct_includes(path) if other != path.with_suffix(".hpp")]
             for path in sources("include")}
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        cycle = ", ".join(str(path.relative_to(LIBRARY)) for path in error.args[1])
        return report([f"FAILED: these include each other: {cycle}\n"])
    return True


def check_flags(_build: Path) -> bool:
    """The library mentions an option as core/errors.hpp says, and each front end spells it."""
    return report([f"FAILED: {path.relative_to(ROOT)}:{number} spells a command-line flag\n"
                   for path in sources("include")
                   for number, line in enumerate(path.read_text().splitlines(), 1)
                   if any(FLAG.search(text) for text in STRING_OR_COMMENT.findall(line))])


def main() -> int:
    checks = {"format": check_format, "layers": check_layers, "cycles": check_cycles,
              "flags": check_flags, "tidy": check_tidy, "headers": check_headers}
    failed = [name for name in sys.argv[2:] or checks if not checks[name](Path(sys.argv[1]).resolve())]
    print("Lint failed: " + ", ".join(failed) if failed else "Lint passed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
