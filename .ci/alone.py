"""Parses each file by itself. The build compiles a folder as one unit, which hides a missing include."""

import os
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tree import ROOT, Pass, reached_from, text_of

COMPILER = "clang++-19"
# Parsing these takes most of the time. Each is precompiled only for the files that include it anyway.
COMMON_HEADERS = (
    "core/dsp/units.h",
    "core/dsp/signal.h",
    "core/model/note.h",
    "core/io/files.h",
    "ui/document/document.h",
    "ui/lanes/lane.h",
    "tests/driver/editor.h",
)
COMMON_LIBRARIES = ("<gtest/gtest.h>", "<QWidget>")
FEWEST_TO_PRECOMPILE_FOR = 3

Flags = tuple[str, ...]
Prefix = tuple[str, ...]


def prefix_of(path: Path) -> Prefix:
    """A file's own header comes first and must do by itself, so only what that one includes counts."""
    own = path.with_suffix(".h")
    reached = reached_from([own if own.is_file() else path])
    libraries = [name for name in COMMON_LIBRARIES if any(f"#include {name}" in text_of(file) for file in reached)]
    return (*libraries, *(f'"{name}"' for name in COMMON_HEADERS if ROOT / name in reached - {own}))


def flags_of(path: Path, flags: dict[Path, Flags]) -> Flags:
    """A header takes those of a source file that includes it, or else those of core."""
    users = (unit for unit in sorted(flags, key=lambda unit: unit.parent != path.parent) if path in reached_from([unit]))
    return flags.get(path) or flags[next(users, ROOT / "core/model/note.cpp")]


def faults_of(paths: list[Path], flags: dict[Path, Flags]) -> Iterator[str]:
    flags = {unit: own for unit, own in flags.items() if unit.is_relative_to(ROOT) and unit.is_file()}
    groups: dict[tuple[Flags, Prefix], list[tuple[Path, Pass]]] = defaultdict(list)
    for path in paths:
        if path in flags or (path.suffix == ".h" and not path.with_suffix(".cpp").is_file()):
            own = flags_of(path, flags)
            if not (passed := Pass("alone", [COMPILER, *own], reached_from([path]))).is_recorded():
                groups[own, prefix_of(path)].append((path, passed))

    def check(group: tuple[Flags, Prefix]) -> str:
        command = [COMPILER, "-w", *group[0]]
        with tempfile.TemporaryDirectory() as folder:
            if group[1] and len(groups[group]) >= FEWEST_TO_PRECOMPILE_FOR:
                prefix = Path(folder, "prefix.h")
                prefix.write_text("".join(f"#include {name}\n" for name in group[1]))
                precompile = [*command, "-fpch-instantiate-templates", "-xc++-header", str(prefix), "-o", f"{prefix}.pch"]
                if subprocess.run(precompile, capture_output=True).returncode == 0:
                    command += ["-include-pch", f"{prefix}.pch"]
            faults = ""
            for path, passed in groups[group]:
                run = subprocess.run([*command, "-fsyntax-only", "-xc++", str(path)], capture_output=True, text=True)
                if run.returncode == 0:
                    passed.record()
                faults += run.stderr
            return faults

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        yield from filter(None, pool.map(check, sorted(groups, key=lambda group: -len(groups[group]))))
