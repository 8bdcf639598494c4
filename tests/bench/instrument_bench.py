"""What an instrument of real notes costs on the disk, and to open."""

import gzip
import json
import statistics
import time
from pathlib import Path

import numpy as np
import soundfile
from desktop import Desktop, wait_for
from wavematch_testing import SHARED, cli, cli_json, read_instrument, time_and_memory, write_project, write_song

MEASURES = ("tone_error_db", "fine_error_db", "match_db")


def recordings_in(collection):
    return sorted(path for path in (SHARED / collection).rglob("*") if path.suffix in (".flac", ".wav"))


def stored_note(recording, folder):
    """The project of a recording with all layers, and the instrument of only that."""
    exact, built = folder / "exact.wavematch", folder / "one.wavematch-instrument"
    cli("match", recording, "--layers", "full", "--channel", "both", "-o", exact)
    cli("instrument", exact, "-o", built)
    return exact, built


def stored_notes(folder):
    """The size of each note in an instrument, and how far its rounding moves the measures."""
    if not SHARED.is_dir():
        print("stored_notes: skipped, since ../shared is absent")
        return
    for collection in ("hard", "sets", "dynamics"):
        rows = []
        for recording in recordings_in(collection):
            exact, built = stored_note(recording, folder)
            (rounded := folder / "rounded.wavematch").write_text(json.dumps(read_instrument(built)["notes"][0]["project"]))
            measures = []
            for project in (exact, rounded):
                cli("render", project, "--bits", "float", "-o", folder / "out.wav")
                measures.append(cli_json("compare", recording, folder / "out.wav"))
            changes = [abs(measures[1][name] - measures[0][name]) for name in MEASURES]
            rows.append([soundfile.info(recording).channels, exact.stat().st_size / 1000, built.stat().st_size / 1000, *changes])
        for channels in sorted({row[0] for row in rows}):
            columns = np.array([row[1:] for row in rows if row[0] == channels]).T
            names = ("kB as a project", "kB in an instrument", *MEASURES)
            figures = ", ".join(f"{name} {np.median(column):.3g} and {max(column):.3g}" for name, column in zip(names, columns))
            print(f"{collection}, {len(columns[0])} notes of {channels} channels, median and worst: {figures}")


def write_large_instrument(folder):
    """300 stereo notes on 50 keys. Each has a noise of its own, so that no two share its tables."""
    stereo = [path for path in recordings_in("hard") if soundfile.info(path).channels == 2]
    projects = [read_instrument(stored_note(path, folder)[1])["notes"][0]["project"] for path in stereo]
    notes = []
    for i in range(300):
        project = projects[i % len(projects)]
        project = {**project, "noise": {**project["noise"], "seed": i + 1}}
        notes.append({"key": 36 + i // 6, "velocities": [[1, 42], [43, 85], [86, 127]][i % 3], "project": project})
    text = json.dumps({"format": "wavematch-instrument", "version": 2, "notes": notes}, separators=(",", ":"))
    (path := folder / "large.wavematch-instrument").write_bytes(gzip.compress(text.encode(), 6))
    return path


def open_instrument(folder):
    """Whole processes. A song on every key makes each note ready, as the plug-in does."""
    if not SHARED.is_dir():
        print("open_instrument: skipped, since ../shared is absent")
        return
    path, out = write_large_instrument(folder), folder / "out.wav"
    print(f"300 stereo notes: {path.stat().st_size / 1e6:.0f} MB")

    def song_on(keys):
        events = [(i / 100 + held, 0x90, key, velocity) for i, key in enumerate(keys) for held, velocity in ((0, 100), (0.005, 0))]
        return write_song(folder / f"{len(keys)}.mid", events)

    commands = {
        "open and render a key": ["render", path, "--pitch", "C4", "--seconds", "0.1", "-o", out],
        "open and play a key": ["play", path, song_on([60]), "-o", out],
        "open and play every key": ["play", path, song_on(range(36, 86)), "--release", "0.005", "-o", out],
    }
    for name, command in commands.items():
        seconds, peaks = zip(*(time_and_memory(*command) for _ in range(5)))
        print(f"{name}: median {statistics.median(seconds):.2f} s, peak memory {max(peaks):.0f} MB")
    with Desktop(folder) as desktop:
        desktop.start_sound_server()
        began = time.perf_counter()
        editor = desktop.start_editor(path)

        def peak():
            return int(Path(f"/proc/{editor.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1000

        wait_for(lambda: desktop.run("xdotool", "search", "--onlyvisible", "--name", "^large").returncode == 0, "the instrument")
        print(f"editor, until it shows the instrument: {time.perf_counter() - began:.2f} s, peak memory {peak():.0f} MB")
        time.sleep(10)
        print(f"editor, once its keys are ready: peak memory {peak():.0f} MB")


def many_events(folder):
    """Whole processes, on songs of 1,000 events a second. One holds a key under a moving controller, and one is all notes."""
    project = write_project(folder / "a.wavematch", 220)
    kinds = {
        "controllers": lambda i: (0xB0, 11, 64 + i % 64) if i else (0x90, 57, 100),
        "notes": lambda i: (0x90, 48 + i // 2 % 24, 0 if i % 2 else 60),
    }
    for kind, message in kinds.items():
        songs = [write_song(folder / f"{count}.mid", [(i / 1000, *message(i)) for i in range(count)]) for count in (40_000, 400_000)]
        runs = [[time_and_memory("play", project, song, "--release", "0.005", "--bits", "float", "-o", folder / "out.wav")[0] for song in songs] for _ in range(5)]
        few, many = np.median(runs, axis=0)
        print(f"{kind}, 40,000 events: {few:.2f} s; 400,000: {many:.2f} s, {many / few:.1f} times")


BENCHMARKS = (stored_notes, open_instrument, many_events)
