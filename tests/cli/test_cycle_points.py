"""match with --cycle-points and --shape."""

import json
import statistics

from wavematch_testing import ROOT, SHARED, ScratchTest, cli, cli_json, needs_shared

PLUCK = ROOT / "examples/plucked-string.wav"


class CyclePointsTest(ScratchTest):
    def matched(self, *options):
        report = cli_json("match", PLUCK, "-o", self.folder / "a.wavematch", *options)
        return report, json.loads((self.folder / "a.wavematch").read_text())

    def test_without_the_options_nothing_new_is_written(self):
        report, project = self.matched()
        self.assertEqual((project["version"], report["cycle_points"], "cycle_points" in project), (1, 0, False))

    def test_the_number_is_a_limit_and_more_come_closer(self):
        errors = []
        for option, most in (("1", 0), ("3", 3), ("auto", 8)):
            report, project = self.matched("--cycle-points", option)
            self.assertEqual(len(project.get("cycle_points", [])), report["cycle_points"])
            self.assertLessEqual(report["cycle_points"], most)
            errors.append(report["tone_error_db"])
        self.assertEqual(errors, sorted(set(errors), reverse=True))

    def test_each_shape_is_obeyed_and_auto_needs_no_more_points_than_any(self):
        counts = []
        for shape in ("linear", "smooth", "exponential"):
            amplitude = self.matched("--shape", shape)[1]["amplitude"]
            self.assertEqual(amplitude["shape"], shape)
            counts.append(len(amplitude["points"]))
        self.assertLessEqual(self.matched("--shape", "auto")[0]["amplitude_points"], min(counts))

    def test_bad_values_are_refused(self):
        for text, options in (("--cycle-points", ["--cycle-points", 0]), ("--cycle-points", ["--cycle-points", "few"]), ("--shape", ["--shape", "log"])):
            self.assert_fails(2, text, "match", PLUCK, "-o", self.folder / "a.wavematch", *options)
        self.assert_fails(2, "--cycle", "match", PLUCK, "-o", self.folder / "a.wavematch", "--cycle", PLUCK, "--cycle-points", 4)

    def test_an_instrument_of_a_few_cycles_plays_closer_than_one_of_one(self):
        errors = []
        for points in ("1", "auto"):
            instrument = self.folder / "a.wavematch-instrument"
            cli("instrument", PLUCK, "-o", instrument, "--layers", "cycle", "--cycle-points", points)
            pitch = cli_json("info", PLUCK)["pitch_hz"]
            cli("render", instrument, "--pitch", pitch, "--velocity", 127, "-o", self.folder / "a.wav", "--bits", "float")
            errors.append(cli_json("compare", PLUCK, self.folder / "a.wav")["tone_error_db"])
        self.assertLess(errors[1], 0.7 * errors[0])

    @needs_shared
    def test_real_notes_come_closer(self):
        notes = [SHARED / name for name in ("notes/guitar-A3.flac", "notes/piano-C4.flac", "notes/violin-A4.wav", "notes/trombone-F3.wav", "hard/harp-C3.flac")]
        one, few = (cli_json("match", *notes, "-o", self.folder / points, "--cycle-points", points) for points in ("1", "auto"))
        for before, after in zip(one, few):
            self.assertLess(after["tone_error_db"], before["tone_error_db"], before["file"])
            self.assertLess(after["level_error_db"], before["level_error_db"] + 0.05, before["file"])
        self.assertGreater(statistics.median(report["match_db"] for report in few), 18)
        self.assertLess(statistics.median(report["tone_error_db"] for report in few), 1.6)
