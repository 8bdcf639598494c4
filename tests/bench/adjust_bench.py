"""What the controls of Adjust, a morph and a greater length do to the real notes, each matched with all layers."""

import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import soundfile
from morph_measures import as_shares, dip_of, harmonic_shares
from scipy.ndimage import uniform_filter1d
from wavematch_testing import SHARED, cli, cli_json

LIMITS = {"vibrato": (0, 4), "brightness": (-12, 12), "even": (-60, 24), "inharmonicity": (0, 4), "formants": (-12, 12)}
FACTORS = (0.5, 2)
TOLERANCE = 0.15
MORPHED = (("flute-[AC][46]|flute-vibrato", ".*voice|soprano-E"), ("piano-[AC][245]", "violin-[ABCG][345]"), ("trumpet", ".*sax"))


class Matched:
    def __init__(self, folder, file):
        self.folder = folder / file.stem
        self.folder.mkdir()
        self.project = self.folder / "note.wavematch"
        self.pitch = cli_json("match", file, "--start", 0, "--layers", "full", "--channel", "both", "-o", self.project)["pitch_hz"]

    def character(self, *options):
        return cli_json("adjust", self.project, *options, "-o", self.folder / "0.wavematch")["after"]

    def sound(self, *options, times=1):
        """Without the background, which no control changes."""
        project = self.project
        for turn in range(times if options else 0):
            cli("adjust", project, *options, "-o", project := self.folder / f"{turn}.wavematch")
        cli("render", project, "--no-background", "--bits", "float", "-o", self.folder / "out.wav")
        return soundfile.read(self.folder / "out.wav", always_2d=True)


def over_notes(folder, measure):
    files = [path for name in ("notes", "hard") for path in sorted((SHARED / name).iterdir()) if path.suffix in (".wav", ".flac")]
    with ThreadPoolExecutor(2) as pool:
        return dict(zip((file.stem for file in files), pool.map(lambda file: measure(Matched(folder, file)), files)))


def adjust_limits(folder):
    """Each control at each limit, three times over."""
    settings = [(f"--{name}={value}",) for name, values in LIMITS.items() for value in values]

    def changes(note):
        levels = np.array([(sound.std(), abs(sound).max()) for sound, _ in (note.sound(*options, times=3) for options in [(), *settings])])
        return 20 * np.log10(levels[1:] / levels[0])

    table = over_notes(folder, changes)
    names, values = list(table), np.array(list(table.values()))
    for (option,), (rms, peak) in zip(settings, values.transpose(1, 2, 0)):
        worst = abs(rms).argmax()
        print(f"{option:20} RMS {rms[worst]:+.2f} dB in {names[worst]}; peak from {peak.min():+.1f} in {names[peak.argmin()]} to {peak.max():+.1f} in {names[peak.argmax()]}")


def level_of(sound, rate, seconds):
    return np.sqrt(np.maximum(uniform_filter1d((sound**2).mean(axis=1), round(seconds * rate)), 0))


def rise_of(sound, rate, pitch):
    """From 10% to 90% of the highest RMS over one period."""
    level = level_of(sound, rate, 1 / pitch)
    return (np.argmax(level >= 0.9 * level.max()) - np.argmax(level >= 0.1 * level.max())) / rate


def fall_of(sound, rate):
    """From 10 to 28 dB under the peak, or NaN where the note stops sooner."""
    level = level_of(sound, rate, 0.04)[: -round(0.04 * rate)]
    first, last = (np.flatnonzero(level >= level.max() * 10 ** (-db / 20))[-1] for db in (10, 28))
    return (last - first) / rate if last + 1 < len(level) else np.nan


def adjust_times(folder):
    """The attack and the decay, halved and doubled."""

    def measure(note):
        plain, own = note.sound(), note.character("--attack", 1)
        rise, fall = rise_of(*plain, note.pitch), fall_of(*plain)
        row = {"quick": own["attack_seconds"] < 0.025, "struck": not own["held"], "periods": rise * note.pitch}
        for factor in FACTORS:
            row["shown", factor] = note.character("--attack", factor)["attack_seconds"] / own["attack_seconds"]
            row["rise", factor] = rise_of(*note.sound("--attack", factor), note.pitch) / rise if rise else np.nan
            row["fall", factor] = fall_of(*note.sound("--decay", factor)) / fall
        return row | {"falls": np.isfinite(fall), "second": note.character("--attack-time", 1)["attack_seconds"]}

    rows = list(over_notes(folder, measure).values())
    table = {key: np.array([row[key] for row in rows]) for key in rows[0]}
    for name, key, chosen in (
        ("attacks of 25 ms or more, as Adjust shows them", "shown", ~table["quick"]),
        ("quicker attacks, as Adjust shows them", "shown", table["quick"]),
        # A held note may be loudest seconds after its attack.
        ("struck notes that rise over three periods or more, in the sound", "rise", table["struck"] & (table["periods"] >= 3)),
        ("struck notes that rise sooner, in the sound", "rise", table["struck"] & (table["periods"] < 3)),
        ("decays, in the sound", "fall", table["falls"]),
    ):
        halved, doubled = (np.sum(abs(table[key, factor][chosen] / factor - 1) <= TOLERANCE) for factor in FACTORS)
        print(f"{name}: of {chosen.sum()}, {halved} are halved and {doubled} doubled within {TOLERANCE:.0%}")
    print(f"an attack of 1 s, as Adjust shows it: {np.sum(abs(table['second'] - 1) <= TOLERANCE)} of {len(rows)}")


def sustain(folder):
    """Each held note from 5 to 15 s, at a length of 20 s and as a key of an instrument."""
    sys.path.append(str(SHARED / "tools"))
    from edges import repetition
    from measures import band_powers

    def spectrum_of(sound, rate):
        return sum(band_powers(channel, rate)[2:-2].mean(axis=0) for channel in sound.T)

    def gap_between(spectrum, wanted, any_gain):
        gains = spectrum / wanted
        if any_gain:
            gains /= np.average(gains, weights=wanted)
        return abs(10 * np.log10(gains[wanted > wanted.max() / 1e6])).mean()

    def measure(note):
        instrument, out = note.folder / "a.wavematch-instrument", note.folder / "long.wav"
        own, rate = note.sound()
        if len(own) >= 10 * rate or not cli_json("instrument", note.project, "-o", instrument)["notes"][0]["held"]:
            return None
        # The steady part is found here, and not asked of the program.
        level = level_of(own, rate, 0.2)
        first, last = np.flatnonzero(level > np.median(level[level > level.max() / 10]) / np.sqrt(2))[[0, -1]]
        margin = min(rate // 5, (last - first) // 4)
        parts = {"steady part": own[first + margin : last - margin]}
        if loop := json.loads(note.project.read_text()).get("loop"):
            parts["loop"] = own[round(loop[0] * rate) : round(loop[1] * rate)]
        row = {}
        for way, source in (("longer note", (note.project, "--no-background")), ("key", (instrument, "--pitch", note.pitch))):
            cli("render", *source, "--seconds", 20, "--rate", rate, "--bits", "float", "-o", out)
            middle = soundfile.read(out, always_2d=True)[0][5 * rate : 15 * rate]
            row[f"{way}, repetition"] = repetition(middle.mean(axis=1), rate, band_powers)
            for name, part in parts.items():
                row[f"{way}, dB from the {name}"] = gap_between(spectrum_of(middle, rate), spectrum_of(part, rate), any_gain=way == "key")
        return bool(loop), row

    notes = {name: result for name, result in over_notes(folder, measure).items() if result}
    for group, kinds in (("All", (False, True)), ("Without a stored loop", (False,)), ("With a stored loop", (True,))):
        rows = {name: row for name, (looped, row) in notes.items() if looped in kinds}
        print(f"{group}: {len(rows)} notes")
        for key in sorted(set.intersection(*map(set, rows.values()))):
            values = np.array([row[key] for row in rows.values()])
            print(f"  {key}: median {np.median(values):.2f}, 90th percentile {np.percentile(values, 90):.2f}, most {values.max():.2f} in {list(rows)[values.argmax()]}")


def morph(folder):
    """Every note of two families toward every note of the other, and back, for three pairs of families."""
    files = [path for name in ("notes", "hard") for path in sorted((SHARED / name).iterdir()) if path.suffix in (".wav", ".flac")]
    for families in MORPHED:
        first, second = ([Matched(folder, file) for file in files if re.match(family, file.stem)] for family in families)
        rows = []
        for note, other in [pair for a in first for b in second for pair in ((a, b), (b, a))]:
            own, its = note.sound(), other.sound()
            half, whole = (note.sound("--toward", other.project, "--amount", amount) for amount in (0.5, 1))
            ramp = note.sound("--toward", other.project, "--amount-at", "0=0", "--amount-at", f"{len(own[0]) / own[1]}=1")
            start, end = harmonic_shares(*own, note.pitch), harmonic_shares(*its, other.pitch)
            heard = np.arange(1, 11) * max(note.pitch, other.pitch) < 0.45 * min(own[1], its[1])
            gaps = [abs(harmonic_shares(*sound, note.pitch) - wanted)[heard].mean() for sound, wanted in ((whole, end), (half, as_shares((start + end) / 2)))]
            moments = [[harmonic_shares(part, own[1], note.pitch) for part in np.array_split(sound[0], 10)[1:7]] for sound in (own, half, whole)]
            gaps.append(np.mean([abs(middle - as_shares((a + b) / 2))[heard] for a, middle, b in zip(*moments)]))
            rows.append([*gaps, max(dip_of(sound[0], own[0], *whole, note.pitch) for sound in (half, ramp))])
        for name, limit, values in zip(("harmonics at 1", "harmonics at 0.5", "the same, moment by moment", "dip"), (2, 2, 2, 1), np.array(rows).T):
            print(f"{' and '.join(families)}, {name}: median {np.median(values):.1f} dB, most {values.max():.1f}, within {limit} dB in {np.sum(values <= limit)} of {len(values)}")


BENCHMARKS = (adjust_limits, adjust_times, sustain, morph) if SHARED.is_dir() else ()
