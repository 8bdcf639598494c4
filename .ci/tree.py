"""What the checks know of the source tree and its build, and where they remember what has passed."""

import functools
import hashlib
import json
import os
import re
import shlex
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "wavematch"
FOLDERS = ("app", "core", "examples", "tests", "ui")
INCLUDE = re.compile(r'^#include "([^"]+)"', re.MULTILINE)
PUBLIC_INCLUDE = re.compile(r"^#include <(wavematch/[^>]+)>", re.MULTILINE)


def sources() -> list[Path]:
    return sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob("*") if path.suffix in (".cpp", ".h"))


@functools.cache
def text_of(path: Path) -> str:
    return path.read_text()


@functools.cache
def includes_of(path: Path) -> list[Path]:
    """The project's own files that it names."""
    named = [folder / name for name in INCLUDE.findall(text_of(path)) for folder in (ROOT, path.parent)]
    named += [ROOT / "core/public" / name for name in PUBLIC_INCLUDE.findall(text_of(path))]
    return [header for header in named if header.is_file()]


def reached_from(paths: Iterable[Path]) -> set[Path]:
    """The files, and every file of the project that they include, however indirectly."""
    found = set(paths)
    waiting = list(found)
    while waiting:
        fresh = set(includes_of(waiting.pop())) - found
        found |= fresh
        waiting += fresh
    return found


def compile_flags() -> dict[Path, tuple[str, ...]]:
    """Only what decides how each file parses: clang cannot use g++'s precompiled headers or options."""
    flags = {}
    for entry in json.loads((ROOT / "build" / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        unit = Path(entry["file"])
        members = map(Path, INCLUDE.findall(unit.read_text())) if unit.parent.name == "Unity" else [unit]
        kept = tuple(
            word
            for before, word in zip(words, words[1:])
            if word.startswith(("-D", "-I", "-isystem", "-std", "-fPIC")) or before == "-isystem"
        )
        flags.update({member.resolve(): kept for member in members})
    return flags


class Pass:
    """The record that a check has passed with these settings and files. Any checkout may use it."""

    def __init__(self, check: str, settings: Iterable[str], files: Iterable[Path]) -> None:
        digest = hashlib.sha256(" ".join(settings).replace(str(ROOT), "").encode())
        for path in sorted(files):
            digest.update(f"{path.relative_to(ROOT)}\n{text_of(path)}".encode())
        self.path = CACHE / check / digest.hexdigest()

    def is_recorded(self) -> bool:
        return self.path.exists()

    def record(self) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.path.touch()
