"""Checks the code without running it.

  lint.py format            lay the code out
  lint.py layout [FILE...]  the layout, the types of these scripts, and which way includes point
  lint.py parse [FILE...]   each file by itself, for missing includes
  lint.py mingw [FILE...]   core and the commands, as they are compiled for Windows
  lint.py tidy [FILE...]    clang-tidy's findings

The last three need build/ to be configured. What has passed them is not checked again until it, a project
header that it includes, its flags or the checks change. Those records are in ~/.cache/wavematch.
"""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import alone
import includes
import mingw
import tidy
from tree import CACHE, ROOT, compile_flags, sources, text_of

FORMATTER = "clang-format-19"


def layout_faults(chosen: list[Path]) -> Iterator[str]:
    names = {str(path.relative_to(ROOT)) for path in sources()}
    yield from (fault for name in sorted(names) for fault in includes.faults_of(name, text_of(ROOT / name), names))
    yield from includes.crowded_folders(names)
    for command in (
        [FORMATTER, "--dry-run", "--Werror", *map(str, chosen)],
        ["mypy", "--strict", "--cache-dir", str(CACHE / "mypy"), *map(str, (ROOT / ".ci").glob("*.py"))],
        ["mypy", "--strict", "--cache-dir", str(CACHE / "mypy"), *map(str, (ROOT / "windows").glob("*.py"))],
    ):
        run = subprocess.run(command, capture_output=True, text=True)
        if run.returncode != 0:
            yield run.stdout + run.stderr


def parse_faults(chosen: list[Path]) -> Iterator[str]:
    flags = compile_flags()
    yield from (f"{path}: no target builds it" for path in chosen if path.suffix == ".cpp" and path not in flags)
    yield from alone.faults_of(chosen, flags)


def mingw_faults(chosen: list[Path]) -> Iterator[str]:
    return mingw.faults_of(chosen, compile_flags())


def tidy_faults(chosen: list[Path]) -> Iterator[str]:
    return tidy.faults_of(chosen, compile_flags())


def main() -> int:
    check, chosen = sys.argv[1], [Path(name).resolve() for name in sys.argv[2:]] or sources()
    if check == "format":
        return subprocess.run([FORMATTER, "-i", *chosen]).returncode
    clean = True
    for fault in {"layout": layout_faults, "parse": parse_faults, "mingw": mingw_faults, "tidy": tidy_faults}[check](chosen):
        print(fault.rstrip(), flush=True)
        clean = False
    print(f"lint, {check}: {len(chosen)} files, {'clean' if clean else 'with findings'}")
    return 0 if clean else 1


if __name__ == "__main__":
    sys.exit(main())
