"""Runs the benchmarks: run.py BUILD_FOLDER [NAME...]. A name is one below, or picks from the C++ ones."""

import itertools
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

import adjust_bench
import instrument_bench
import numpy as np
import playing_bench
import soundfile

import timbre_bench
from desktop import HEIGHT, WIDTH, Desktop, wait_for
from wavematch_testing import BIN, SHARED, time_and_memory, write_song


def write_note(path, seconds, pitch=220, level=1, seed=1):
    t = np.arange(round(seconds * 44100)) / 44100
    cycles = pitch * t + pitch / 440 * np.sin(2 * np.pi * 5 * t)
    wave = sum(0.3 * level / k * np.cos(2 * np.pi * k * cycles + k * k) for k in range(1, 20) if k * pitch < 20000)
    soundfile.write(path, wave * (1 - 0.8 * t / seconds) + np.random.default_rng(seed).normal(0, 1e-3, len(t)), 44100)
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


def timed(*command):
    """A whole process's seconds, and seconds of processor time."""
    began = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.perf_counter() - began, usage.ru_utime + usage.ru_stime


def timed_match(note, folder, *options):
    for old in folder.glob("out.*"):
        old.unlink()
    return timed(BIN / "wavematch-cli", "match", note, "-o", folder / "out.wavematch", "--wav", folder / "out.wav", *options)


def against_praat(folder):
    """Each note in turn by each program, so that both meet the same machine."""
    if not SHARED.is_dir():
        print("against_praat: skipped, since ../shared is absent")
        return
    variants = {"aim sound": [], "aim waveform": ["--aim", "waveform"], "cycle points": ["--cycle-points", "auto"], "layers full": ["--layers", "full"]}
    runs = {name: [] for name in ("Praat", *variants)}
    for note in sorted(path for path in (SHARED / "notes").iterdir() if path.suffix in (".wav", ".flac")):
        runs["Praat"].append(timed("praat", "--run", SHARED / "tools/resynthesise.praat", note, folder / "praat.wav"))
        for name, options in variants.items():
            runs[name].append(timed_match(note, folder, *options))
    praat = np.median(runs["Praat"], axis=0)
    for name, results in runs.items():
        wall, processor = np.median(results, axis=0)
        print(f"{name}: median {1000 * wall:.0f} ms, {praat[0] / wall:.1f} times Praat's speed", end="; ")
        print(f"processor time {1000 * processor:.0f} ms, {praat[1] / processor:.1f} times")


def stereo(folder):
    """Each stereo note in turn in mono and in stereo."""
    if not SHARED.is_dir():
        print("stereo: skipped, since ../shared is absent")
        return
    notes = [path for path in sorted((SHARED / "hard").glob("*.flac")) if soundfile.info(path).channels == 2]
    for layers in ("cycle", "full"):
        times = [[[timed_match(note, folder, "--layers", layers, "--channel", channel) for channel in ("mix", "both")] for _ in range(3)] for note in notes]
        mono, both = np.median(times, axis=1).transpose(1, 0, 2)
        wall, processor = np.median(both / mono, axis=0)
        print(f"layers {layers}: stereo takes {wall:.2f} times as long, at most {max((both / mono)[:, 0]):.2f}; processor time {processor:.2f} times")


def scaling(folder):
    notes = [write_note(folder / f"{seconds}.wav", seconds) for seconds in (5, 50)]
    short, long = (np.median([timed_match(note, folder) for _ in range(7)], axis=0) for note in notes)
    print(f"match, 5 s: {1000 * short[0]:.0f} ms; 50 s: {1000 * long[0]:.0f} ms, {long[0] / short[0]:.1f} times")
    short, long = (time_and_memory("match", note, "-o", folder / "out.wavematch")[1] for note in notes)
    print(f"peak memory, 5 s: {short:.0f} MB; 50 s: {long:.0f} MB, {long / short:.1f} times")


def long_stereo(folder):
    """Three minutes with all layers. The channels differ in level and in their hiss."""
    channels = [soundfile.read(write_note(folder / "side.wav", 180, level=level, seed=seed))[0] for level, seed in ((1, 1), (0.6, 2))]
    soundfile.write(folder / "note.wav", np.stack(channels, axis=1), 44100)
    command = ["match", folder / "note.wav", "--channel", "both", "--layers", "full", "-o", folder / "out.wavematch", "--wav", folder / "out.wav"]
    print("long stereo note: {:.1f} s, peak memory {:.0f} MB".format(*time_and_memory(*command)))


def library(folder):
    """300 notes of 4 s: 50 keys in three layers of two takes."""
    (notes := folder / "notes").mkdir()
    for key, (layer, level), take in itertools.product(range(36, 86), (("p", 0.2), ("mf", 0.5), ("ff", 1)), (1, 2)):
        write_note(notes / f"key{key}_{layer}_rr{take}.wav", 4, 440 * 2 ** ((key - 69) / 12), level, seed=1000 * key + 10 * len(layer) + take)
    built, song = folder / "a.wavematch-instrument", write_song(folder / "a.mid", [(0, 0x90, 60, 100), (0.01, 0x80, 60, 0)])
    commands = {
        "match": ["match", notes, "--layers", "full", "-o", folder / "projects"],
        "build": ["instrument", notes, "-o", built],
        "open and play a key": ["play", built, song, "-o", folder / "out.wav"],
    }
    for name, command in commands.items():
        seconds, peak = time_and_memory(*command)
        print(f"library, {name}: {seconds:.1f} s, peak memory {peak:.0f} MB")
    print(f"library, file: {built.stat().st_size / 1e6:.0f} MB")


def main():
    own = {benchmark.__name__: benchmark for benchmark in (start, against_praat, stereo, scaling, long_stereo, library, *adjust_bench.BENCHMARKS, *instrument_bench.BENCHMARKS, *playing_bench.BENCHMARKS, *timbre_bench.BENCHMARKS)}
    names = sys.argv[2:]
    if others := [name for name in names if name not in own] or ([] if names else ["."]):
        subprocess.run([BUILD / "tests/benchmarks", "--benchmark_filter=" + "|".join(others)], check=True)
    for name, benchmark in own.items():
        if name in names or not names:
            with tempfile.TemporaryDirectory(prefix="wavematch-") as folder:
                benchmark(Path(folder))


main()
