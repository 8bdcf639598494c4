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
MINGW_TARGET = "x86_64-w64-mingw32"
# As in windows/options.cmake. The libraries' headers are those for Linux, and come after MinGW's own.
WINDOWS_FLAGS = (
    *(f"-D{name}" for name in ("NOMINMAX", "WIN32_LEAN_AND_MEAN", "UNICODE", "_UNICODE", "_WIN32_WINNT=0x0A00")),
    "-idirafter", "/usr/include", "-idirafter", "/usr/include/rtmidi",
)


def is_for(system: str, path: Path) -> bool:
    return path.parent.name == system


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
    for_clang = (f"--target={MINGW_TARGET}", *windows_flags(flags))
    return flags | {path: for_clang for path in sources() if path.suffix == ".cpp" and is_for("windows", path)}


def windows_flags(flags: dict[Path, tuple[str, ...]]) -> tuple[str, ...]:
    """For any file, as it is compiled for Windows. It may include the headers of every library."""
    folders = {word for own in flags.values() for before, word in zip(own, own[1:]) if before == "-isystem"}
    # Cairo's header for Windows is not among those for Linux.
    stand_ins = ROOT / ".ci/stand_ins"
    included = (word for folder in (*sorted(folders), str(stand_ins)) for word in ("-isystem", folder))
    return ("-std=c++20", f"-I{ROOT}", f"-I{ROOT}/core/public", '-DWAVEMATCH_VERSION=""', *included, *WINDOWS_FLAGS)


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
