"""The background on the command line, and how matches of real notes bear being changed."""

import subprocess
import unittest

import numpy as np
import soundfile
from wavematch_testing import BIN, SHARED, ScratchTest, cli, cli_json, is_sanitized, needs_shared, tone


class BackgroundTest(ScratchTest):
    def rendered(self, project, *options):
        cli("render", project, "-o", self.folder / "out.wav", "--bits", "float", *options)
        return soundfile.read(self.folder / "out.wav")[0]

    def test_a_noisy_recording_is_parted_into_a_clean_note_and_its_background(self):
        note = tone(330, 1.5) * np.exp(-9 * np.arange(66150) / 44100)
        hiss = np.random.default_rng(1).normal(0, 0.002, len(note))
        soundfile.write(self.folder / "take.wav", note + hiss, 44100, "FLOAT")
        project = self.folder / "take.wavematch"
        self.assertGreater(cli_json("match", self.folder / "take.wav", "--layers", "full", "-o", project)["background_points"], 0)
        whole, clean, alone = (self.rendered(project, *options) for options in ((), ("--no-background",), ("--only", "background")))
        np.testing.assert_allclose(clean + alone, whole, atol=1e-6)
        self.assertLess((clean - note)[30000:].std(), 0.1 * hiss.std())
        # The noise ends at 16 kHz.
        self.assertAlmostEqual(alone.std() / hiss.std(), np.sqrt(16000 / 22050), delta=0.1)
        self.assertLess(self.rendered(project, "--pitch", 440)[50000:].std(), 0.1 * hiss.std())
        self.assert_fails(2, "would be silent", "render", project, "-o", self.folder / "out.wav", "--only", "background", "--no-background")

    @needs_shared
    @unittest.skipIf(is_sanitized(), "the plain build gives these figures in a seventh of the time")
    def test_nine_in_ten_real_notes_bear_a_raised_amplitude_and_keep_their_attack_and_pulse(self):
        tables = []
        for name in ("notes", "hard"):
            table = self.folder / f"{name}.csv"
            subprocess.run([SHARED / "tools/score-edits", "--cli", BIN / "wavematch-cli", "--csv", table, SHARED / name], check=True, capture_output=True)
            tables.append(np.genfromtxt(table, delimiter=",", names=True))
        for column, most in (("raised_noise_db", 6), ("raised_peak_db", 4.5), ("attack_error_db", 5), ("pulse_error_db", 1.6)):
            self.assertLessEqual(np.nanpercentile(np.concatenate(tables)[column], 90), most, column)
