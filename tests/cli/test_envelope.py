"""envelope, as a script would use it."""

import io

import numpy as np
import soundfile
from wavematch_testing import ROOT, ScratchTest, cli, cli_json

METHODS = "pitch line exponential adsr follower lowpass rms hilbert fdlp true empirical probabilistic".split()


def rows_of(text):
    assert text.startswith("time,value\n")
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1)


class EnvelopeTest(ScratchTest):
    def setUp(self):
        super().setUp()
        x = 2 * np.pi * 441 * np.arange(44100) / 44100
        self.wave = self.folder / "wave.wav"
        soundfile.write(self.wave, np.cos(x) + 0.25 * np.cos(2 * x), 44100, "FLOAT")

    def test_every_method_works_with_no_setting(self):
        for method in METHODS:
            rows = rows_of(cli("envelope", ROOT / "examples/plucked-string.wav", "--method", method))
            self.assertEqual(len(rows), 2500)
            self.assertGreater(rows[100, 1], 5 * rows[2300, 1], method)

    def test_sides_settings_and_files(self):
        self.assertAlmostEqual(rows_of(cli("envelope", self.wave, "--method", "line", "--side", "lower"))[500, 1], 0.75, 4)
        out = self.folder / "a.csv"
        self.assertEqual(cli("envelope", "--set", "kernel=bell", "--set", "cycles=2", self.wave, "--step", 0, "-o", out), "")
        middle = rows_of(out.read_text())[10000:30000, 1]
        self.assertAlmostEqual(100 * np.ptp(middle) / middle.mean(), 1.432, 2)

    def test_read_outs(self):
        report = cli_json("envelope", ROOT / "examples/brass.wav", "--method", "adsr")
        self.assertLessEqual({"attack_time", "peak_time", "decay_rate", "attack", "decay", "sustain", "release"}, set(report))
        self.assertAlmostEqual(report["delay"], 0.035, delta=0.01)

    def test_refusals(self):
        self.assert_fails(2, "is not one of pitch, line", "envelope", self.wave, "--method", "best")
        self.assert_fails(2, "kernel, cycles, length", "envelope", self.wave, "--set", "size=3")
        self.assert_fails(2, "--set cycles", "envelope", self.wave, "--set", "cycles=0")
        self.assert_fails(1, "never overwritten", "envelope", self.wave, "-o", self.wave)
