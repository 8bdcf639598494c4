"""Runs the benchmarks: run.py BUILD_FOLDER [NAME...]. A name is one below, or picks from the C++ ones."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BUILD = Path(sys.argv[1])
os.environ["WAVEMATCH_BIN"] = str(BUILD / "bin")
sys.path.append(str(Path(__file__).resolve().parents[1] / "support"))

import numpy as np
import soundfile
from desktop import HEIGHT, WIDTH, Desktop, wait_for


def write_note(path, seconds):
    t = np.arange(round(seconds * 44100)) / 44100
    cycles = 220 * t + 0.5 * np.sin(2 * np.pi * 5 * t)
    wave = sum(0.3 / k * np.cos(2 * np.pi * k * cycles + k * k) for k in range(1, 20))
    soundfile.write(path, wave * (1 - 0.8 * t / seconds) + np.random.default_rng(1).normal(0, 1e-3, len(t)), 44100)
    return path


def start(folder):
    """From the start of the process until the recording is on the screen; and the peak memory."""
    note = write_note(folder / "note.wav", 5)
    times, peaks = [], []
    with Desktop(folder) as desktop:
        desktop.start_sound_server()
        for _ in range(7):
            began = time.perf_counter()
            editor = desktop.start_editor(note)
            wait_for(lambda: desktop.colour_at(300, 330)[0] not in (0, 239, 255), "the wave")
            times.append(time.perf_counter() - began)
            desktop.fill_screen("note.wav")
            desktop.xdotool("key", "space")
            desktop.double_click(600, 300)
            desktop.drag(desktop.selected_handle(600), (700, 200), steps=30)
            peaks.append(int(Path(f"/proc/{editor.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1000)
            desktop.xdotool("key", "ctrl+z", "ctrl+z", "ctrl+q")
            editor.wait()
    print(f"start to first picture: median {statistics.median(times):.2f} s, slowest {max(times):.2f} s")
    print(f"peak memory, playing and dragging a 5 s note at {WIDTH}x{HEIGHT}: {max(peaks):.0f} MB")


def main():
    own = {benchmark.__name__: benchmark for benchmark in (start,)}
    names = sys.argv[2:]
    if others := [name for name in names if name not in own] or ([] if names else ["."]):
        subprocess.run([BUILD / "tests/benchmarks", "--benchmark_filter=" + "|".join(others)], check=True)
    for name, benchmark in own.items():
        if name in names or not names:
            with tempfile.TemporaryDirectory(prefix="wavematch-") as folder:
                benchmark(Path(folder))


main()
