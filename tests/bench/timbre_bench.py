"""The figures of the timbre tools, and every command at ten times the usual size."""

import subprocess

import numpy as np
import soundfile
import timbre_experiments as experiments
from scipy.signal import resample_poly, stft
from wavematch_testing import BIN, SHARED, cli_json, curve, tone, write_project

FEATURES = "log-binergies,ratios mfcc,ratios,rms mfcc binergies log-binergies x-bins crossings shape rolloff ratios rms".split()
CANDIDATES = "mfcc,ratios,rms mfcc binergies log-binergies x-bins mfcc,ratios mfcc,x-bins x-bins,ratios mfcc,x-bins,ratios mfcc,log-binergies log-binergies,ratios mfcc,log-binergies,ratios".split()


def cost(*arguments):
    run = subprocess.run(["/usr/bin/time", "-f", "%e %M", BIN / "wavematch-cli", *map(str, arguments)], capture_output=True, text=True, check=True)
    seconds, kilobytes = run.stderr.split()[-2:]
    return f"{seconds} s, {int(kilobytes) // 1000} MB"


def shapes(_):
    for instrument in (*experiments.INSTRUMENTS, "*"):
        print(instrument, np.round(cli_json("shapes", *experiments.set_files(instrument))["cumulative_percent"], 1))
    files = experiments.set_files()
    print("all notes: shapes", cost("shapes", *files), "; similar", cost("similar", files[0], *files))


def neighbours(_):
    for options in (["--any-length"], [], ["--any-length", "--weighted"]):
        print(options, [round(100 * experiments.same_instrument_share("--coefficients", n, *options)) for n in (39, 10, 6)], "% with 39, 10 and 6")


def high_band_error(modifier, path):
    """The mean gap in third octaves from 5 to 16 kHz, frame by frame from the onsets, over the modifier's top 80 dB."""

    def bands(file):
        samples, rate = soundfile.read(file, always_2d=True)
        samples = resample_poly(samples.mean(axis=1), 44100, rate)
        frequencies, _, spectra = stft(samples[np.argmax(abs(samples) > 0.03 * abs(samples).max()) :], 44100, nperseg=2048)
        edges = np.searchsorted(frequencies, 5000 * 2 ** (np.arange(6) / 3))
        return np.add.reduceat(abs(spectra) ** 2, edges)[:-1], (abs(spectra) ** 2).sum(axis=0).max()

    (wanted, top), (found, _) = bands(modifier), bands(path)
    wanted, found = (np.maximum(powers[:, : min(wanted.shape[1], found.shape[1])], 1e-8 * top) for powers in (wanted, found))
    heard = np.maximum(wanted, found) > 1e-8 * top
    return abs(10 * np.log10(wanted / found))[heard].mean() if heard.any() else 0


def blend(folder):
    note, out = experiments.reference_note, folder / "out.wav"
    print("above 5 kHz, before:", np.median([high_band_error(note(b), note(a)) for a, b in experiments.BLEND_PAIRS]).round(1))
    for name in ("spectral", "yule-walker", "thesis"):
        runs = [{**experiments.blend_figures(a, b, out, "--filter", name), "high": high_band_error(note(b), out)} for a, b in experiments.BLEND_PAIRS]
        column = {key: np.array([run[key] for run in runs]) for key in runs[0]}
        print(name, "tone error before", np.median(column["tone_error_before_db"]).round(1), "after", np.median(column["tone_error_db"]).round(1), end="; ")
        print("median ratio", np.median(column["tone_error_db"] / column["tone_error_before_db"]).round(2), "bass", column["tone_error_before_db"][0].round(1), column["tone_error_db"][0].round(1), end="; ")
        print("above 5 kHz", np.median(column["high"]).round(1), "worst RMS error %", (100 * abs(column["rms_error"]).max()).round(2), "worst spike dB", column["spike_db"].max().round(2))
        for file, pitch in (("a.wav", 65), ("b.wav", 110)):
            soundfile.write(folder / file, tone(pitch, 5, levels=0.2 / np.arange(1, 40)), 44100)
        print("  a 5 s pair:", cost("blend", folder / "a.wav", folder / "b.wav", "-o", out, "--filter", name))


def grains(folder):
    mix = folder / "mix.wav"
    for pair in (("piano", "trombone"), ("guitar", "alto-sax")):
        truth = experiments.interleave(*map(experiments.set_files, pair), mix)
        for features in FEATURES:
            (scaled, silhouette), (raw, _) = (experiments.separation(mix, truth, "--features", features, *more) for more in ([], ["--unscaled"]))
            print(*pair, features, f"{100 * scaled:.0f} %, silhouette {silhouette:.2f}; unscaled {100 * raw:.0f} %")
        truth = experiments.interleave(*map(experiments.set_files, pair), mix, levelled=False)
        print(*pair, f"at the sources' levels: {100 * experiments.separation(mix, truth)[0]:.0f} %")
    notes = [resample_poly(samples, 44100, rate) for samples, rate in map(soundfile.read, experiments.set_files())]
    soundfile.write(mix, np.resize(np.concatenate(notes), 240 * 44100), 44100)
    print("four minutes into 100 clusters:", cost("grains", mix, "-o", folder / "patches", "--clusters", 100))


def grain_default(folder):
    shares = experiments.group_separations(experiments.CHOOSING_GROUP, folder, [["--features", names] for names in CANDIDATES])
    for names, own in zip(CANDIDATES, shares):
        print(f"choosing: {names}: {100 * own.mean():.1f} %; levelled and at their own levels", (100 * own.mean(axis=0)).round(1), flush=True)
    judged = {"the default": [], "mfcc": ["--features", "mfcc"], "the thesis's choice": ["--features", "mfcc,ratios,rms"]}
    for name, own in zip(judged, experiments.group_separations(experiments.JUDGING_GROUP, folder, list(judged.values()))):
        print(f"judging: {name}: {100 * own.mean():.1f} %; levelled and at their own levels", (100 * own.mean(axis=0)).round(1))


def sizes(folder):
    note, project, out = folder / "note.wav", folder / "note.wavematch", folder / "out.wav"
    for seconds in (5, 50):
        soundfile.write(note, tone(220, seconds, levels=0.2 / np.arange(1, 30)) + np.random.default_rng(1).normal(0, 1e-3, seconds * 44100), 44100)
        for command in (
            ["match", note, "--layers", "full", "-o", project], ["render", project, "-o", out], ["export", project, "--as", "sfz", "-o", folder / "a.sfz"],
            ["describe", note], ["blend", note, project, "-o", out], ["grains", note, "-o", folder / "patches"],
        ):  # fmt: skip
            print(f"{seconds} s, {command[0]}:", cost(*command))
    for minutes in (3, 30):
        soundfile.write(note, np.resize(np.concatenate([np.pad(tone(220 + 20 * i, 2), 4410) for i in range(10)]), minutes * 60 * 44100), 44100)
        print(f"{minutes} minutes of notes, info:", cost("info", note))
    for points in (100_000, 1_000_000):
        write_project(project, 220, amplitude=curve(*([i / points, 0.5] for i in range(points))))
        print(f"{points} points, render:", cost("render", project, "-o", out))


BENCHMARKS = (shapes, neighbours, blend, grains, grain_default, sizes) if SHARED.is_dir() else (sizes,)
