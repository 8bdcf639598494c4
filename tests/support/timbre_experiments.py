"""The measurements on the reference recordings, which tests hold to their aims and benchmarks print."""

import itertools

import numpy as np
import soundfile
from scipy.signal import resample_poly
from wavematch_testing import SHARED, cli_json

INSTRUMENTS = ("alto-sax", "guitar", "piano", "trombone")
BLEND_PAIRS = [
    ("bass-guitar-C2", "piano-A2"),
    ("violin-A4", "piano-A4"), ("trumpet-A4", "flute-A4"), ("oboe-A4", "alto-sax-A4"),
    ("cello-A3", "guitar-A3"), ("organ-C4", "harp-C4"), ("bassoon-C2", "bass-guitar-C2"),
    ("alto-sax-A3", "piano-C4"), ("violin-G3", "male-voice-C3"), ("trombone-F3", "guitar-E2"),
    ("accordion-C5", "vibraphone-A4"), ("guitar-E4", "cello-Fs4"),
]  # fmt: skip

# The grains' default is the candidate that does best on pairs of the first group. The second takes no part in
# that, and judges it. Neither shares a recording with the other or with the sets, on which the weights were tuned.
CHOOSING_GROUP = {
    "violin": "notes/violin-*", "flute": "*/flute-[ACv]*", "bassoon": "notes/bassoon-*", "harp": "*/harp-[CG]*",
    "bass guitar": "notes/bass-guitar-*", "male voice": "notes/male-voice-*", "organ": "*/*organ-[AC]*",
    "upright piano": "hard/upright-piano-*", "contrabass": "hard/contrabass-*",
}  # fmt: skip
JUDGING_GROUP = {
    "cello": "notes/cello-[ACF]*", "tuba": "*/tuba-[AF]*", "vibraphone": "notes/vibraphone-*", "trumpet": "notes/trumpet-*",
    "grand piano": "hard/piano-decca-*", "saxophone": "notes/[bst]*-sax-*", "oboe": "notes/oboe-*",
    "female voice": "hard/female-voice-*", "synthesiser": "hard/synth-*",
}  # fmt: skip


def reference_note(name):
    return next((SHARED / "notes").glob(name + ".*"))


def set_files(instrument="*"):
    return sorted((SHARED / "sets").glob(instrument + "/*.flac"))


def same_instrument_share(*options):
    """How often a note's nearest neighbour among all the others is of its own instrument."""
    folders = [SHARED / "sets" / name for name in INSTRUMENTS]
    nearest = [cli_json("similar", note, *folders, "--top", 1, *options)["matches"] for note in set_files()]
    return np.mean([bool(found) and f"/{note.parent.name}/" in found[0]["file"] for note, found in zip(set_files(), nearest)])


def interleave(first, second, path, count=3000, seed=1, levelled=True):
    """Labelled 20 ms pieces of two lists of files in a random order, without what lies 40 dB down. Levelled notes have one peak."""
    random, pieces = np.random.default_rng(seed), []
    for files in (first, second):
        own = []
        for file in files:
            samples, rate = soundfile.read(file, always_2d=True)
            samples = samples.mean(axis=1)
            samples = resample_poly(samples, 44100, rate) * (0.5 / abs(samples).max() if levelled else 1)
            grains = samples[: len(samples) // 882 * 882].reshape(-1, 882)
            own += list(grains[grains.std(axis=1) > 0.01 * grains.std(axis=1).max()])
        pieces.append(random.permutation(own)[:count])
    count = min(map(len, pieces))
    order = random.permutation(2 * count)
    soundfile.write(path, np.concatenate([own[:count] for own in pieces])[order].ravel(), 44100, "FLOAT")
    return order // count


def separation(path, truth, *options):
    report = cli_json("grains", path, "-o", path.parent / "patches", "--clusters", 2, *options)
    labels = np.array(report["labels"])
    return max(np.mean(labels == truth), np.mean(labels == 1 - truth)), report["silhouette"]


def group_separations(group, folder, candidates):
    """For each candidate's options, the share of grains sorted rightly in each pair: levelled, then at the files' own levels."""
    shares = [[] for _ in candidates]
    for pair, levelled in itertools.product(itertools.combinations(group.values(), 2), (True, False)):
        truth = interleave(*(sorted(SHARED.glob(pattern)) for pattern in pair), folder / "mix.wav", count=300, levelled=levelled)
        for own, options in zip(shares, candidates):
            own.append(separation(folder / "mix.wav", truth, *options)[0])
    return np.reshape(shares, (len(candidates), -1, 2))


def short_levels(samples, rate):
    size = rate // 40
    return np.sqrt(np.convolve(samples**2, np.hanning(size) / np.hanning(size).sum())[:: size // 8].clip(0))


def blend_figures(source, modifier, output, *options):
    report = cli_json("blend", reference_note(source), reference_note(modifier), "-o", output, "--bits", "float", *options)
    (result, rate), (wanted, own_rate) = (soundfile.read(path, always_2d=True) for path in (output, reference_note(modifier)))
    result, wanted = (np.sqrt((sound**2).mean(axis=1)) for sound in (result, wanted))  # Levels over all channels.
    spike = short_levels(result, rate).max() / short_levels(wanted[: len(result) * own_rate // rate], own_rate).max()
    return {**report, "rms_error": report["rms"] / report["modifier_rms"] - 1, "spike_db": 20 * np.log10(spike)}
