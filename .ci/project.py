"""The project's source files, and which includes which."""

import re
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LIBRARY = ROOT / "include" / "daavm"
INCLUDE_PATH = [ROOT / folder for folder in ("include", "examples", "tests", "benchmarks")]


def sources(*folders: str, suffixes: tuple[str, ...] = (".hpp", ".ipp", ".cpp", ".inc")) -> list[Path]:
    return sorted(path for folder in folders for path in (ROOT / folder).rglob("*")
                  if path.suffix in suffixes)


@cache
def direct_includes(path: Path) -> tuple[Path, ...]:
    """The project's own files that this one names."""
    names = re.findall(r'^#include ["<](.+)[">]', path.read_text(), re.MULTILINE)
    candidates = (folder / name for name in names for folder in [path.parent, *INCLUDE_PATH])
    return tuple(candidate for candidate in candidates if candidate.is_file())


@cache
def all_includes(path: Path) -> frozenset[Path]:
    """All that it includes when the library is compiled, and so leaves out the .ipp files."""
    found: set[Path] = set()
    waiting = [path]
    while waiting:
        new = {name for name in direct_includes(waiting.pop()) if name.suffix != ".ipp"} - found
        found |= new
        waiting += new
    return frozenset(found)
