"""What the tests that drive the real programs share."""

import gzip
import json
import os
import re
import struct
import subprocess
import sys
import tempfile
import unittest
import unittest.mock
from pathlib import Path

import numpy as np
import soundfile

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
LMMS = Path("/usr/share/lmms/samples/instruments")
BIN = Path(os.environ.get("WAVEMATCH_BIN", ROOT / "build/bin"))

UNDER_WINE = (BIN / "wine").exists()

needs_shared = unittest.skipUnless(SHARED.is_dir(), "the reference material in ../shared is absent")
needs_lmms = unittest.skipUnless(LMMS.is_dir(), "Debian's lmms-common is not installed")
needs_linux = unittest.skipIf(UNDER_WINE, "it needs Linux's own tools, limits or names; tests/windows has what Windows needs instead")
sys.path.append(str(SHARED / "tools"))


def is_sanitized():
    return b"__asan_init" in (BIN / "wavematch-cli").read_bytes()


def with_linux_paths(text):
    """Wine's drive Z: is Linux's root. In JSON, a backslash stands doubled."""
    separator = r"\\\\" if text.startswith(("{", "[")) else r"\\"
    return re.sub(rf"\bZ:(?=[\\/])|({separator})", lambda found: "/" if found[1] else "", text)


def run_cli(*arguments, **options):
    run = subprocess.run([BIN / "wavematch-cli", *map(str, arguments)], capture_output=True, text=True, **options)
    if UNDER_WINE:
        run.stdout, run.stderr = map(with_linux_paths, (run.stdout, run.stderr))
    return run


def cli(*arguments):
    """The standard output of a command that must succeed."""
    run = run_cli(*arguments)
    assert run.returncode == 0, run.stderr
    return run.stdout


def cli_json(*arguments):
    return json.loads(cli(*arguments, "--json"))


def time_and_memory(*command):
    """A command's seconds and peak megabytes. A child's peak counts the pages that it shares with this script until it starts, so time(1) asks."""
    timing = subprocess.run(["/usr/bin/time", "-f", "%e %M", BIN / "wavematch-cli", *command], capture_output=True, text=True, check=True)
    seconds, peak = map(float, timing.stderr.split()[-2:])
    return seconds, peak / 1000


def tone(pitch, seconds, rate=44100, levels=(0.4, 0.2, 0.1)):
    """Harmonics that begin and end over 20 ms."""
    t = np.arange(round(seconds * rate)) / rate
    wave = sum(level * np.cos(2 * np.pi * k * pitch * t + k) for k, level in enumerate(levels, 1))
    return wave * np.interp(t, [0, 0.02, seconds - 0.02, seconds], [0, 1, 1, 0])


def hertz_of(samples, rate):
    """Of the strongest sinusoid."""
    levels = np.log(abs(np.fft.rfft(samples * np.hanning(len(samples)), 4 * len(samples))) + 1e-30)
    top = levels.argmax()
    before, middle, after = levels[top - 1 : top + 2]
    return (top + 0.5 * (before - after) / (before - 2 * middle + after)) * rate / (4 * len(samples))


def curve(*points):
    return {"shape": "linear", "points": list(points)}


def write_project(path, pitch, **more):
    """A second of two harmonics, held."""
    cycle = {"frequency": pitch, "harmonics": [[0.5, 0], [0.25, 1]]}
    amplitude = curve([0, 0], [0.02, 0.8], [0.95, 0.8], [1, 0])
    project = {"format": "wavematch", "version": 1, "sample_rate": 44100, "frames": 44100, "cycle": cycle, "amplitude": amplitude, "frequency": curve()}
    path.write_text(json.dumps({**project, **more}))
    return path


def read_instrument(path):
    """The JSON of an instrument file, compressed or not. Written back as plain text, it still opens."""
    stored = path.read_bytes()
    return json.loads(gzip.decompress(stored) if stored.startswith(b"\x1f\x8b") else stored)


def write_song(path, events):
    """A MIDI file of (seconds, status, value...) in the order of their times, to a millisecond."""
    track, last = b"", 0
    for seconds, *message in events:
        wait, last = round(1000 * seconds) - last, round(1000 * seconds)
        track += bytes([0x80 | wait >> 14, 0x80 | wait >> 7 & 127, wait & 127, *message])
    track += b"\0\xff\x2f\0"
    path.write_bytes(struct.pack(">4sIHHH4sI", b"MThd", 6, 0, 1, 500, b"MTrk", len(track)) + track)
    return path


def regions_of(sfz):
    return [dict(re.findall(r"(\w+)=(\S+)", region)) for region in sfz.read_text().split("<region>")[1:]]


def played_by_fluidsynth(sfz, song):
    """The left channel. Polyphone reads the SFZ, and FluidSynth plays it."""
    with tempfile.TemporaryDirectory(prefix="wavematch-") as folder:
        home = {**os.environ, "HOME": folder, "QT_QPA_PLATFORM": "offscreen"}
        for command in (
            ["polyphone", "-1", "-i", sfz, "-d", folder, "-o", "font"],
            ["fluidsynth", "-niq", "-R0", "-C0", "-g1", "-r44100", "-Ofloat", "-F", f"{folder}/played.wav", f"{folder}/font.sf2", song],
        ):
            subprocess.run(command, check=True, capture_output=True, env=home)
        return soundfile.read(f"{folder}/played.wav")[0][:, 0]


class ScratchTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="wavematch-")))

    def unpack_package(self):
        """The Debian package, and its unpacked /usr. CTest makes one package for all tests; without it, each makes its own."""
        if not (package := os.environ.get("WAVEMATCH_PACKAGE")):
            subprocess.run(["cpack", "--config", BIN.parent / "CPackConfig.cmake", "-B", self.folder / "out"], check=True)
            (package,) = (self.folder / "out").glob("wavematch_*.deb")
        subprocess.run(["dpkg-deb", "-x", package, self.folder / "root"], check=True)
        return package, self.folder / "root/usr"

    def assert_fails(self, status, text, *arguments):
        run = run_cli(*arguments)
        self.assertEqual((run.returncode, run.stdout, run.stderr.count("\n")), (status, "", 1), run.stderr)
        self.assertIn(text, run.stderr)
