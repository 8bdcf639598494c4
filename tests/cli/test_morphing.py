"""adjust --toward, judged by the sound that it leads to."""

import json
import unittest

import numpy as np
import soundfile
from morph_measures import as_shares, dip_of, harmonic_shares
from wavematch_testing import SHARED, ScratchTest, cli, is_sanitized, needs_shared, run_cli, write_project


class MorphTest(ScratchTest):
    def setUp(self):
        super().setUp()
        self.note = write_project(self.folder / "note.wavematch", 220)
        self.other = write_project(self.folder / "other.wavematch", 330, cycle={"frequency": 330, "harmonics": [[0.05, 0], [0.25, 1]]})
        self.result = self.folder / "morph.wavematch"

    def render(self, project):
        cli("render", project, "--no-background", "--bits", "float", "-o", self.folder / "out.wav")
        return soundfile.read(self.folder / "out.wav", always_2d=True)

    def sound(self, *options):
        cli("adjust", self.note, "--toward", self.other, *options, "-o", self.result)
        return self.render(self.result)

    def rise_at(self, sound, time):
        """Of the second harmonic against the first."""
        samples, rate = sound
        shares = harmonic_shares(samples[round((time - 0.03) * rate) : round((time + 0.03) * rate)], rate, 220)
        return shares[1] - shares[0] + 6

    def test_zero_is_the_very_note_and_the_default_is_halfway(self):
        self.sound("--amount", 0)
        cli("adjust", self.note, "-o", self.folder / "same.wavematch")
        self.assertEqual(self.result.read_text(), (self.folder / "same.wavematch").read_text())
        self.assertAlmostEqual(self.rise_at(self.sound(), 0.5), 10, delta=0.2)
        self.assertAlmostEqual(self.rise_at(self.sound("--amount", 1), 0.5), 20, delta=0.2)

    def test_a_curve_is_in_the_time_of_the_result_in_any_order(self):
        sound = self.sound("--seconds", 4, "--amount-at", "3=1", "--amount-at", "1,0=0")
        for time, rise in ((0.5, 0), (2, 10), (3.5, 20)):
            self.assertAlmostEqual(self.rise_at(sound, time), rise, delta=0.5)

    def test_a_range_and_its_fades_hold_the_morph(self):
        sound = self.sound("--amount", 1, "--start", 0.2, "--end", 0.8, "--fade-in", 0.4)
        for time, rise in ((0.1, 0), (0.4, 10), (0.7, 20), (0.9, 0)):
            self.assertAlmostEqual(self.rise_at(sound, time), rise, delta=0.7)

    def test_what_is_kept_does_not_travel(self):
        samples, rate = sound = self.sound("--amount", 1, "--keep", "timbre", "--keep", "vibrato")
        self.assertAlmostEqual(self.rise_at(sound, 0.5), 0, delta=0.1)
        self.assertAlmostEqual(samples[rate // 4 : rate // 2].std(), 0.8 * np.hypot(0.05, 0.25) / np.sqrt(2), delta=0.003)

    def test_a_recording_is_matched_first_and_never_overwritten(self):
        cli("render", self.other, "-o", recording := self.folder / "other.wav")
        self.other, recorded = recording, recording.read_bytes()
        self.assertAlmostEqual(self.rise_at(self.sound("--amount", 1), 0.5), 20, delta=0.5)
        self.assertNotEqual(run_cli("adjust", self.note, "--toward", recording, "-o", recording).returncode, 0)
        self.assertEqual(recording.read_bytes(), recorded)

    def test_mistakes_are_named(self):
        silent = write_project(self.folder / "silent.wavematch", 220, amplitude={"shape": "linear", "points": [[0, 0]]})
        toward = ("--toward", self.other)
        for options, status, words in (
            (("--amount", 0.5), 2, "--toward"),
            ((*toward, "--amount", 1.5), 2, "--amount"),
            ((*toward, "--amount", 1, "--amount-at", "1=1"), 2, "not both"),
            ((*toward, "--amount-at", "1"), 2, "such as"),
            ((*toward, "--amount-at", "1=0", "--amount-at", "1=1"), 2, "twice"),
            ((*toward, "--keep", "pitch"), 2, "timbre"),
            (("--toward", self.folder / "none.wavematch"), 1, "none.wavematch"),
            (("--toward", silent), 1, "silent.wavematch: its note is silent"),
        ):
            run = run_cli("adjust", self.note, *options, "-o", self.result)
            self.assertEqual(run.returncode, status, options)
            self.assertIn(words, run.stderr)
            self.assertFalse(self.result.exists())
        self.assertIn("before the last --amount-at", run_cli("adjust", self.note, *toward, "--amount-at", "0=0", "--amount-at", "9=1", "-o", self.result).stderr)

    @needs_shared
    @unittest.skipIf(is_sanitized(), "the made notes run the same code")
    def test_real_notes_reach_each_other_through_the_middle(self):
        for names in (("flute-A4", "soprano-E4"), ("piano-A4", "violin-A4"), ("trumpet-A4", "alto-sax-A3")):
            for name, project in zip(names, (self.note, self.other)):
                project.unlink()
                cli("match", next((SHARED / "notes").glob(name + ".*")), "--layers", "full", "-o", project)
            pitch, its_pitch = (json.loads(project.read_text())["cycle"]["frequency"] for project in (self.note, self.other))
            own, other = self.render(self.note), self.render(self.other)
            half, whole = self.sound("--amount", 0.5), self.sound("--amount", 1)
            ramp = self.sound("--amount-at", "0.3=0", "--amount-at", "1.8=1")
            start, end = harmonic_shares(*own, pitch), harmonic_shares(*other, its_pitch)
            self.assertLess(abs(harmonic_shares(*whole, pitch) - end).mean(), 2, names)
            self.assertLess(abs(harmonic_shares(*half, pitch) - as_shares((start + end) / 2)).mean(), 2, names)
            for morph in (half, ramp):
                self.assertLess(dip_of(morph[0], own[0], *whole, pitch), 1, names)
