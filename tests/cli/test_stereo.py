"""Stereo on the command line."""

import json

import numpy as np
import soundfile
from wavematch_testing import SHARED, ScratchTest, cli, cli_json, needs_shared, run_cli, tone


def spaced_pair(pitch=220, seconds=1.0):
    """The fundamental is out of phase, and the right channel is 6 dB weaker."""
    return np.c_[tone(pitch, seconds), tone(pitch, seconds, levels=(-0.2, 0.1, 0.05))]


def level_at(samples, hertz):
    window = np.hanning(len(samples))
    return abs(np.sum(samples * window * np.exp(2j * np.pi * hertz * np.arange(len(samples)) / 44100))) * 2 / window.sum()


class StereoTest(ScratchTest):
    def write(self, name, samples):
        soundfile.write(self.folder / name, samples, 44100, "FLOAT")
        return self.folder / name

    def match(self, samples, *options):
        self.take, self.project, wav = self.write("take.wav", samples), self.folder / "note.wavematch", self.folder / "note.wav"
        self.report = cli_json("match", self.take, "-o", self.project, "--wav", wav, "--bits", "float", *options)
        return soundfile.read(wav)[0]

    def render(self, *options):
        cli("render", self.project, "-o", self.folder / "out.wav", "--bits", "float", *options)
        return soundfile.read(self.folder / "out.wav")[0]

    def assert_is_the_pair(self, sound):
        error = sound - spaced_pair()
        self.assertLess(error.std(), 0.002)
        # Where the points of the two fades fall depends on rounding.
        self.assertLess(abs(error[2000:-2000]).max(), 0.002)

    def test_both_channels_are_matched_only_if_that_is_asked_for(self):
        self.assertEqual(self.match(spaced_pair()).ndim, 1)
        self.assertEqual(json.loads(self.project.read_text())["version"], 1)
        sound = self.match(spaced_pair(), "--channel", "both")
        self.assert_is_the_pair(sound)
        saved = json.loads(self.project.read_text())
        self.assertEqual((saved["version"], saved["recording"]["channel"], self.report["channels"]), (2, "both", 2))
        self.assertTrue(np.array_equal(self.render(), sound))
        self.assertLess(abs(self.render("--difference") - (spaced_pair() - sound)).max(), 0.005)

    def test_both_is_harmless_on_a_mono_file(self):
        self.match(tone(220, 1))
        plain = self.project.read_text()
        self.assertEqual(self.match(tone(220, 1), "--channel", "both").ndim, 1)
        self.assertEqual(self.project.read_text(), plain)
        self.assertEqual(cli_json("compare", self.take, self.project, "--channel", "both"), cli_json("compare", self.take, self.project))

    def test_of_more_channels_the_first_two_are_taken_and_that_is_said(self):
        sound = self.match(np.c_[spaced_pair(), tone(311, 1)], "--channel", "both")
        self.assert_is_the_pair(sound)
        self.assertEqual(self.report["warnings"], [f"{self.take}: it has 3 channels; the first two were taken"])

    def test_each_note_of_a_file_keeps_its_place(self):
        rest = np.zeros((8000, 2))
        take = self.write("scale.wav", np.r_[spaced_pair(220, 0.5), rest, spaced_pair(330, 0.5)[:, ::-1]])
        reports = cli_json("match", take, "--each-note", "--channel", "both", "-o", self.folder / "notes", "--wav", self.folder / "notes")
        self.assertEqual([report["note"] for report in reports], ["A3", "E4"])
        balances = [np.divide(*soundfile.read(report["wav"])[0].std(axis=0)) for report in reports]
        np.testing.assert_allclose(balances, [2, 0.5], rtol=0.02)
        self.assertGreater(cli_json("compare", take, reports[1]["project"])["match_db"], 25)

    def test_a_slur_parts_two_notes_only_if_it_is_in_both_channels(self):
        time = np.arange(44100) / 44100
        slurred = 0.4 * np.sin(2 * np.pi * np.cumsum(np.where(time < 0.5, 440, 494)) / 44100)
        for other, seconds in ((-0.5 * slurred, 0.5), (0 * slurred, 0.5), (0.3 * np.sin(2 * np.pi * 440 * time), 1)):
            self.assertAlmostEqual(len(self.match(np.c_[slurred, other], "--channel", "both")) / 44100, seconds, delta=0.03)

    def test_compare_measures_the_channels_that_are_asked_for(self):
        self.match(spaced_pair(), "--channel", "both")
        self.assertAlmostEqual(cli_json("compare", self.take, self.project)["match_db"], self.report["match_db"], delta=0.01)
        swapped = self.write("swapped.wav", spaced_pair()[:, ::-1])
        self.assertGreater(cli_json("compare", self.take, swapped)["match_db"], 100)
        self.assertNotIn("side_error_db", cli_json("compare", self.take, swapped))
        self.assertLess(cli_json("compare", self.take, swapped, "--channel", "both")["match_db"], 0)
        for channel in ("mix", "2"):
            self.assertGreater(cli_json("compare", self.take, self.project, "--channel", channel)["match_db"], 25)
        self.assertIn("Side error", cli("compare", self.take, self.project))

    def test_mono_and_the_mono_exports_take_a_fold_that_does_not_cancel(self):
        self.match(spaced_pair(), "--channel", "both", "--layers", "overtones")
        self.assertAlmostEqual(level_at(self.render("--mono"), 220), np.sqrt(0.1), delta=0.005)
        for kind in ("cycle", "wavetable"):
            cli("export", self.project, "--as", kind, "-o", self.folder / "table.wav")
            harmonics = abs(np.fft.rfft(soundfile.read(self.folder / "table.wav")[0][:2048]))
            self.assertAlmostEqual(harmonics[1] / harmonics[2], 2, delta=0.1)

    def test_the_samples_of_an_sfz_are_stereo_unless_mono_is_asked_for(self):
        self.match(spaced_pair(), "--channel", "both")
        for options, channels in (((), 2), (("--mono",), 1)):
            sample = cli("export", self.project, "--as", "sfz", "-o", self.folder / "pad.sfz", *options).split("\n")[0]
            self.assertEqual(soundfile.info(sample).channels, channels)
            self.assertIn("loop_continuous", (self.folder / "pad.sfz").read_text())

    def test_a_change_of_either_channel_is_noticed(self):
        self.match(spaced_pair(), "--channel", "both")
        self.write("take.wav", spaced_pair() * [1, 0.5])
        self.assertIn("it has changed", run_cli("compare", self.take, self.project).stderr)
        self.write("take.wav", tone(220, 1))
        self.assertEqual(self.render("--difference").shape[1], 2)

    def test_the_timbre_tools_fold_and_blend_and_the_listening_test_keep_two_channels(self):
        pair = self.write("pair.wav", np.c_[tone(220, 1), tone(220, 1, levels=(-0.4, 0.2, 0.1))])
        plain = self.write("plain.wav", tone(220, 1))
        self.write("octave.wav", tone(440, 1, levels=(0.2,)))
        self.assertIn("plain.wav", cli("similar", pair, self.folder).split("octave.wav")[0])
        cli("blend", pair, plain, "-o", self.folder / "blend.wav")
        self.assertLess(abs(soundfile.read(self.folder / "blend.wav")[0] - soundfile.read(pair)[0])[2000:-2000].max(), 0.05)
        self.match(spaced_pair(), "--channel", "both")
        cli("listen", self.project, "-o", self.folder / "test", "--repeats", 1)
        for role in "abx":
            self.assertAlmostEqual(np.divide(*soundfile.read(self.folder / f"test/001-{role}.wav")[0].std(axis=0)), 2, delta=0.02)

    @needs_shared
    def test_real_notes_agree_with_the_reference_measures(self):
        import measures

        for name, least, most in (("upright-piano-G4", 33, 0.6), ("erhu-A4", 23, 1.2), ("violin-vibrato-A5", 15, 2.3)):
            path = SHARED / "hard" / f"{name}.flac"
            wav = self.folder / "note.wav"
            report = cli_json("match", path, "--channel", "both", "--layers", "full", "-o", self.folder, "--wav", wav, "--bits", "float")
            recorded, rate = soundfile.read(path)
            for key, value in measures.compare_stereo(recorded, soundfile.read(wav)[0], rate, measures.without_infrasound).items():
                self.assertAlmostEqual(report[key], value, delta=0.02, msg=key)
            self.assertGreater(report["match_db"], least)
            self.assertLess(report["side_error_db"], most)
            self.assertLessEqual(report["overtone_points"], 4000)
