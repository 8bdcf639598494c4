"""Runs clang-tidy. It spends most of its time in the libraries' headers, so it takes a folder's files in batches."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from tree import ROOT, Pass, reached_from, text_of

TIDY = "clang-tidy-22" if shutil.which("clang-tidy-22") else "clang-tidy-19"
DEFINITION = re.compile(r"^(?:(?:struct|class|enum class) (\w+)|(?!namespace)[a-zA-Z][^(=\n]*[ *&](\w+)(?:\(| =|\{))", re.MULTILINE)

# Compiler warnings are g++'s job.
TIDY_FLAGS = ["-w", "-Xclang", "-analyzer-config", "-Xclang", "mode=shallow"]
# The analyser spends minutes on the branches inside GoogleTest's macros, and neither it nor the check of
# optionals knows that a failed assertion ends the test.
TEST_CHECKS = "-clang-analyzer-*,-bugprone-unchecked-optional-access"


@dataclass
class Batch:
    """Files of one folder and one set of flags, none of which defines a name that another does."""

    flags: tuple[str, ...]
    files: list[Path]
    names: set[str]


def batches_of(units: list[Path], flags: dict[Path, tuple[str, ...]]) -> list[Batch]:
    batches: list[Batch] = []
    for path in units:
        text = text_of(path)
        names = {name for found in DEFINITION.findall(text) for name in found if name}
        for batch in batches:
            first = batch.files[0]
            alike = (first.parent, batch.flags) == (path.parent, flags[path])
            if alike and not names & batch.names and "foreach_target.h" not in text + text_of(first):
                batch.files.append(path)
                batch.names |= names
                break
        else:
            batches.append(Batch(flags[path], [path], names))
    return sorted(batches, key=lambda batch: -len(batch.files))


def tidy(batch: Batch, version: str) -> str:
    """clang-tidy's findings, or nothing."""
    checks = TEST_CHECKS if batch.files[0].is_relative_to(ROOT / "tests") else ""
    passed = Pass("tidy", [version, checks, *TIDY_FLAGS, *batch.flags], reached_from(batch.files) | {ROOT / ".clang-tidy"})
    if passed.is_recorded():
        return ""
    with tempfile.TemporaryDirectory() as folder:
        unit = Path(folder, "UnifiedSource.cpp")  # By this name the analyser knows to look into the includes.
        unit.write_text("".join(f'#include "{path}"  // NOLINT(bugprone-suspicious-include)\n' for path in batch.files))
        options = ["--quiet", f"--config-file={ROOT / '.clang-tidy'}", f"--checks={checks}"]
        run = subprocess.run([TIDY, *options, unit, "--", *TIDY_FLAGS, *batch.flags], capture_output=True, text=True)
    if run.returncode != 0:
        return run.stdout or f"{batch.files[0].parent}: {run.stderr}"
    passed.record()
    return ""


def faults_of(paths: list[Path], flags: dict[Path, tuple[str, ...]]) -> Iterator[str]:
    version = subprocess.run([TIDY, "--version"], capture_output=True, text=True).stdout.splitlines()[0]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        yield from filter(None, pool.map(lambda batch: tidy(batch, version), batches_of([path for path in paths if path in flags], flags)))
