"""What a player and a MIDI file can ask of `play`."""

import struct
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from wavematch_testing import ScratchTest, cli, curve, hertz_of, run_cli, tone, write_project, write_song

RATE = 16000
PEDAL, SOSTENUTO = 64, 66


def note(start, end, key=69, velocity=100, channel=0):
    return [(start, 0x90 + channel, key, velocity), (end, 0x80 + channel, key, 0)]


def control(time, number, value, channel=0):
    return [(time, 0xB0 + channel, number, value)]


def parameter(number, value):
    return control(0, 101, 0) + control(0, 100, number) + control(0, 6, value)


MPE = parameter(6, 15)


def part(sound, start, end):
    return sound[round(start * RATE) : round(end * RATE)]


def level(sound, start, end):
    return 10 * np.log10(np.mean(part(sound, start, end) ** 2) + 1e-20) if start * RATE < len(sound) else -200


def level_at(sound, start, end, frequency):
    window = np.hanning(len(sound := part(sound, start, end)))
    return 20 * np.log10(2 * abs(np.sum(sound * window * np.exp(-2j * np.pi * frequency * np.arange(len(sound)) / RATE))) / window.sum() + 1e-10)


def pitch(sound, start, end):
    return hertz_of(part(sound, start, end), RATE)


def instrument_of(folder, name, sound, *options):
    soundfile.write(folder / f"{name}.wav", sound, RATE)
    cli("instrument", folder / f"{name}.wav", "-o", built := folder / f"{name}.wavematch-instrument", *options)
    return built


class PlayTest(ScratchTest):
    @classmethod
    def setUpClass(cls):
        """A held A4 with an attack of 0.1 s."""
        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="wavematch-")))
        sound = tone(440, 1, RATE) * np.minimum(1, np.arange(RATE) / (0.1 * RATE))
        cls.held = instrument_of(folder, "held", sound, "--layers", "cycle", "--release", 0.05, "--variety", 0)

    def song(self, events):
        return write_song(self.folder / "a.mid", sorted(events, key=lambda event: event[0]))

    def play(self, events, *options, source=None):
        song = events if isinstance(events, Path) else self.song(events)
        run = run_cli("play", source or self.held, song, "-o", wav := self.folder / "out.wav", "--bits", "float", "--rate", RATE, *options)
        self.assertEqual(run.returncode, 0, run.stderr)
        self.warnings = run.stderr
        return soundfile.read(wav)[0]

    def assert_steady(self, sound, start, end, delta=1):
        """From `start` to `end`, it stays as loud as it is from 0.2 to 0.3 s."""
        levels = [level(sound, time, time + 0.02) for time in np.arange(start, end - 0.02, 0.01)]
        np.testing.assert_allclose(levels, level(sound, 0.2, 0.3), atol=delta)


class Playing(PlayTest):
    def plucked(self, decay):
        return instrument_of(self.folder, "plucked", tone(110, 2, RATE) * np.exp(-np.arange(2 * RATE) / RATE / decay), "--layers", "overtones")

    def test_under_the_pedal_a_loud_note_outlasts_a_soft_restrike_and_a_run(self):
        plucked, loud = self.plucked(0.6), control(0, PEDAL, 127) + note(0, 0.1, 45, 127) + control(1.2, PEDAL, 0)
        run = [event for i in range(40) for event in note(0.2 + i / 100, 0.205 + i / 100, 60 + i, 20)]
        alone = level_at(self.play(loud, source=plucked), 0.8, 1.1, 110)
        for more in (note(0.4, 0.5, 45, 15), run):
            self.assertAlmostEqual(level_at(self.play(loud + more, source=plucked), 0.8, 1.1, 110), alone, delta=1)

    def test_of_two_notes_that_overlap_on_one_key_the_second_sounds_to_its_end(self):
        for first_end in (0.42, 0.6):
            self.assert_steady(self.play(note(0, first_end) + note(0.4, 1)), 0.7, 1)

    def test_legato_is_one_unbroken_line_by_the_option_or_by_a_controller(self):
        line = note(0, 0.41) + [event for i in range(6) for event in note(0.4 + 0.08 * i, 0.49 + 0.08 * i, 70 + i)] + note(0.88, 1.2, 76)
        for events, options in ((line, ["--legato"]), (control(0, 68, 127) + line, []), (control(0, 126, 1) + line, [])):
            sound = self.play(events, *options)
            self.assert_steady(sound, 0.3, 1.2, delta=2)
            self.assertAlmostEqual(pitch(sound, 1, 1.2), 659.3, delta=0.5)

    def test_an_instrument_keeps_its_legato_and_its_glide_until_they_are_overruled(self):
        slurred = instrument_of(self.folder, "slurred", tone(440, 1, RATE), "--layers", "cycle", "--legato", "--glide", 0.6)
        line = note(0, 0.6) + note(0.2, 1, 76)
        self.assertTrue(470 < pitch(self.play(line, source=slurred), 0.45, 0.5) < 630)
        self.assertAlmostEqual(pitch(self.play(line, "--glide", 0.01, source=slurred), 0.3, 0.5), 659.3, delta=0.5)
        chord = self.play(line, "--no-legato", source=slurred)
        self.assertAlmostEqual(level_at(chord, 0.3, 0.5, 440), level_at(chord, 0.3, 0.5, 659.3), delta=3)
        self.assert_fails(2, "only one of", "play", slurred, self.song(line), "-o", self.folder / "out.wav", "--legato", "--no-legato")

    def test_a_note_ends_as_its_recording_did_unless_a_release_is_given(self):
        """Its hall dies by 40 dB a second."""
        sound = tone(440, 2.5, RATE) * 10 ** (-2 * np.maximum(0, np.arange(round(2.5 * RATE)) / RATE - 1.5))
        hall = instrument_of(self.folder, "hall", sound, "--layers", "cycle")
        played = self.play(note(0, 0.5), source=hall)
        self.assertAlmostEqual(level(played, 0.9, 1) - level(played, 0.2, 0.3), -18, delta=5)
        self.assertAlmostEqual(level(played, 1.1, 1.2) - level(played, 0.9, 1), -8, delta=1)
        for options in (["--release", 0.25], ["--ending", "fade"]):
            self.assertAlmostEqual(len(self.play(note(0, 0.5), *options, source=hall)) / RATE, 0.75, delta=0.03)

    def test_a_release_sample_sounds_at_its_own_pitch_and_level_when_the_key_is_let_go(self):
        ring = tone(1000, 0.5, RATE, (0.1,)) * np.exp(-np.arange(RATE // 2) / RATE / 0.15)
        soundfile.write(self.folder / "ring.wav", ring, RATE)
        soundfile.write(self.folder / "pipe.wav", tone(440, 1, RATE), RATE)
        (sfz := self.folder / "a.sfz").write_text("<region> sample=pipe.wav key=69 ampeg_release=0.05 <region> sample=ring.wav key=69 trigger=release volume=-6")
        cli("instrument", sfz, "-o", built := self.folder / "a.wavematch-instrument", "--layers", "cycle")
        sound = self.play(note(0, 0.5, velocity=127), source=built)
        self.assertLess(level_at(sound, 0.2, 0.4, 1000), -70)
        self.assertAlmostEqual(level(sound, 0.6, 0.8), level(ring, 0.1, 0.3) - 6, delta=1.5)
        self.assertAlmostEqual(pitch(sound, 0.6, 0.8), 1000, delta=30)

    def test_repeats_differ_a_little_and_a_file_is_the_same_each_time(self):
        plucked, repeats = self.plucked(0.2), note(0, 0.2, 45) + note(1, 1.2, 45)

        def difference(sound):
            return level(part(sound, 0, 0.2) - part(sound, 1, 1.2), 0, 0.2) - level(sound, 0, 0.2)

        sound = self.play(repeats, source=plucked)
        self.assertGreater(difference(sound), -40)
        self.assertAlmostEqual(level(sound, 1, 1.2), level(sound, 0, 0.2), delta=1)
        np.testing.assert_array_equal(self.play(repeats, source=plucked), sound)
        self.assertLess(difference(self.play(repeats, "--variety", 0, source=plucked)), -80)

    def test_breath_swells_a_held_note(self):
        sound = self.play(control(0, 2, 32) + note(0, 0.8) + control(0.4, 2, 127))
        self.assertAlmostEqual(level(sound, 0.6, 0.8) - level(sound, 0.2, 0.4), 40 * np.log10(127 / 32), delta=1)

    def test_each_channel_has_its_pan(self):
        left, right = self.play(control(0, 10, 0) + control(0, 10, 127, 1) + note(0, 0.3) + note(0.5, 0.8, channel=1)).T
        self.assertGreater(level(left, 0.1, 0.3), level(right, 0.1, 0.3) + 40)
        self.assertGreater(level(right, 0.6, 0.8), level(left, 0.6, 0.8) + 40)

    def test_sostenuto_holds_only_the_keys_that_were_down(self):
        sound = self.play(note(0, 0.2) + control(0.1, SOSTENUTO, 127) + note(0.3, 0.4, 72) + control(1, SOSTENUTO, 0))
        self.assert_steady(sound, 0.5, 1)
        self.assertLess(level(sound, 1.1, 1.2), -100)


class Morphing(PlayTest):
    def test_controller_16_moves_a_held_note_between_instruments_and_projects(self):
        cycle = {"frequency": 300, "harmonics": [[0.1, 0], [0.4, 1]]}
        bright = write_project(self.folder / "bright.wavematch", 300, cycle=cycle, amplitude=curve([0, 0], [0.02, 1], [0.95, 1], [1, 0]))
        for source, toward, tilts in ((self.held, bright, (-6, 12)), (bright, self.held, (12, -6))):
            for amount, value, wanted in ((0, 127, tilts), (1, 0, tilts[::-1])):
                sound = self.play(note(0, 0.8) + control(0.4, 16, value), "--toward", toward, "--amount", amount, source=source)
                np.testing.assert_allclose([level_at(sound, t, t + 0.2, 880) - level_at(sound, t, t + 0.2, 440) for t in (0.2, 0.6)], wanted, atol=1)
                self.assertEqual(self.warnings, "")

    def test_an_idle_morph_is_told_and_its_second_sound_is_never_overwritten(self):
        second = write_project(self.folder / "second.wavematch", 300)
        self.play(note(0, 0.1), "--toward", second)
        self.assertIn("controller 16", self.warnings)
        command = ("play", self.held, self.song(note(0, 0.1)), "-o")
        self.assert_fails(1, "is an input", *command, second, "--toward", second)
        self.assert_fails(2, "needs --toward", *command, self.folder / "out.wav", "--amount", 1)


class Midi(PlayTest):
    def test_under_mpe_a_pedalled_note_does_not_follow_the_next_finger(self):
        sound = self.play(MPE + control(0, PEDAL, 127) + note(0, 0.2, channel=1) + [(0.3, 0xE1, 0, 80)] + control(0.7, PEDAL, 0))
        self.assertAlmostEqual(pitch(sound, 0.4, 0.7), 440, delta=0.5)

    def test_under_mpe_the_master_bends_a_fading_note(self):
        sound = self.play(MPE + note(0, 0.2, channel=1) + [(0.3, 0xE0, 127, 127)], "--release", 3)
        self.assertAlmostEqual(pitch(sound, 0.4, 0.7), 493.9, delta=0.5)

    def test_with_mpe_switched_on_the_first_channel_pedals_the_others(self):
        events = control(0, PEDAL, 127) + note(0, 0.2, channel=1) + control(0.7, PEDAL, 0)
        self.assert_steady(self.play(events, "--mpe"), 0.3, 0.7)
        self.assert_steady(self.play(events, "--mpe", "--channels", 2), 0.3, 0.7)
        self.assertLess(level(self.play(events), 0.3, 0.7), -100)

    def test_all_notes_off_leaves_what_the_pedal_holds(self):
        self.assert_steady(self.play(control(0, PEDAL, 127) + note(0, 0.2) + control(0.2, 123, 0) + control(0.7, PEDAL, 0)), 0.3, 0.7)

    def test_the_tuning_parameters_move_the_pitch(self):
        for number, value, hertz in ((2, 66, 493.9), (1, 96, 452.9)):
            self.assertAlmostEqual(pitch(self.play(parameter(number, value) + note(0, 0.4)), 0.1, 0.4), hertz, delta=0.5)

    def test_resets_take_back_the_bend_the_volume_and_the_pressure(self):
        plain = self.play(note(0, 0.6, velocity=30))
        for before, after in (
            (control(0, 7, 10) + [(0, 0xE0, 127, 127), (0, 0xF0, 5, 0x7E, 0x7F, 9, 1, 0xF7)], []),
            ([], [(0.1, 0xA0, 69, 127)] + control(0.2, 121, 0)),
        ):
            sound = self.play(before + note(0, 0.6, velocity=30) + after)
            self.assertAlmostEqual(level(sound, 0.4, 0.6), level(plain, 0.4, 0.6), delta=0.1)
            self.assertAlmostEqual(pitch(sound, 0.4, 0.6), 440, delta=0.5)

    def test_a_key_that_is_pressed_again_just_before_it_is_lifted_sounds_on(self):
        self.assert_steady(self.play(note(0.4, 0.9) + note(0, 0.4)), 0.6, 0.9)
        tracks = [self.song(events).read_bytes()[14:] for events in (note(0.4, 0.9), note(0, 0.4))]
        (song := self.folder / "two.mid").write_bytes(struct.pack(">4sIHHH", b"MThd", 6, 1, 2, 500) + b"".join(tracks))
        self.assert_steady(self.play(song), 0.6, 0.9)

    def test_drums_are_told_of_and_channels_can_be_chosen(self):
        band = note(0, 0.3) + note(0, 0.3, 36, channel=9)
        self.play(band)
        self.assertIn("--channels 1-9,11-16", self.warnings)
        np.testing.assert_array_equal(self.play(band, "--channels", "1-9,11"), self.play(note(0, 0.3)))
        for events, options in ((band, ["--channels", "1-16"]), (band, ["--mpe"]), (MPE + band, []), (note(0, 0.3, channel=9), [])):
            self.play(events, *options)
            self.assertEqual(self.warnings, "")
        command = ("play", self.held, self.song(band), "-o", self.folder / "out.wav", "--channels")
        self.assert_fails(1, "a.mid: it has no notes on the chosen channels, only on 1,10", *command, "2-9")
        for wrong in ("0", "17", "9-2", "1,", "1-", "drums"):
            self.assert_fails(2, "--channels", *command, wrong)

    def test_a_closing_rest_is_kept_but_not_a_marker_far_beyond_the_music(self):
        for marker, length in ((3, 3), (900, 0.35), (2000, 0.35)):
            self.assertAlmostEqual(len(self.play(note(0, 0.3) + [(marker, 0xFF, 1, 1, 65)])) / RATE, length, delta=0.03)
