"""Checks that core and the commands compile for Windows. It needs none of the libraries to be built."""

import os
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tree import MINGW_TARGET, ROOT, Pass, is_for, reached_from, sources, text_of, windows_flags

COMPILER = f"{MINGW_TARGET}-g++-posix"
CHECKED = ("core", "app/cli")
WARNINGS = ("-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wold-style-cast", "-Werror", "-fopenmp-simd")


def units_of(chosen: list[Path]) -> list[list[Path]]:
    """Each folder is one unit, as in the build. Highway compiles a file several times, so that one stays apart."""
    units: dict[Path, list[Path]] = defaultdict(list)
    for path in sources():
        if path.suffix == ".cpp" and not is_for("linux", path) and any(path.is_relative_to(ROOT / top) for top in CHECKED):
            units[path if "foreach_target.h" in text_of(path) else path.parent].append(path)
    return sorted((unit for unit in units.values() if reached_from(unit) & set(chosen)), key=len, reverse=True)


def faults_of(chosen: list[Path], flags: dict[Path, tuple[str, ...]]) -> Iterator[str]:
    command = [COMPILER, "-fsyntax-only", *WARNINGS, *windows_flags(flags)]

    def check(unit: list[Path]) -> str:
        if (passed := Pass("mingw", command, reached_from(unit))).is_recorded():
            return ""
        text = "".join(f'#include "{path}"\n' for path in unit)
        run = subprocess.run([*command, "-xc++", "-"], input=text, capture_output=True, text=True)
        if run.returncode == 0:
            passed.record()
        return run.stderr

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        yield from filter(None, pool.map(check, units_of(chosen)))
