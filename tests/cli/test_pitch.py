"""What the commands find of a pitch, and what they say of it."""

import json
import struct
import subprocess
import unittest
from pathlib import Path

import numpy as np
import soundfile
from wavematch_testing import ScratchTest, cli, cli_json, run_cli, tone, write_project, write_song

RATE = 44100
SOUND_FONT = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")
DOUBTFUL_PIPE = (0.011, 0.4, 0.011, 0.2, 0.011, 0.1)


class PitchTest(ScratchTest):
    def write(self, name, samples, **chunks):
        path = self.folder / name
        soundfile.write(path, samples, RATE, "PCM_24")
        wav = path.read_bytes()
        extra = b"".join(key.ljust(4).encode() + struct.pack("<I", len(data)) + data + bytes(len(data) % 2) for key, data in chunks.items())
        at = wav.index(b"data")
        path.write_bytes(b"RIFF" + struct.pack("<I", len(wav) - 8 + len(extra)) + wav[8:at] + extra + wav[at:])
        return path

    def match(self, recording, *options):
        report = cli_json("match", recording, "-o", self.folder / "a.wavematch", *options)
        return report, json.loads((self.folder / "a.wavematch").read_text())

    @unittest.skipUnless(SOUND_FONT.exists(), "Debian's timgm6mb-soundfont is not installed")
    def test_a_xylophone_and_kettledrums_of_a_sound_font(self):
        for program, key in ((13, 80), (47, 46), (47, 55)):
            song = write_song(self.folder / "a.mid", [(0, 0xC0, program), (0.01, 0x90, key, 90), (1.5, 0x80, key, 0)])
            subprocess.run(["fluidsynth", "-niq", "-R0", "-C0", "-g1", "-r44100", "-F", self.folder / "a.wav", SOUND_FONT, song], check=True)
            note = self.write("b.wav", soundfile.read(self.folder / "a.wav")[0].mean(axis=1)[:80000])
            self.assertAlmostEqual(69 + 12 * np.log2(cli_json("info", note)["pitch_hz"] / 440), key, delta=1)

    def test_a_doubt_is_told_and_a_chunk_or_a_name_settles_it(self):
        pipe = tone(220, 1, levels=DOUBTFUL_PIPE)
        report, _ = self.match(self.write("take.wav", pipe))
        np.testing.assert_allclose(sorted([report["pitch_hz"], *report["other_pitches_hz"]]), [220, 440], atol=1)
        self.assertIn("take.wav: the pitch is in doubt", report["warnings"][0])
        for key, note in ((57, "A3"), (69, "A4")):
            sampler = struct.pack("<9I", 0, 0, 0, key, 0, 0, 0, 0, 0)
            self.assertEqual(cli_json("info", self.write("smpl.wav", pipe, smpl=sampler))["note"], note)
            self.assertEqual(cli_json("info", self.write("inst.wav", pipe, inst=bytes([key, 0, 0, 0, 127, 1, 127])))["note"], note)
        self.assertEqual(cli_json("info", self.write("Pipe_A2.wav", pipe))["note"], "A3")
        self.assertEqual(cli_json("info", self.write("Pipe_A5.wav", pipe))["note"], "A4")
        clear = cli_json("info", self.write("Flute_A4.wav", tone(220, 1), smpl=sampler))
        self.assertEqual((clear["note"], clear["other_pitches_hz"]), ("A3", []))

    def test_spaced_microphones_keep_the_pitch_and_get_a_warning(self):
        left = tone(441, 1)
        pair = self.write("pair.wav", np.c_[left, np.roll(left, 50)])
        report, _ = self.match(pair)
        self.assertAlmostEqual(report["pitch_hz"], 441, delta=0.5)
        self.assertRegex(report["warnings"][0], r"pair.wav: the mean of its channels loses \d+ dB of the harmonic at 441 Hz")
        self.assertIn("the mean of its channels loses", run_cli("info", pair).stderr)
        self.assertEqual(self.match(pair, "--channel", 1)[0]["warnings"], [])

    def test_a_name_gives_the_key_and_the_note_keeps_its_tuning(self):
        for cents in (40, 70):
            pitch = 440 * 2 ** (-cents / 1200)
            report, project = self.match(self.write("flat.wav", tone(pitch, 1)), "--pitch", "A4")
            self.assertEqual((report["note"], project["key"]), ("A4", 69))
            self.assertAlmostEqual(project["cycle"]["frequency"], pitch, delta=0.1)
            cli("export", self.folder / "a.wavematch", "--as", "sfz", "-o", self.folder / "a.sfz")
            self.assertIn(f"pitch_keycenter=69 tune={cents}\n", (self.folder / "a.sfz").read_text())

    def test_a_project_says_when_its_note_had_no_pitch(self):
        report, project = self.match(self.write("hiss.wav", np.random.default_rng(1).normal(0, 0.1, RATE)))
        self.assertEqual((report["pitch_hz"], report["pitch_error_cents"], project["pitched"]), (None, None, False))
        self.assertNotIn("pitched", self.match(self.write("tone.wav", tone(220, 1)))[1])
        self.assert_fails(1, '"pitched" must be true or false', "render", write_project(self.folder / "b.wavematch", 220, pitched=0), "-o", self.folder / "b.wav")

    def test_a_vibrato_gets_its_points_and_a_low_limit_a_warning(self):
        t = np.arange(4 * RATE) / RATE
        cycles = 440 * t + 0.2 * np.sin(2 * np.pi * 6 * t)
        take = self.write("take.wav", 0.4 * np.sin(2 * np.pi * cycles) + np.random.default_rng(1).normal(0, 0.02, len(t)))
        report, _ = self.match(take, "--wav", self.folder / "a.wav")
        self.assertTrue(48 <= report["frequency_points"] <= 32 + 20 * 4)
        self.assertLess(report["pitch_error_cents"], 1.5)
        for other in ("a.wav", "a.wavematch"):
            self.assertAlmostEqual(cli_json("compare", take, self.folder / other)["pitch_error_cents"], report["pitch_error_cents"], delta=0.2)
        self.assertRegex(cli("compare", take, self.folder / "a.wav"), r"Pitch error +[01]\.\d\d cents")
        report, _ = self.match(take, "--points", 16)
        self.assertLessEqual(report["frequency_points"], 16)
        self.assertGreater(report["worst_pitch_cents"], 10)
        self.assertIn("take.wav: A limit of 16 points is too few", report["warnings"][-1])

    def test_each_note_says_what_it_left_out(self):
        rest = np.zeros(RATE // 4)
        noise = np.random.default_rng(1).normal(0, 0.1, RATE // 2)
        take = self.write("take.wav", np.r_[tone(220, 0.5), rest, noise, rest, tone(330, 0.5), rest, 0.03 * tone(880, 0.12)])
        run = run_cli("match", take, "--each-note", "-o", self.folder / "out")
        self.assertEqual(sorted(path.stem for path in (self.folder / "out").iterdir()), ["take-01-A3", "take-02-E4"])
        self.assertRegex(run.stderr, r"take.wav: left out what has no pitch: 0\.7\d to 1\.\d\d s")
        self.assertRegex(run.stderr, r"take.wav: left out what is too brief or faint for a note: 2\.2\d to 2\.3\d s")

    def test_a_single_cycle_is_told_how_it_is_used(self):
        cycle = self.write("cycle.wav", np.linspace(-0.5, 0.5, 600))
        self.assertIn("single cycle; to use it as one, match a recording with --cycle", self.match(cycle)[0]["warnings"][0])

    def test_a_wavetable_gives_one_frame_as_the_cycle(self):
        take = self.write("take.wav", tone(440, 0.5))

        def table(length, frames=64):
            place = 2 * np.pi * np.arange(length) / length
            return np.concatenate([0.5 * np.sin(place) + frame / 200 * np.sin(2 * place) for frame in range(frames)])

        for length, tags in ((1024, {"clm": b"<!>1024 10000000 wavetable"}), (512, {"srge": struct.pack("<2I", 1, 512)}), (2048, {})):
            run = run_cli("match", take, "-o", self.folder / "a.wavematch", "--cycle", self.write("table.wav", table(length), **tags))
            self.assertIn("table.wav: it is a wavetable of 64 frames; frame 33 is used", run.stderr)
            harmonics = json.loads((self.folder / "a.wavematch").read_text())["cycle"]["harmonics"]
            np.testing.assert_allclose(np.array(harmonics)[:3, 0], [0.5, 0.16, 0], atol=1e-5)
        unknown = self.write("table.wav", table(300))
        self.assert_fails(1, "take.wav: at this pitch the given cycle is too high", "match", take, "-o", self.folder / "b.wavematch", "--cycle", unknown)
