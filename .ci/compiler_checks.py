"""The checks that run a compiler: clang-tidy, and each header alone."""

import hashlib
import json
import os
import re
import shlex
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from project import LIBRARY, ROOT, all_includes, sources

COMPILERS = ("g++", "clang++")
WARNINGS = ["-std=c++20", "-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Werror"]

# Most of a check's time goes on these, so each is precompiled. A header is given only one that it
# includes anyway, which hides no missing include. Cheapest first.
PRECOMPILED = ("core/errors.hpp", "io/parsed_table.hpp", "core/linalg.hpp", "core/gaussian.hpp",
               "core/model_calls.hpp", "models/ergm/term_call.hpp", "sampler/chain.hpp")

# clang-tidy spends most of a file's time in Eigen, so it reads this many files as one. Their
# private names must therefore differ.
FILES_A_UNIT = 24

Command = list[str]


def run(command: Command) -> str:
    """What the command printed if it failed, and otherwise nothing."""
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if result.returncode == 0:
        return ""
    return f"FAILED: {shlex.join(command)[:300]}\n{result.stdout}{result.stderr}"


def run_unless_passed(build: Path, command: Command, files: list[Path]) -> str:
    """As `run`, but skips a command that has passed on these files and all that they include."""
    digest = hashlib.sha256(shlex.join(command).encode())
    for path in sorted(set(files).union(*map(all_includes, files))):
        digest.update(path.read_bytes())
    stamp = build / "passed" / digest.hexdigest()
    failure = "" if stamp.exists() else run(command)
    if not failure:
        stamp.parent.mkdir(exist_ok=True)
        stamp.touch()
    return failure


def report(failures: list[str]) -> bool:
    print("".join(failures), end="", flush=True)
    return not any(failures)


def write_unit(path: Path, text: str) -> str:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return str(path)


def compile_commands(build: Path) -> list[dict[str, str]]:
    return json.loads((build / "compile_commands.json").read_text())


def project_flags(build: Path) -> list[str]:
    """Every target's include paths and definitions, with one value for each name."""
    words = [word for entry in compile_commands(build)
             for word in shlex.split(entry["command"].replace("-isystem ", "-isystem"))]
    flags = {word.split("=")[0]: word for word in words if re.match("-I|-D|-isystem", word)}
    return sorted(flag for flag in flags.values() if flag != "-DNDEBUG")


def check_tidy(build: Path) -> bool:
    flags = project_flags(build)

    def tidy(files: list[Path]) -> str:
        text = "".join(f'#undef main\n#define main main_{number}\n#include "{path}"\n'
                       for number, path in enumerate(files))
        name = hashlib.sha256(text.encode()).hexdigest()[:12]
        unit = write_unit(build / "tidy" / f"{name}.cpp", text)
        return run_unless_passed(
            build, ["clang-tidy", "--quiet", "--config-file=.clang-tidy", unit, "--", *WARNINGS, *flags],
            [ROOT / ".clang-tidy", *files])

    built = sorted({Path(entry["file"]) for entry in compile_commands(build)})
    units = [sources("include", suffixes=(".ipp",))]
    for folder in ("tests", "examples", "benchmarks"):
        files = [path for path in built if path.is_relative_to(ROOT / folder)]
        # The file in support/ is only Catch's main.
        files = [path for path in files if path.parent.name != "support"]
        units += [files[first:first + FILES_A_UNIT] for first in range(0, len(files), FILES_A_UNIT)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return report(list(pool.map(tidy, units)))


def check_headers(build: Path) -> bool:
    """Each header and .ipp alone, as daavm::compiled sees it; then all together, header-only."""
    system = [flag for flag in project_flags(build) if flag.startswith("-isystem")]
    flags = [*WARNINGS, "-Iinclude", *system]
    headers = sources("include", suffixes=(".hpp",))

    def stub(compiler: str, name: str, paths: list[Path]) -> str:
        return write_unit(build / "headers" / compiler / name.replace("/", "-"),
                          "".join(f'#include "{path}"\n' for path in paths))

    def precompile(compiler: str, name: str) -> str:
        extra = ["-fpch-instantiate-templates"] if compiler == "clang++" else []
        path = stub(compiler, name, [LIBRARY / name])
        return run([compiler, *flags, "-DDAAVM_COMPILED", *extra, "-x", "c++-header", path,
                    "-o", path + ".gch"])

    def alone(compiler: str, header: Path) -> str:
        usable = [name for name in PRECOMPILED if LIBRARY / name in all_includes(header)]
        start = ["-include", str(build / "headers" / compiler / usable[-1].replace("/", "-"))] \
            if usable else []
        unit = stub(compiler, f"{header.relative_to(LIBRARY)}.cpp", [header])
        return run_unless_passed(
            build, [compiler, *flags, "-DDAAVM_COMPILED", *start, "-fsyntax-only", unit], [header])

    def together(compiler: str) -> str:
        unit = stub(compiler, "all.cpp", headers)
        # After an error in so large a unit, Clang's search for a near spelling can take all memory.
        limit = "-ferror-limit=1" if compiler == "clang++" else "-fmax-errors=10"
        if failure := run([compiler, *flags, limit, "-c", unit, "-o", unit + ".o"]):
            return failure
        symbols = subprocess.run(["nm", "--demangle", unit + ".o"], capture_output=True, text=True)
        return "".join(f"FAILED: {name} is not inline, so two of a user's files would define it\n"
                       for name in re.findall(r"^\w+ [TDB] (.+)", symbols.stdout, re.MULTILINE))

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        jobs = [pool.submit(precompile, compiler, name)
                for compiler in COMPILERS for name in PRECOMPILED]
        if not report([job.result() for job in jobs]):
            return False
        jobs = [pool.submit(together, compiler) for compiler in COMPILERS]
        jobs += [pool.submit(alone, compiler, header) for compiler in COMPILERS for header in headers]
        # Nobody includes an .ipp alone, so the quicker compiler is enough to find a missing include.
        jobs += [pool.submit(alone, "clang++", part) for part in sources("include", suffixes=(".ipp",))]
        return report([job.result() for job in jobs])
