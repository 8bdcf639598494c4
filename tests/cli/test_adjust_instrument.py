"""`adjust` on the notes of an instrument."""

import unittest

import soundfile
from wavematch_testing import ScratchTest, cli, cli_json, hertz_of, run_cli, tone, write_project

RATE = 44100


class AdjustingAnInstrument(ScratchTest):
    def setUp(self):
        super().setUp()
        self.notes = self.folder / "notes"
        self.notes.mkdir()
        for name, pitch in (("A3", 220), ("A4", 440)):
            for dynamic, levels in (("p", (0.04, 0.01, 0.004)), ("f", (0.4, 0.2, 0.1))):
                soundfile.write(self.notes / f"{name}_{dynamic}.wav", tone(pitch, 0.6, levels=levels), RATE)
        self.built = self.folder / "a.wavematch-instrument"
        self.result = self.folder / "b.wavematch-instrument"
        cli("instrument", self.notes, "-o", self.built, "--layers", "cycle")

    def key_sound(self, instrument, key):
        cli("render", instrument, "--pitch", key, "--velocity", 100, "--seconds", 1, "--bits", "float", "-o", self.folder / "key.wav")
        return soundfile.read(self.folder / "key.wav")[0][RATE // 10 : RATE // 2]

    def test_only_the_chosen_notes_are_darkened(self):
        notes = cli_json("adjust", self.built, "-o", self.result, "--brightness", -3, "--keys", "C-1-B3", "--keys", 100, "--dynamic", 2)["notes"]
        self.assertEqual([(note["name"], note["key"], note["layer"]) for note in notes], [("A3_f.wav", 57, 2)])
        self.assertAlmostEqual(notes[0]["after"]["slope_db"] - notes[0]["before"]["slope_db"], -3, delta=0.1)
        self.assertLess(abs(self.key_sound(self.result, "A4") - self.key_sound(self.built, "A4")).max(), 1e-3)

    def test_a_transposed_key_sounds_higher(self):
        run = run_cli("adjust", self.built, "-o", self.result, "--transpose", 12, "--length", 2)
        self.assertIn("without their recordings", run.stderr)
        self.assertIn("as long as their key is down", run.stderr)
        self.assertAlmostEqual(hertz_of(self.key_sound(self.result, "A3"), RATE), 440, delta=0.2)

    def test_held_notes_are_shortened_and_fade(self):
        run = run_cli("adjust", self.built, "-o", self.result, "--seconds", 0.5, "--sustain", "dies-away")
        self.assertNotIn("key is down", run.stderr)
        sound, held = self.key_sound(self.result, "A3"), self.key_sound(self.built, "A3")
        self.assertAlmostEqual(sound[: RATE // 10].std() / held.std(), 1, delta=0.1)
        self.assertLess(sound[-RATE // 10 :].std() / held.std(), 0.1)

    def test_a_decay_that_held_keys_do_not_play_is_told(self):
        self.assertIn("--decay is not heard", run_cli("adjust", self.built, "-o", self.result, "--decay", 4).stderr)

    def test_wrong_kinds_of_file_are_told(self):
        sound, sfz = self.folder / "t.wav", self.folder / "a.sfz"
        self.assert_fails(2, "should end in .wavematch-instrument", "adjust", self.built, "-o", sound, "--length", 2)
        self.assertFalse(sound.exists())
        self.assertIn("should end in", run_cli("instrument", self.notes / "A3_p.wav", "-o", sound, "--layers", "cycle").stderr)
        sfz.write_text("<region> sample=notes/A3_p.wav")
        for library in (self.notes, sfz):
            self.assert_fails(1, "`wavematch-cli instrument`", "adjust", library, "-o", self.result, "--length", 2)

    def test_a_morph_toward_a_loud_project_keeps_the_level(self):
        cli("adjust", self.built, "-o", self.result, "--toward", write_project(self.folder / "other.wavematch", 330), "--amount", 1)
        self.assertAlmostEqual(self.key_sound(self.result, "A3").std() / self.key_sound(self.built, "A3").std(), 1, delta=0.05)

    def test_a_project_takes_the_relative_options_too(self):
        project = write_project(self.folder / "a.wavematch", 220)
        cli("adjust", project, "-o", self.folder / "b.wavematch", "--transpose", 12, "--length", 0.5)
        cli("render", self.folder / "b.wavematch", "-o", self.folder / "b.wav")
        sound = soundfile.read(self.folder / "b.wav")[0]
        self.assertEqual(len(sound), RATE // 2)
        self.assertAlmostEqual(hertz_of(sound, RATE), 440, delta=0.2)
        self.assertEqual(run_cli("adjust", project, "-o", self.folder / "b.wavematch", "--keys", "A3").returncode, 2)

    def test_what_makes_no_sense_is_refused(self):
        for options, status, cause in (
            (("--pitch", "C4"), 2, "--transpose"),
            (("--seconds", 1, "--length", 2), 2, "not both"),
            (("--keys", "low"), 2, "neither a key"),
            (("--keys", "C1-C2"), 1, "from A3 to A4"),
            (("--dynamic", 3), 1, "loudest dynamic is 2"),
            (("--start", 5), 1, "nothing lies after"),
        ):
            run = run_cli("adjust", self.built, "-o", self.result, *options)
            self.assertEqual((run.returncode, cause in run.stderr), (status, True), run.stderr)
        self.assertFalse(self.result.exists())

    def test_neither_the_instrument_nor_a_recording_is_overwritten(self):
        for target in (self.built, self.notes / "A3_p.wav"):
            before = target.read_bytes()
            self.assertEqual(run_cli("adjust", self.built, "-o", target, "--length", 2).returncode, 1)
            self.assertEqual(target.read_bytes(), before)


if __name__ == "__main__":
    unittest.main()
