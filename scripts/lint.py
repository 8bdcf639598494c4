"""Runs clang-format, clang-tidy and mypy, and checks which way the code's dependencies point.

  lint.py format          lay the code out
  lint.py lint [FILE...]  check it; needs a finished build in build/

A file that passed clang-tidy is not checked again until it, a project header that it includes, its
flags or the checks change. Those results are kept in ~/.cache/wavematch/tidy.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "wavematch" / "tidy"
FOLDERS = ("app", "core", "examples", "tests", "ui")
INCLUDE = re.compile(r'^#include "([^"]+)"', re.MULTILINE)

# Each part of core may include itself and those before it; io and audio stand beside the chain.
CHAIN = ("dsp", "model", "synth", "analysis", "match", "timbre")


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
    faults = []
    for path in sources():
        parts = path.relative_to(ROOT).parts
        if parts[0] != "core":
            continue
        text = path.read_text()
        allowed = CHAIN[: CHAIN.index(parts[1]) + 1] if parts[1] in CHAIN else (*CHAIN, parts[1])
        for name in INCLUDE.findall(text):
            if not any(name.startswith(f"core/{part}/") for part in allowed):
                faults.append(f"{path}: core/{parts[1]} must not include {name}")
        if re.search(r"^#include <[Qq]", text, re.MULTILINE):
            faults.append(f"{path}: core must not include Qt")
    return faults


def compile_flags() -> dict[Path, list[str]]:
    """Only what decides how each file parses: clang cannot use g++'s precompiled headers or options."""
    flags = {}
    for entry in json.loads((ROOT / "build" / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags[Path(entry["file"])] = [
            word
            for before, word in zip(words, words[1:])
            if word.startswith(("-D", "-I", "-isystem", "-std", "-fPIC")) or before == "-isystem"
        ]
    return flags


def tidy(path: Path, flags: list[str], version: str) -> str:
    """clang-tidy's findings, or nothing."""
    settings = [folder / ".clang-tidy" for folder in path.parents if folder.is_relative_to(ROOT)]
    digest = hashlib.sha256((version + " ".join(flags).replace(str(ROOT), "")).encode())
    for part in sorted(included_by(path, set())) + [file for file in settings if file.exists()]:
        digest.update(str(part.relative_to(ROOT)).encode() + part.read_bytes())
    passed = CACHE / digest.hexdigest()
    if passed.exists():
        return ""
    run = subprocess.run(["clang-tidy-19", "--quiet", str(path), "--", *flags], capture_output=True, text=True)
    if run.returncode != 0:
        return run.stdout or f"{path}: {run.stderr}"
    CACHE.mkdir(parents=True, exist_ok=True)
    passed.touch()
    return ""


def lint(chosen: list[Path]) -> bool:
    clean = subprocess.run(["clang-format-19", "--dry-run", "--Werror", *chosen]).returncode == 0
    clean &= subprocess.run(["mypy", "--strict", "--cache-dir", os.devnull, ROOT / "scripts"]).returncode == 0
    faults = dependency_faults()
    flags = compile_flags()
    units = [path for path in chosen if path.suffix == ".cpp"]
    faults += [f"{path}: no target builds it" for path in units if path not in flags]
    for fault in faults:
        print(fault)
    version = subprocess.run(["clang-tidy-19", "--version"], capture_output=True, text=True).stdout.splitlines()[0]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for findings in pool.map(lambda path: tidy(path, flags[path], version), [u for u in units if u in flags]):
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
