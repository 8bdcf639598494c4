"""Slurs, breath and the live morph on instruments of real notes."""

import itertools

import numpy as np
import soundfile
from wavematch_testing import SHARED, cli, write_song

RATE = 44100
# Each with the key on which its scale begins.
HELD = {"dynamics/cello-held": 48, "sets/trombone": 50, "sets/alto-sax": 55}
SCALE = (0, 2, 4, 5, 7, 9, 11, 12, 11, 9, 7, 5, 4, 2, 0)
BREATH, MORPH = 2, 16


def instruments_in(folder, names):
    if not SHARED.is_dir():
        print("skipped, since ../shared is absent")
        return {}
    built = {name: folder / f"{name.split('/')[1]}.wavematch-instrument" for name in names}
    for name, path in built.items():
        cli("instrument", SHARED / name, "-o", path)
    return built


def played(instrument, events, *options):
    song = write_song(instrument.with_suffix(".mid"), sorted(events, key=lambda event: event[0]))
    cli("play", instrument, song, "-o", song.with_suffix(".wav"), "--rate", RATE, "--bits", "float", *options)
    return soundfile.read(song.with_suffix(".wav"), always_2d=True)[0]


def line(keys, seconds, velocity, overlap=0.015):
    presses = [(i * seconds, 0x90, key, velocity) for i, key in enumerate(keys)]
    return presses + [((i + 1) * seconds + overlap, 0x80, key, 0) for i, key in enumerate(keys)]


def part(sound, start, end):
    return sound[round(start * RATE) : round(end * RATE)]


def decibels(power):
    return 10 * np.log10(power + 1e-20)


def power_over(sound, seconds):
    window = np.hanning(round(2 * seconds * RATE))
    return np.convolve((sound**2).mean(axis=1), window / window.sum(), "same")


def slurs(folder):
    """How far a change of key dips under the softer of its two notes, how far its treble peaks above theirs, and a run."""
    for name, instrument in instruments_in(folder, HELD).items():
        dips, clicks, runs = [], [], []
        for velocity in (30, 100):
            keys = [HELD[name] + step for step in SCALE]
            scale = played(instrument, line(keys, 0.4, velocity), "--legato")
            power, treble = power_over(scale, 0.02), power_over(np.diff(scale, 4, axis=0), 0.002)
            for change in 0.4 * np.arange(1, len(keys)):
                notes = ((change - 0.24, change - 0.02), (change + 0.08, change + 0.38))
                around = (change - 0.01, change + 0.08)
                dips.append(decibels(min(part(power, *note).mean() for note in notes) / part(power, *around).min()))
                clicks.append(decibels(part(treble, *around).max() / max(part(treble, *note).max() for note in notes)))
            run = part(played(instrument, line(keys, 0.08, velocity), "--legato"), 0, 0.08 * len(keys))
            held = [np.mean(part(played(instrument, line([key], 3, velocity)), 1, 3) ** 2) for key in keys[:8]]
            runs.append(decibels(np.mean(run**2) / np.mean(held)))
        print(f"{name}: deepest dip {max(dips):.1f} dB, highest treble {max(clicks):+.1f} dB, runs {min(runs):+.1f} to {max(runs):+.1f} dB")


def largest_step(instrument, key, controller, *options):
    """Of a harmonic's share of the power, between notes that differ by one value of the controller."""
    values = range(1 if controller == BREATH else 0, 128)
    events = [(0.8 * i, 0xB0, controller, value) for i, value in enumerate(values)] + line([key] * len(values), 0.8, 90, -0.05)
    sound = played(instrument, events, "--variety", 0, "--release", 0.005, *options)
    shares = []
    for start in 0.45 + 0.8 * np.arange(len(values)):
        note = part(sound, start, start + 0.3)
        powers = (np.abs(np.fft.rfft(note * np.hanning(len(note))[:, None], axis=0)) ** 2).sum(axis=1)
        harmonics = np.fft.rfftfreq(len(note), 1 / RATE) / (440 * 2 ** ((key - 69) / 12))
        shares.append([decibels(powers[np.abs(harmonics - k) < 0.4].sum() / powers.sum()) for k in range(1, 11)])
    return np.abs(np.diff(shares, axis=0)).max()


def sweeps(folder):
    instruments = instruments_in(folder, HELD)
    for name in list(instruments)[:1]:
        print(f"breath, {name}: {max(largest_step(instruments[name], key, BREATH) for key in range(48, 61, 2)):.2f} dB")
    for first, second in itertools.combinations(instruments, 2):
        steps = [largest_step(instruments[first], key, MORPH, "--toward", instruments[second]) for key in (50, 55, 60)]
        print(f"morph, {first} to {second}: {max(steps):.2f} dB")


BENCHMARKS = (slurs, sweeps)
