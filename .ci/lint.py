"""Runs clang-format, clang-tidy and mypy, and checks which way the code's dependencies point.

  lint.py format          lay the code out
  lint.py lint [FILE...]  check it; needs a finished build in build/

clang-tidy spends most of its time in the libraries' headers, so it takes a folder's files in batches.
A batch that passed is not checked again until a file in it, a project header that it includes, its
flags or the checks change. Those results are kept in ~/.cache/wavematch/tidy.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import includes

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "wavematch" / "tidy"
FOLDERS = ("app", "core", "examples", "tests", "ui")
INCLUDE = re.compile(r'^#include "([^"]+)"', re.MULTILINE)
DEFINITION = re.compile(r"^(?:(?:struct|class|enum class) (\w+)|(?!namespace)[a-zA-Z][^(=\n]*[ *&](\w+)(?:\(| =|\{))", re.MULTILINE)

# Compiler warnings are g++'s job.
TIDY_FLAGS = ["-w", "-Xclang", "-analyzer-config", "-Xclang", "mode=shallow"]
# The analyser spends minutes on the branches inside GoogleTest's macros, and neither it nor the check of
# optionals knows that a failed assertion ends the test.
TEST_CHECKS = "-clang-analyzer-*,-bugprone-unchecked-optional-access"


def sources() -> list[Path]:
    return sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob("*") if path.suffix in (".cpp", ".h"))


def included_by(path: Path, found: set[Path]) -> set[Path]:
    """The file and every project header that it reaches."""
    if path not in found and path.is_file():
        found.add(path)
        for name in INCLUDE.findall(path.read_text()):
            included_by(ROOT / name, found)
    return found


def dependency_faults() -> list[str]:
    names = {str(path.relative_to(ROOT)) for path in sources()}
    faults = [fault for name in sorted(names) for fault in includes.faults_of(name, (ROOT / name).read_text(), names)]
    return faults + includes.crowded_folders(names)


def compile_flags() -> dict[Path, list[str]]:
    """Only what decides how each file parses: clang cannot use g++'s precompiled headers or options."""
    flags = {}
    for entry in json.loads((ROOT / "build" / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        unit = Path(entry["file"])
        members = map(Path, INCLUDE.findall(unit.read_text())) if unit.parent.name == "Unity" else [unit]
        kept = [
            word
            for before, word in zip(words, words[1:])
            if word.startswith(("-D", "-I", "-isystem", "-std", "-fPIC")) or before == "-isystem"
        ]
        flags.update({member.resolve(): kept for member in members})
    return flags


@dataclass
class Batch:
    """Files of one folder and one set of flags, none of which defines a name that another does."""

    flags: list[str]
    files: list[Path]
    names: set[str]


def batches_of(units: list[Path], flags: dict[Path, list[str]]) -> list[Batch]:
    batches: list[Batch] = []
    for path in units:
        text = path.read_text()
        names = {name for found in DEFINITION.findall(text) for name in found if name}
        for batch in batches:
            first = batch.files[0]
            alike = (first.parent, batch.flags) == (path.parent, flags[path])
            if alike and not names & batch.names and "foreach_target.h" not in text + first.read_text():
                batch.files.append(path)
                batch.names |= names
                break
        else:
            batches.append(Batch(flags[path], [path], names))
    return sorted(batches, key=lambda batch: -len(batch.files))


def tidy(batch: Batch, version: str) -> str:
    """clang-tidy's findings, or nothing."""
    checks = TEST_CHECKS if batch.files[0].is_relative_to(ROOT / "tests") else ""
    digest = hashlib.sha256(" ".join([version, checks, *TIDY_FLAGS, *batch.flags]).replace(str(ROOT), "").encode())
    parts = {ROOT / ".clang-tidy"}
    for path in batch.files:
        included_by(path, parts)
    for part in sorted(parts):
        digest.update(str(part.relative_to(ROOT)).encode() + part.read_bytes())
    passed = CACHE / digest.hexdigest()
    if passed.exists():
        return ""
    with tempfile.TemporaryDirectory() as folder:
        unit = Path(folder, "UnifiedSource.cpp")  # By this name the analyser knows to look into the includes.
        unit.write_text("".join(f'#include "{path}"  // NOLINT(bugprone-suspicious-include)\n' for path in batch.files))
        options = ["--quiet", f"--config-file={ROOT / '.clang-tidy'}", f"--checks={checks}"]
        run = subprocess.run(["clang-tidy-19", *options, unit, "--", *TIDY_FLAGS, *batch.flags], capture_output=True, text=True)
    if run.returncode != 0:
        return run.stdout or f"{batch.files[0].parent}: {run.stderr}"
    CACHE.mkdir(parents=True, exist_ok=True)
    passed.touch()
    return ""


def lint(chosen: list[Path]) -> bool:
    clean = subprocess.run(["clang-format-19", "--dry-run", "--Werror", *chosen]).returncode == 0
    clean &= subprocess.run(["mypy", "--strict", "--cache-dir", os.devnull, *(ROOT / ".ci").glob("*.py")]).returncode == 0
    faults = dependency_faults()
    flags = compile_flags()
    units = [path for path in chosen if path.suffix == ".cpp"]
    faults += [f"{path}: no target builds it" for path in units if path not in flags]
    for fault in faults:
        print(fault)
    version = subprocess.run(["clang-tidy-19", "--version"], capture_output=True, text=True).stdout.splitlines()[0]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for findings in pool.map(lambda batch: tidy(batch, version), batches_of([u for u in units if u in flags], flags)):
            print(findings, end="", flush=True)
            clean &= not findings
    return clean and not faults


def main() -> int:
    chosen = [Path(name).resolve() for name in sys.argv[2:]] or sources()
    if sys.argv[1:2] == ["format"]:
        return subprocess.run(["clang-format-19", "-i", *chosen]).returncode
    clean = lint(chosen)
    print(f"lint: {len(chosen)} files, {'clean' if clean else 'with findings'}")
    return 0 if clean else 1


if __name__ == "__main__":
    sys.exit(main())
