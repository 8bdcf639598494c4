"""match, as a script would use it."""

import json
import os
import pty
import shutil
import subprocess

import numpy as np
import soundfile
from wavematch_testing import BIN, ROOT, ScratchTest, cli, cli_json, run_cli

REED = ROOT / "examples/reed.wav"


class MatchTest(ScratchTest):
    def match(self, *options, recording=REED):
        report = cli_json("match", recording, "-o", self.folder / "a.wavematch", *options)
        return report, json.loads((self.folder / "a.wavematch").read_text())

    def test_the_report_project_and_wav_agree(self):
        report, project = self.match("--wav", self.folder / "a.wav", "--bits", "float", "--points", 20)
        self.assertEqual(report["amplitude_points"], len(project["amplitude"]["points"]))
        self.assertLessEqual(max(report["amplitude_points"], len(project["frequency"]["points"])), 20)
        self.assertAlmostEqual(cli_json("compare", REED, self.folder / "a.wav")["match_db"], report["match_db"], places=4)
        cli("render", self.folder / "a.wavematch", "-o", self.folder / "b.wav", "--bits", "float")
        self.assertEqual((self.folder / "a.wav").read_bytes(), (self.folder / "b.wav").read_bytes())

    def test_layers_keep_to_their_budgets_and_render_the_same(self):
        report, project = self.match("--layers", "full", "--overtone-points", 900, "--wav", self.folder / "a.wav")
        partials = project["overtones"] + project.get("resonances", [])
        self.assertLessEqual(sum(len(partial[key]["points"]) for partial in partials for key in ("level", "phase")), 900)
        self.assertLessEqual(sum(len(band["level"]["points"]) for band in project["noise"]["bands"]), 2200)
        self.assertGreater(report["match_db"], 22)
        self.assertLess(report["tone_error_db"], 0.7)
        self.assertLess(report["fine_error_db"], 1.8)
        self.assertEqual(project["version"], 3 if "background" in project else 2)
        cli("render", self.folder / "a.wavematch", "-o", self.folder / "b.wav")
        self.assertEqual((self.folder / "a.wav").read_bytes(), (self.folder / "b.wav").read_bytes())
        project = self.match("--layers", "overtones")[1]
        self.assertNotIn("noise", project)
        self.assertEqual(project["version"], 1)

    def test_the_pitch_and_the_cycle_are_honoured(self):
        self.assertEqual(self.match("--pitch", "220")[1]["cycle"]["frequency"], 220)
        place = np.arange(600) / 600
        soundfile.write(self.folder / "cycle.wav", 0.5 * np.cos(2 * np.pi * place) + 0.1 * np.sin(6 * np.pi * place), 8000, "FLOAT")
        report, project = self.match("--cycle", self.folder / "cycle.wav")
        np.testing.assert_allclose(np.array(project["cycle"]["harmonics"])[:4, 0], [0.5, 0, 0.1, 0], atol=1e-6)
        self.assertEqual(report["note"], "A4")
        self.assertGreater(report["match_db"], 5)

    def test_a_part_of_one_channel(self):
        reed, rate = soundfile.read(REED)
        soundfile.write(self.folder / "two.wav", np.c_[-reed, reed], rate)
        report, project = self.match("--start", 0.5, "--end", "1,5", "--channel", 2, recording=self.folder / "two.wav")
        self.assertEqual(project["recording"], {"path": "two.wav", "channel": 2, "start_frame": 22050})
        self.assertEqual(project["frames"], 44100)
        again = cli_json("compare", self.folder / "two.wav", self.folder / "a.wavematch")
        self.assertAlmostEqual(again["match_db"], report["match_db"], places=4)

    def test_one_bad_file_does_not_stop_a_folder_and_jobs_change_nothing(self):
        notes = self.folder / "notes"
        shutil.copytree(ROOT / "examples", notes)
        (notes / "broken.WAV").write_text("not audio, whatever its name says")
        soundfile.write(notes / "reed.flac", *soundfile.read(REED))
        for jobs in (1, 3):
            run = run_cli("match", notes, "-o", self.folder / f"out{jobs}", "--wav", self.folder / f"out{jobs}", "--jobs", jobs)
            self.assertEqual(run.returncode, 1)
            self.assertIn("broken.WAV: not audio", run.stderr)
            self.assertNotIn("\r", run.stderr)
            self.assertRegex(run.stdout, r"brass.wav +F4 .*\nbroken.WAV +failed\n")
        names = sorted(path.name for path in (self.folder / "out1").iterdir())
        self.assertEqual(len(names), 10)
        self.assertIn("reed-2.wavematch", names)
        for name in names:
            self.assertEqual((self.folder / "out1" / name).read_bytes(), (self.folder / "out3" / name).read_bytes())

    def test_a_terminal_gets_a_progress_bar(self):
        reader, terminal = pty.openpty()
        command = [BIN / "wavematch-cli", "match", ROOT / "examples", "-o", self.folder]
        subprocess.run(command, stderr=terminal, stdout=subprocess.DEVNULL, check=True)
        self.assertRegex(os.read(reader, 9999).decode(), r"\[#+ +\] 1/4")
        os.close(reader)
        os.close(terminal)

    def test_refusals(self):
        copy, out = shutil.copy(REED, self.folder), self.folder / "a.wavematch"
        self.assert_fails(1, "never overwritten", "match", copy, "-o", out, "--wav", self.folder)
        self.assert_fails(1, "nothing lies between", "match", copy, "-o", out, "--start", 9)
        self.assert_fails(2, "need a folder", "match", copy, REED, "-o", out)
        self.assert_fails(2, "--pitch", "match", copy, "-o", out, "--pitch", "H4")
        soundfile.write(self.folder / "silent.wav", np.zeros(999), 8000)
        self.assert_fails(1, "silent.wav: the recording is silent", "match", self.folder / "silent.wav", "-o", out)
        self.assertFalse(out.exists())
