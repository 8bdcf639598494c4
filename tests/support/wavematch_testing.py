"""What the tests that drive the real programs share."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
import unittest.mock
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
LMMS = Path("/usr/share/lmms/samples/instruments")
BIN = Path(os.environ.get("WAVEMATCH_BIN", ROOT / "build/bin"))

needs_shared = unittest.skipUnless(SHARED.is_dir(), "the reference material in ../shared is absent")
needs_lmms = unittest.skipUnless(LMMS.is_dir(), "Debian's lmms-common is not installed")
sys.path.append(str(SHARED / "tools"))


def run_cli(*arguments, **options):
    return subprocess.run([BIN / "wavematch-cli", *map(str, arguments)], capture_output=True, text=True, **options)


def cli(*arguments):
    """The standard output of a command that must succeed."""
    run = run_cli(*arguments)
    assert run.returncode == 0, run.stderr
    return run.stdout


def cli_json(*arguments):
    return json.loads(cli(*arguments, "--json"))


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


class ScratchTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="wavematch-")))

    def assert_fails(self, status, text, *arguments):
        run = run_cli(*arguments)
        self.assertEqual((run.returncode, run.stdout, run.stderr.count("\n")), (status, "", 1), run.stderr)
        self.assertIn(text, run.stderr)
