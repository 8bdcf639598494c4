"""Runs the folders of tests that have not yet passed with these very programs and files.

  retest.py BUILD LABELS CTEST...

LABELS is a pattern for the folders to consider, and the rest is the command that runs them. The records are in
~/.cache/wavematch.
"""

import functools
import hashlib
import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from tree import CACHE, ROOT

COMMAND_LINE = "bin/wavematch-cli"
PLUGINS = ["lv2/*/*.so", "clap/*.clap", "vst3/**/*.so"]
# What each folder's tests run, beside their own program. Any other folder is always tested.
PROGRAMS: dict[str, list[str]] = {
    "allocation": PLUGINS,
    "audio": [],
    "cli": [COMMAND_LINE],
    "core": [],
    "plugin": PLUGINS,
    "threads": [],
    "ui": [COMMAND_LINE],
    "window": PLUGINS,
}


@functools.cache
def digest_of(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else ""


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout


@functools.cache
def surroundings() -> str:
    """All that a test can read: the files that are not compiled, the reference sounds, and the system's packages."""
    names = output_of("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")
    files = [ROOT / name for name in sorted(names) if not name.endswith((".cpp", ".h"))]
    files += [*sorted((ROOT.parent / "shared").rglob("*")), Path("/var/lib/dpkg/status")]
    return " ".join(f"{path} {digest_of(path)}" for path in files)


def record_of(build: Path, label: str) -> Path:
    programs = [path for pattern in [f"tests/{label}_tests", *PROGRAMS[label]] for path in sorted(build.glob(pattern))]
    return CACHE / "tests" / hashlib.sha256(" ".join([label, surroundings(), *map(digest_of, programs)]).encode()).hexdigest()


def labels_in(build: Path, pattern: str) -> Iterable[str]:
    listed = re.findall(r"^  (\w+)$", output_of("ctest", "--test-dir", str(build), "--print-labels"), re.MULTILINE)
    return (label for label in listed if re.fullmatch(pattern, label))


def main() -> int:
    build = Path(sys.argv[1])
    records = {label: record_of(build, label) if label in PROGRAMS else None for label in labels_in(build, sys.argv[2])}
    if not records:
        sys.exit(f"{build}: no tests match {sys.argv[2]}")
    due = {label: record for label, record in records.items() if not (record and record.exists())}
    for label in records.keys() - due.keys():
        print(f"{build.name}: the {label} tests have already passed with these programs and files", flush=True)
    if due and (status := subprocess.run([*sys.argv[3:], "--label-regex", f"^({'|'.join(due)})$"]).returncode):
        return status
    for record in filter(None, due.values()):
        record.parent.mkdir(parents=True, exist_ok=True)
        record.touch()
    return 0


if __name__ == "__main__":
    sys.exit(main())
