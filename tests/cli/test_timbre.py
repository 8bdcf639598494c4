import csv

import numpy as np
import soundfile
import timbre_experiments as experiments
from wavematch_testing import SHARED, ScratchTest, cli, cli_json, hertz_of, needs_shared, run_cli, tone


class TimbreTest(ScratchTest):
    def setUp(self):
        super().setUp()
        (self.folder / "set").mkdir()
        self.dull = self.write("set/dull.wav", tone(220, 1, levels=(0.5, 0.05)))
        self.bright = self.write("set/bright.wav", tone(330, 1, levels=(0.1,) * 8) * np.linspace(1, 0.1, 44100))

    def write(self, name, samples):
        soundfile.write(self.folder / name, samples + np.random.default_rng(1).normal(0, 1e-4, len(samples)), 44100, "FLOAT")
        return self.folder / name

    def test_shapes_are_saved_and_applied_to_another_note(self):
        saved, project = self.folder / "shapes.json", self.folder / "shaped.wavematch"
        shares = cli_json("shapes", self.folder / "set", "-o", saved)["cumulative_percent"]
        self.assertTrue(len(shares) == 5 and shares[0] < 99.9 < shares[1], shares)
        other = self.write("other.wav", tone(260, 1) * np.linspace(0.2, 1, 44100))
        self.assertGreater(cli_json("shapes", other, "--load", saved, "--project", project)["cumulative_percent"][4], 99.5)
        self.assertLess(cli_json("compare", other, project)["level_error_db"], 1)
        self.assert_fails(1, "not a Wavematch shapes file", "shapes", other, "--load", project)
        self.assert_fails(1, "no pitch was found", "shapes", self.write("noise.wav", np.zeros(20000)))

    def test_describe_has_a_summary_and_rows(self):
        summary = cli_json("describe", self.bright, "-o", self.folder / "rows.csv")
        self.assertAlmostEqual(summary["brightness"], 4.5, 1)
        rows = list(csv.DictReader((self.folder / "rows.csv").read_text().splitlines()))
        self.assertEqual(len(rows), (44100 - 2048) // 512 + 1)
        self.assertAlmostEqual(float(rows[40]["tristimulus_3"]), 0.5, 2)
        self.assertGreater(float(rows[5]["mfcc_1"]), float(rows[75]["mfcc_1"]))

    def test_similar_ranks_notes_and_segments(self):
        target = self.write("target.wav", tone(330, 0.5, levels=(0.05,) * 8))
        self.assertEqual(cli_json("similar", target, self.folder / "set")["matches"], [])
        self.assertEqual(cli_json("similar", target, self.folder / "set", "--any-length")["matches"][0]["file"], str(self.bright))
        phrase = self.write("phrase.wav", np.concatenate([tone(pitch, 0.3) * np.linspace(1, 0, 13230) for pitch in (220, 700, 221, 1500)]))
        self.assertAlmostEqual(cli_json("similar", phrase, phrase, "--segments", "--at", 0.1, "--offset", "2=0/0,5")["matches"][0]["start"], 0.6, 1)

    def test_morph_moves_from_one_sound_to_the_other(self):
        out = self.folder / "morph.wav"
        near, far = (cli_json("morph", self.dull, self.bright, "-o", out, "--count", count, "--bits", "float") for count in (0, 40))
        self.assertTrue(near["distance_to_first"] < near["distance_to_second"] and far["distance_to_first"] > far["distance_to_second"])
        cli("morph", self.dull, self.bright, "-o", out, "--transfer", "--hop", 2048, "--step", 1)
        self.assertAlmostEqual(np.sin(np.pi * hertz_of(soundfile.read(out)[0], 44100) / 220), 0, 2)

    def test_a_listening_test_is_blind_and_scored(self):
        cli("match", self.folder / "set", "-o", self.folder / "projects")
        out = self.folder / "test"
        command = ["listen", self.folder / "projects", "-o", out, "--repeats", 3, "--seed", 5]
        cli(*command)
        key = list(csv.DictReader((out / "key.csv").read_text().splitlines()))
        self.assertEqual((out / "001-x.wav").read_bytes(), (out / ("001-a.wav" if key[0]["a"] == key[0]["x"] else "001-b.wav")).read_bytes())
        answers = "what?\n" + "".join("a\n" if row["a"] == row["x"] else "B\r\n" for row in key)
        self.assertIn("all: 6 of 6 correct, p = 0.0156", run_cli(*command, "--ask", input=answers).stdout)
        self.assertEqual([row["correct"] for row in csv.DictReader((out / "answers.csv").read_text().splitlines())], ["1"] * 6)

    def test_grains_label_each_grain_and_write_patches(self):
        both = self.write("both.wav", np.concatenate([tone(220, 1)[882:-882], np.zeros(8820), tone(1500, 1, levels=(0.4,))[882:-882]]))
        report = cli_json("grains", both, "-o", self.folder / "patches", "--sfz", "--align", "--tune")
        self.assertEqual(report["labels"], [0] * 48 + [-1] * 10 + [1] * 48)
        self.assertEqual(soundfile.info(report["patches"][0]["file"]).frames, 49 * 441)
        self.assertIn("pitch_keycenter=57 tune=0\nloop_mode=loop_continuous", (self.folder / "patches/patch-00.sfz").read_text())


@needs_shared
class ReferenceTest(ScratchTest):
    def test_shapes_follow_laughlins_pattern(self):
        shares = cli_json("shapes", *experiments.set_files())["cumulative_percent"]
        self.assertTrue(80 < shares[0] < 98 < shares[4], shares)

    def test_grains_tell_piano_from_trombone(self):
        truth = experiments.interleave(experiments.set_files("piano"), experiments.set_files("trombone"), self.folder / "mix.wav")
        self.assertGreater(experiments.separation(self.folder / "mix.wav", truth, "--features", "mfcc,ratios,rms")[0], 0.9)

    def test_the_grains_default_beats_mfccs_on_pairs_that_did_not_choose_it(self):
        default, mfcc = experiments.group_separations(experiments.JUDGING_GROUP, self.folder, [[], ["--features", "mfcc"]])
        self.assertGreater(default.mean(), mfcc.mean())

    def test_blends_take_the_modifiers_level_and_tone(self):
        runs = [experiments.blend_figures(*pair, self.folder / "out.wav") for pair in experiments.BLEND_PAIRS]
        self.assertLess(max(abs(run["rms_error"]) for run in runs), 0.017)
        self.assertLess(np.median([run["tone_error_db"] / run["tone_error_before_db"] for run in runs]), 0.5)
        self.assertLess(max(run["spike_db"] for run in runs), 1.5)
