"""Matches ten real notes on Linux and under Wine, and compares the results and the times."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "support"))

from wavematch_testing import ROOT, SHARED
from wine import Prefix

NOTES = 10
RUNS = 5


def timed(*command):
    """The median seconds of the whole process, and its report."""
    times = []
    for _ in range(RUNS):
        began = time.perf_counter()
        printed = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout
        times.append(time.perf_counter() - began)
    return statistics.median(times), printed


def main():
    if not SHARED.is_dir():
        sys.exit("the reference material in ../shared is absent")
    listed = sorted(SHARED / "notes" / line.split(",")[0] for line in (SHARED / "notes/index.csv").read_text().splitlines()[1:])
    notes = listed[:: len(listed) // NOTES][:NOTES]
    with tempfile.TemporaryDirectory(prefix="wavematch-") as folder:
        prefix = Prefix(Path(folder, "wine"))
        try:
            prefix.start().install()
            prefix.write_commands()
            programs = {"Linux": ROOT / "build/bin/wavematch-cli", "Wine": prefix.folder / "bin/wavematch-cli"}
            starts = {system: timed(program, "--version")[0] for system, program in programs.items()}
            print("a start alone: " + ", ".join(f"{system} {seconds:.3f} s" for system, seconds in starts.items()))
            for layers in ("cycle", "full"):
                runs = {system: timed(program, "match", *notes, "--layers", layers, "--json", "-o", f"{folder}/{system}") for system, program in programs.items()}
                (here, ours), (there, theirs) = runs.values()
                gap = max(abs(one["match_db"] - other["match_db"]) for one, other in zip(json.loads(ours), json.loads(theirs), strict=True))
                print(f"{NOTES} notes, layers {layers}: Linux {here:.2f} s, Wine {there:.2f} s, which is {there / here:.2f} times as long, or "
                      f"{(there - starts['Wine']) / (here - starts['Linux']):.2f} without the start; the matches differ by at most {gap:.2f} dB")
        finally:
            prefix.stop()


main()
