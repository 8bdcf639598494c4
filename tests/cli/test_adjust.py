"""The adjust command, judged by the sound that it leads to."""

import json
import unittest

import numpy as np
import soundfile
from scipy import ndimage, signal
from wavematch_testing import SHARED, ScratchTest, cli, cli_json, is_sanitized, needs_shared, run_cli, tone


def pitch_swing(samples, rate, pitch):
    """The depth of what moves the fundamental at 3 to 10 Hz, and its mean, in cents."""
    band = signal.sosfiltfilt(signal.butter(4, [0.7 * pitch, 1.3 * pitch], "bandpass", fs=rate, output="sos"), samples)
    wave = signal.hilbert(band)[:: rate // 200]
    step = (rate // 200) / rate
    cents = 1200 * np.log2(1 + np.angle(wave[1:] * wave[:-1].conj() * np.exp(-2j * np.pi * pitch * step)) / (2 * np.pi * pitch * step))
    loud = np.flatnonzero(abs(wave[1:]) > 0.2 * abs(wave).max())
    cents = cents[loud[0] + 6 : loud[-1] - 6]
    swing = signal.sosfiltfilt(signal.butter(2, [3, 10], "bandpass", fs=1 / step, output="sos"), cents)
    return np.sqrt(2) * swing.std(), cents.mean()


def envelope(samples, rate, pitch, seconds):
    return np.sqrt(abs(ndimage.uniform_filter1d(samples**2, round(rate / pitch * np.ceil(seconds * pitch)))))


class AdjustTest(ScratchTest):
    def match(self, recording, *options):
        self.project, self.adjusted = self.folder / "note.wavematch", self.folder / "adjusted.wavematch"
        self.pitch = cli_json("match", recording, "-o", self.project, *options)["pitch_hz"]

    def match_pluck(self):
        self.take = self.folder / "take.wav"
        soundfile.write(self.take, tone(220, 1) * np.exp(-4 * np.arange(44100) / 44100), 44100, "FLOAT")
        self.match(self.take)

    def sound(self, *options):
        cli("adjust", self.project, "-o", self.adjusted, *options)
        cli("render", self.adjusted, "-o", self.folder / "out.wav", "--bits", "float")
        return soundfile.read(self.folder / "out.wav")

    def test_with_no_option_the_output_is_the_input(self):
        self.match_pluck()
        self.sound()
        self.assertEqual(self.adjusted.read_text(), self.project.read_text())

    def test_a_longer_note_still_finds_its_recording(self):
        self.match_pluck()
        report = cli_json("adjust", self.project, "-o", self.adjusted, "--decay", 2)
        self.assertAlmostEqual(report["after"]["decay_seconds"] / report["before"]["decay_seconds"], 2, delta=0.05)
        saved = json.loads(self.adjusted.read_text())
        self.assertEqual(saved["recording"]["frames"], 44100)
        cli("render", self.adjusted, "-o", self.folder / "rest.wav", "--difference")
        self.assertGreater(soundfile.info(self.folder / "rest.wav").duration, 1.9)

    def test_an_attack_of_seconds_makes_a_short_note_longer(self):
        self.match_pluck()
        samples, rate = self.sound("--attack-time", 3)
        levels = envelope(samples, rate, self.pitch, 0.01)
        self.assertAlmostEqual((np.argmax(levels > 0.9 * levels.max()) - np.argmax(levels > 0.1 * levels.max())) / rate, 3, delta=0.3)

    def test_another_length_and_pitch_sound_as_render_makes_them_and_leave_the_recording(self):
        self.match_pluck()
        samples, rate = self.sound("--seconds", 0.6, "--pitch", "E4")
        self.assertEqual(len(samples), 0.6 * rate)
        self.assertAlmostEqual(pitch_swing(samples, rate, 329.63)[1], 0, delta=1)
        cli("render", self.project, "-o", self.folder / "direct.wav", "--bits", "float", "--seconds", 0.6, "--pitch", "E4")
        np.testing.assert_allclose(samples, soundfile.read(self.folder / "direct.wav")[0], atol=1e-5)
        self.assertFalse(json.loads(self.adjusted.read_text()).get("recording"))
        self.assertIn("saved without a recording", run_cli("adjust", self.project, "-o", self.adjusted, "--seconds", 2).stderr)
        recorded = self.take.read_bytes()
        self.assertNotEqual(run_cli("adjust", self.project, "-o", self.take, "--seconds", 2).returncode, 0)
        self.assertEqual(self.take.read_bytes(), recorded)

    def test_fades_are_in_the_time_of_the_longer_note(self):
        self.take = self.folder / "take.wav"
        soundfile.write(self.take, tone(220, 1), 44100, "FLOAT")
        self.match(self.take)
        plain, rate = self.sound("--seconds", 5)
        faded, _ = self.sound("--seconds", 5, "--even", -40, "--start", 1.5, "--fade-in", 2, "--fade-out", 1)

        def balance(samples, time):
            spectrum = abs(np.fft.rfft(samples[round((time - 0.05) * rate) :][: rate // 10] * np.hanning(rate // 10)))
            return 20 * np.log10(spectrum[44] / spectrum[22])

        for time, change in ((1, 0), (2, -10), (3, -30), (3.75, -40), (4.5, -20)):
            self.assertAlmostEqual(balance(faded, time) - balance(plain, time), change, delta=0.5)

    def test_what_cannot_be_done_is_said(self):
        self.match_pluck()
        for options, cause in (
            (("--attack", 0), "--attack"),
            (("--fade-in", -1), "--fade-in"),
            (("--seconds", 0), "--seconds"),
            (("--pitch", 20000), "too high for its sample rate"),
            (("--seconds", 0.5, "--start", 0.7), "it is 0.500 s long"),
            (("--attack", 2, "--attack-time", 1), "not both"),
            (("--start", 0.5, "--end", 0.2), "--end must come after --start"),
            (("--start", 5), f"{self.project}: nothing lies after that start"),
            (("--vibrato-from", self.project), f"{self.project}: its note has no vibrato"),
            (("--timbre-from", self.take), f"{self.take}: it is not a project"),
        ):
            result = run_cli("adjust", self.project, "-o", self.adjusted, *options)
            self.assertIn(cause, result.stderr)
            self.assertNotEqual(result.returncode, 0)
            self.assertFalse(self.adjusted.exists())
        self.assertNotEqual(run_cli("adjust", self.project, "-o", self.take).returncode, 0)
        self.assertIn("it is mono", run_cli("adjust", self.project, "-o", self.adjusted, "--width", 2).stderr)

    def test_render_can_keep_the_formants(self):
        soundfile.write(self.folder / "vowel.wav", tone(220, 1, levels=(0.05, 0.05, 0.1, 0.4, 0.1, 0.05)), 44100, "FLOAT")
        self.match(self.folder / "vowel.wav")
        for options, loudest in (((), 1760), (("--keep-formants",), 880)):
            cli("render", self.project, "-o", self.folder / "out.wav", "--pitch", 440, *options)
            self.assertAlmostEqual(abs(np.fft.rfft(soundfile.read(self.folder / "out.wav")[0])).argmax(), loudest, delta=2)

    @needs_shared
    def test_a_real_vibrato_is_removed_or_doubled(self):
        for name in ("notes/violin-C5.wav", "hard/flute-vibrato-A5.flac", "hard/female-voice-Gs4.flac"):
            with self.subTest(name):
                self.match(SHARED / name, "--layers", "full")
                own, straight, deep = (pitch_swing(*self.sound("--vibrato", factor), self.pitch) for factor in (1, 0, 2))
                self.assertLess(straight[0], own[0] / 5)
                self.assertAlmostEqual(deep[0] / own[0], 2, delta=0.3)
                np.testing.assert_allclose([straight[1], deep[1]], own[1], atol=2)

    @needs_shared
    def test_a_real_attack_and_decay_change_by_their_factors(self):
        def attack(samples, rate):
            levels = envelope(samples, rate, self.pitch, 0.002)
            return np.argmax(levels > 0.9 * levels.max()) - np.argmax(levels > 0.1 * levels.max())

        def decay(samples, rate):
            levels = envelope(samples, rate, self.pitch, 0.01)
            return np.flatnonzero(levels > 0.04 * levels.max())[-1] - np.flatnonzero(levels > 0.3 * levels.max())[-1]

        for name in ("violin-C5.wav", "vibraphone-A4.flac"):
            self.match(SHARED / "notes" / name, "--layers", "full")
            own = self.sound()
            for option, measure in (("--attack", attack), ("--decay", decay)):
                for factor in (0.5, 2):
                    self.assertAlmostEqual(measure(*self.sound(option, factor)) / measure(*own) / factor, 1, delta=0.15)

    @needs_shared
    @unittest.skipIf(is_sanitized(), "the laws of made notes run the same code there")
    def test_a_control_at_its_limit_three_times_over_keeps_the_loudness_of_a_real_note(self):
        for name in ("hard/violin-vibrato-A5.flac", "notes/guitar-E2.flac", "notes/tuba-F1.wav"):
            self.match(SHARED / name, "--layers", "full", "--channel", "both")
            own, matched = self.sound()[0], self.project.read_text()
            for control in (("--vibrato", 4), ("--brightness", 12), ("--even", 24), ("--formants", -12)):
                with self.subTest(name=name, control=control):
                    self.project.write_text(matched)
                    for _ in range(2):
                        cli("adjust", self.project, "-o", self.adjusted, *control)
                        self.adjusted.replace(self.project)
                    changed = self.sound(*control)[0]
                    self.assertAlmostEqual(20 * np.log10(changed.std() / own.std()), 0, delta=1.5)
                    self.assertLess(20 * np.log10(abs(changed).max() / abs(own).max()), 9)

    @needs_shared
    @unittest.skipIf(is_sanitized(), "it makes hundreds of megabytes")
    def test_a_note_too_large_to_open_again_is_not_saved(self):
        self.match(SHARED / "notes/flute-A4.wav", "--layers", "full")
        run = run_cli("adjust", self.project, "--seconds", 1300, "-o", self.adjusted)
        self.assertEqual(run.returncode, 1)
        self.assertIn("adjusted.wavematch: cannot save: it would be larger than the limit of 200 MB", run.stderr)
        self.assertFalse(self.adjusted.exists())
